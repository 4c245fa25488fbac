package sepl.ownership.horn;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import sepl.budget.Budget;
import sepl.document.Glyph.Layout;
import sepl.document.Glyph.Role;
import sepl.document.Notation;
import sepl.document.Symbol;
import sepl.ownership.horn.TypeWriter.Case;
import sepl.ownership.shares.Demands;
import sepl.ownership.shares.Holding;
import sepl.ownership.shares.Support;
import sepl.ownership.syntax.Instruction.Mark;
import sepl.ownership.syntax.Instruction.Point;
import sepl.ownership.syntax.Program;
import sepl.ownership.syntax.Routine;
import sepl.ownership.syntax.Type;
import sepl.ownership.syntax.Variable;

/** A typing in the paper's notation: the types of variables at each point, and those of functions (Fig. 6). */
public final class Types {
    private static final int MOST_VARIABLES = 10;

    /** The variables whose types differ, after a mark, from what was last said of them. */
    public record Change(Mark mark, Map<Variable, Notation> types) {}

    private final Program program;
    private final Support support;
    private final Encoding encoding;
    private final Encoder encoder;
    private final TypeWriter writer;
    private final List<Set<List<Integer>>> contexts;
    private final Map<Variable, Snapshot> entries = new HashMap<>();
    private final Map<Variable, Notation> latest = new HashMap<>();
    private final List<Change> changes = new ArrayList<>();
    private int marks;
    private boolean oldContents;

    /** Only the first {@code most} marks are looked at. */
    public Types(
            Program program, Support support, Outcome.Typed typing, List<String> fractions, int most, Budget budget) {
        this.program = program;
        this.support = support;
        this.encoding = typing.encoding();
        this.encoder = new Encoder(program, support, encoding, typing.clauses().renewed(budget), budget);
        this.writer = new TypeWriter(encoder.snapshots(), support, typing.solution(), fractions, budget);
        this.contexts = Contexts.of(program, encoding.depth());
        encoder.observe((mark, paths) -> {
            if (++marks <= most) {
                note(mark, paths);
            }
        });
        encoder.encode();
    }

    public List<Change> changes() {
        return changes;
    }

    private void note(Mark mark, List<Path> paths) {
        if (mark.point() == Point.ENTRY) {
            entries.putAll(paths.get(0).values());
        }
        int number = encoder.routine();
        List<Variable> variables = mark.scope().visible(MOST_VARIABLES).stream()
                .filter(variable ->
                        paths.stream().allMatch(path -> path.values().containsKey(variable)))
                .toList();
        Map<Path, Projection> names = new LinkedHashMap<>();
        paths.forEach(path -> names.put(path.fork(), oldContents(number)));
        Map<Variable, Notation> changed = new LinkedHashMap<>();
        for (Variable variable : integersFirst(variables)) {
            Notation type = type(number, variable, encoder.held(variable), names, isInteger(variable));
            Notation earlier = latest.put(variable, type);
            // An integer never changes, and only a test tells more of it.
            boolean tested = mark.point() == Point.THEN || mark.point() == Point.ELSE;
            if (!type.equals(earlier) && (earlier == null || tested || !isInteger(variable))) {
                changed.put(variable, type);
            }
        }
        if (!changed.isEmpty() && mark.point() != Point.ENTRY) {
            changes.add(new Change(mark, changed));
        }
    }

