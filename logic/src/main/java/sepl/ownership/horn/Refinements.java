package sepl.ownership.horn;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.document.Glyph;
import sepl.document.Notation;
import sepl.document.Prose;
import sepl.document.Symbol;
import sepl.ownership.horn.Snapshot.Array;
import sepl.ownership.horn.Snapshot.Pointer;
import sepl.ownership.horn.Snapshot.Site;
import sepl.ownership.horn.Snapshot.Source;
import sepl.ownership.shares.Support;
import sepl.ownership.syntax.Instruction;
import sepl.ownership.syntax.Program;
import sepl.ownership.syntax.Route;
import sepl.ownership.syntax.Routine;
import sepl.ownership.syntax.Type;
import sepl.ownership.syntax.Variable;
import sepl.smt.Expr;

/** The refinements of a typing at each point of the program, in the program's own names. */
public final class Refinements {
    private static final int MOST_VARIABLES = 10;
    private static final int MOST_NAMES = 40;
    private static final int MOST_IN_CASES = 8;

    /** An array or a structure whose refinement is quantified. */
    private record Deep(String text, Snapshot value, Type type) {}

    private final IdentityHashMap<Instruction, List<Prose>> atMarks = new IdentityHashMap<>();
    private final IdentityHashMap<Instruction, Routine> routines = new IdentityHashMap<>();
    private final Map<Variable, Snapshot> entries = new HashMap<>();
    private final Program program;
    private final Outcome.Typed typing;
    private final Clauses clauses;
    private final Encoder encoder;
    private final Budget budget;

    /** Only the first {@code most} marks get theirs. */
    public Refinements(Program program, Support support, Outcome.Typed typing, int most, Budget budget) {
        this.program = program;
        this.typing = typing;
        this.budget = budget;
        this.clauses = typing.clauses().renewed(budget);
        this.encoder = new Encoder(program, support, typing.encoding(), clauses, budget);
        program.routines().forEach(routine -> routine.instructions().forEach(each -> routines.put(each, routine)));
        encoder.observe((mark, paths) -> {
            if (atMarks.size() < most) {
                atMarks.put(mark, known(mark, paths));
            }
        });
        encoder.encode();
    }

    /** Null if no path comes to the mark. */
    public @Nullable List<Prose> at(Instruction.Mark mark) {
        return atMarks.get(mark);
    }

    /** What holds when a function returns, besides what it does at its entry. */
    public List<Prose> atExit(int number) {
        Routine routine = program.routines().get(number);
        Path path = encoder.contracts().enter(number);
        entries.putAll(path.values());
        Map<Variable, Snapshot> values = new LinkedHashMap<>(path.values());
        Path returned = new Path(path.entry());
        values.putAll(encoder.contracts().assumeExit(returned, number, path.entry()));
        return known(returned, routine, values);
    }

    private List<Prose> known(Instruction.Mark mark, List<Path> paths) {
        if (mark.point() == Instruction.Point.ENTRY) {
            entries.putAll(paths.get(0).values());
        }
        Set<List<Prose>> cases = new LinkedHashSet<>();
        for (Path path : paths) {
            Map<Variable, Snapshot> values = new LinkedHashMap<>();
            mark.scope().visible(MOST_VARIABLES).stream()
                    .filter(path.values()::containsKey)
                    .forEach(variable -> values.put(variable, path.get(variable)));
            cases.add(known(path, Objects.requireNonNull(routines.get(mark)), values));
        }
        if (cases.size() > 1) {
            cases.removeIf(facts -> facts.toString().equals("[false]") && cases.size() > 1);
        }
        List<Prose> common = new ArrayList<>(cases.iterator().next());
        cases.forEach(common::retainAll);
        List<List<Prose>> rest = cases.stream()
                .map(facts ->
                        facts.stream().filter(fact -> !common.contains(fact)).toList())
                .toList();
        if (rest.stream().noneMatch(List::isEmpty)
                && rest.stream().mapToInt(List::size).sum() <= MOST_IN_CASES) {
            common.add(Prose.of(
                    "either ",
                    Prose.join(
                            rest.stream()
                                    .map(facts -> Prose.join(facts, " and "))
                                    .toList(),
                            ", or ")));
        }
        return common;
    }

    private List<Prose> known(Path path, Routine routine, Map<Variable, Snapshot> values) {
        budget.check();
        Projection names = new Projection();
        for (int i = 0; !routine.isMain() && i < typing.encoding().depth(); i++) {
            names.name(site(i), path.entry().terms().get(i), List.of(), true);
        }
        List<Deep> deep = new ArrayList<>();
        // Integer variables come first, so that cells and results are stated in terms of them.
        values.entrySet().stream()
                .sorted(Comparator.comparing(entry ->
                        entry.getKey().equals(routine.result()) || !(entry.getValue() instanceof Snapshot.Int)))
                .forEach(entry -> name(
                        names,
                        entry.getKey().name(),
                        entry.getValue(),
                        entry.getKey().type(),
                        List.of(),
                        deep));
        for (Variable parameter : routine.parameters()) {
            if (values.containsKey(parameter) && entries.containsKey(parameter)) {
                nameOld(names, parameter.name(), entries.get(parameter), values.get(parameter), List.of());
            }
        }
        List<Prose> facts = new ArrayList<>();
        names.restate(meanings(path), 0).forEach(fact -> facts.add(Prose.of(fact)));
        if (!facts.toString().equals("[false]")) {
            deep.forEach(each -> facts.addAll(quantified(path, names, each, true)));
        }
        return facts;
    }

    /** The name of a place in the context, counted from 0. */
    static String site(int place) {
        return place == 0 ? "site" : "site" + (place + 1);
    }

    private List<Expr> meanings(Path path) {
        return path.facts().stream().map(typing.solution()::meaning).toList();
    }

    private static void name(
            Projection names, String text, Snapshot value, Type type, List<Expr> under, List<Deep> deep) {
        if (names.size() >= MOST_NAMES) {
            return;
        }
        if (value instanceof Snapshot.Int number) {
            names.name(text, number.term(), under, false);
        } else if (value instanceof Snapshot.Tuple tuple) {
            for (int step = 0; step < tuple.parts().size(); step++) {
                name(names, Route.extend(text, step), tuple.parts().get(step), type.after(step), under, deep);
            }
        } else if (value instanceof Array array) {
            names.name(text + ".length", array.length(), under, false);
            deep.add(new Deep(text, array, type));
        } else if (value instanceof Pointer pointer) {
            List<Expr> inner = with(under, names.name(text, pointer.isNull(), under, false));
            if (pointer.content() != null && !pointer.isNull().is("true")) {
                name(names, Route.extend(text, Route.DEREF), pointer.content(), type.after(Route.DEREF), inner, deep);
            } else if (!pointer.sources().isEmpty()) {
                deep.add(new Deep(text, pointer, type));
            }
        }
    }

    private static List<Expr> with(List<Expr> flags, Expr flag) {
        return Stream.concat(flags.stream(), Stream.of(flag)).toList();
    }

    /** Names the integers that a parameter led to at entry, where they are not the present ones. */
    static void nameOld(Projection names, String text, Snapshot old, @Nullable Snapshot now, List<Expr> under) {
        if (old.equals(now) || names.size() >= 2 * MOST_NAMES) {
            return;
        }
        if (old instanceof Snapshot.Int number && text.contains("*")) {
            names.name("old(" + text + ")", number.term(), under, true);
        } else if (old instanceof Array array && text.contains("*")) {
            if (!(now instanceof Array present && present.length().equals(array.length()))) {
                names.name("old(" + text + ".length)", array.length(), under, true);
            }
        } else if (old instanceof Snapshot.Tuple tuple) {
            for (int step = 0; step < tuple.parts().size(); step++) {
                Snapshot part =
                        now instanceof Snapshot.Tuple present ? present.parts().get(step) : null;
                nameOld(names, Route.extend(text, step), tuple.parts().get(step), part, under);
            }
        } else if (old instanceof Pointer pointer && pointer.content() != null) {
            Snapshot content = now instanceof Pointer present ? present.content() : null;
            Expr flag = names.name(text.contains("*") ? "old(" + text + ")" : text, pointer.isNull(), under, true);
            nameOld(names, Route.extend(text, Route.DEREF), pointer.content(), content, with(under, flag));
        }
    }