    /** {@code ∀λ. ⟨x: τ⟩ → ⟨x: τ′ | τ″⟩}: the parameters at the call, the same afterwards, and the result. The function must be called somewhere, since its exit relation says only what some caller needs. */
    public Notation function(int number) {
        Routine routine = program.routines().get(number);
        List<Variable> parameters = routine.parameters();
        Demands.Signature signature = support.demands().signature(number);
        Path path = encoder.contracts().enter(number);
        entries.putAll(path.values());
        Map<Variable, Notation> before = new HashMap<>();
        Map<Path, Projection> atEntry = Map.of(path.fork(), context(number, path));
        for (Variable parameter : integersFirst(parameters)) {
            Holding holding = signature.entry().get(parameters.indexOf(parameter));
            before.put(parameter, type(number, parameter, holding, atEntry, true));
        }

        Projection names = oldContents(number);
        parameters.stream()
                .filter(Types::isInteger)
                .forEach(parameter -> names.name(parameter.name(), path.integer(parameter), List.of(), false));
        encoder.contracts().assumeExit(path, number, path.entry()).forEach(path::set);
        Map<Path, Projection> atExit = Map.of(path, names);
        Map<Variable, Notation> after = new HashMap<>(before);
        for (int i = 0; i < parameters.size(); i++) {
            if (!isInteger(parameters.get(i))) {
                after.put(
                        parameters.get(i),
                        type(number, parameters.get(i), signature.exit().get(i), atExit, false));
            }
        }

        Notation.Builder out = new Notation.Builder();
        out.add(Layout.OPEN, Layout.INDENT, Symbol.FORALL, Symbol.CONTEXT, Symbol.DOT, Layout.SPACE, Symbol.OPEN_ANGLE);
        bindings(out, parameters, before);
        out.add(Symbol.CLOSE_ANGLE, Layout.BREAK, Symbol.TO, Layout.SPACE, Symbol.OPEN_ANGLE);
        bindings(out, parameters, after);
        out.add(Layout.SPACE, Symbol.BAR, Layout.WRAP);
        out.add(type(number, routine.result(), signature.result(), atExit, false));
        Notation type =
                out.add(Symbol.CLOSE_ANGLE, Layout.OUTDENT, Layout.CLOSE).build();
        oldContents |= type.toString().contains("old(");
        return type;
    }

    /** Whether a function type that has been written goes beyond the paper's in that way. */
    public boolean mentionOldContents() {
        return oldContents;
    }

    private static void bindings(Notation.Builder out, List<Variable> parameters, Map<Variable, Notation> types) {
        out.commas(
                parameters,
                Layout.WRAP,
                parameter -> out.word(Role.VARIABLE, parameter.name())
                        .add(Symbol.COLON, Layout.SPACE)
                        .add(Objects.requireNonNull(types.get(parameter))));
    }

    /** If it is {@code mentionable}, the types that are written later with the same names may speak of it. */
    private Notation type(
            int number, Variable variable, Holding holding, Map<Path, Projection> names, boolean mentionable) {
        List<Case> cases = new ArrayList<>();
        names.forEach(
                (path, outer) -> cases.add(new Case(path, mentionable ? outer : outer.copy(), path.get(variable))));
        Set<List<Integer>> told = isListed(number) ? contexts.get(number) : Set.of(List.of());
        return writer.type(variable.name(), holding.whole(), cases, told);
    }

    private boolean isListed(int number) {
        int count = contexts.get(number).size();
        return count > 0 && count <= Contexts.MOST;
    }

    /** Where there are too many contexts to list, a parameter's refinement names them as the table does. */
    private Projection context(int number, Path path) {
        Projection names = new Projection();
        for (int i = 0; !isListed(number) && i < encoding.depth(); i++) {
            names.name(Refinements.site(i), path.entry().terms().get(i), List.of(), true);
        }
        return names;
    }

    /** The paper's refinements cannot speak of these. */
    private Projection oldContents(int number) {
        Projection names = new Projection();
        for (Variable parameter : program.routines().get(number).parameters()) {
            if (!encoding.paper()) {
                Refinements.nameOld(
                        names, parameter.name(), Objects.requireNonNull(entries.get(parameter)), null, List.of());
            }
        }
        return names;
    }

    private static boolean isInteger(Variable variable) {
        return variable.type().kind() == Type.Kind.INT;
    }

    private static List<Variable> integersFirst(List<Variable> variables) {
        List<Variable> sorted = new ArrayList<>(variables);
        sorted.sort(Comparator.comparing(variable -> !isInteger(variable)));
        return sorted;
    }
}