    private List<Prose> quantified(Path path, Projection outer, Deep deep, boolean top) {
        if (deep.value instanceof Array array) {
            return array.writes().isEmpty()
                    ? anyElement(path, outer, deep.text, array)
                    : lastElement(path, outer, deep.text, array);
        }
        List<Prose> facts = new ArrayList<>();
        if (top) {
            Projection names = outer.copy();
            Path any = path.aside();
            List<Deep> inner = anyCell(any, names, deep);
            names.restate(meanings(any), outer.size()).forEach(fact -> facts.add(Prose.of(fact)));
            inner.forEach(each -> facts.addAll(quantified(any, names, each, false)));
        }
        return facts.stream()
                .map(fact -> Prose.of("in `" + deep.text + "..`, ", fact))
                .toList();
    }

    private List<Prose> anyElement(Path path, Projection outer, String text, Array array) {
        Projection names = outer.copy();
        Path any = path.aside();
        Expr index = clauses.integer();
        String letter = Stream.of("i", "j", "k", "m", "n")
                .filter(name -> !outer.has(name))
                .findFirst()
                .orElse("i'");
        names.name(letter, index, List.of(), false);
        names.name(text + "[" + letter + "]", encoder.snapshots().element(any, array, index), List.of(), false);
        return names.restate(meanings(any), outer.size() + 1).stream()
                .map(fact -> Prose.of(new Notation.Builder()
                        .add(Symbol.FORALL)
                        .word(Glyph.Role.VARIABLE, letter)
                        .add(Symbol.DOT)
                        .space()
                        .add(fact)
                        .build()))
                .toList();
    }

    /** The element that was last written or read, if its index has a name. */
    private List<Prose> lastElement(Path path, Projection outer, String text, Array array) {
        Snapshot.Element last = array.writes().get(array.writes().size() - 1);
        String index = last.index().isNumber() ? last.index().integer().toString() : outer.textOf(last.index());
        if (index == null) {
            return List.of();
        }
        Projection names = outer.copy();
        names.name(text + "[" + index + "]", last.value(), List.of(), false);
        return names.restate(meanings(path), outer.size()).stream()
                .map(Prose::of)
                .toList();
    }

    /** Names the content of any later cell {@code this}, and the integers of the cell before it {@code previous}. */
    private List<Deep> anyCell(Path path, Projection names, Deep deep) {
        List<Source> sources = ((Pointer) deep.value).sources();
        Type parent = Objects.requireNonNull(sources.get(0).site().parent());
        List<Expr> fields = new ArrayList<>();
        namePrevious(names, "previous", parent.after(Route.DEREF), fields);
        Site site = new Site(parent, fields, new Slots());
        List<Source> anywhere = sources.stream()
                .map(source -> new Source(source.summary(), source.cell(), site, source.masks()))
                .toList();
        Snapshot content =
                encoder.snapshots().open(path, new Pointer(Expr.FALSE, null, anywhere), deep.type, Expr.TRUE);
        List<Deep> inner = new ArrayList<>();
        name(names, "this", content, deep.type.after(Route.DEREF), List.of(), inner);
        return inner;
    }

    private void namePrevious(Projection names, String text, Type type, List<Expr> fields) {
        if (type.kind() == Type.Kind.INT) {
            fields.add(clauses.integer());
            names.name(text, fields.get(fields.size() - 1), List.of(), true);
        }
        for (int step = 0; type.kind() == Type.Kind.TUPLE && step < type.parts().size(); step++) {
            namePrevious(names, Route.extend(text, step), type.after(step), fields);
        }
    }
}
