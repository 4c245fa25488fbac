package sepl.ownership;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sepl.block.Rest;
import sepl.document.Block;
import sepl.document.Glyph;
import sepl.document.Notation;
import sepl.document.Prose;
import sepl.ownership.horn.Refinements;
import sepl.ownership.shares.Demands;
import sepl.ownership.shares.Holding;
import sepl.ownership.shares.Shape;
import sepl.ownership.syntax.Instruction;
import sepl.ownership.syntax.Instruction.Mark;
import sepl.ownership.syntax.Instruction.Point;
import sepl.ownership.syntax.Program;
import sepl.ownership.syntax.Routine;
import sepl.ownership.syntax.Syntax;
import sepl.ownership.syntax.Variable;
import sepl.text.Limits;
import sepl.text.Span;
import sepl.text.Spelling;

/** A typed program as a table: each statement with the shares that it changes, and what is newly known after it. */
final class Listing {
    private static final int LONGEST_SHARES = 6;
    private static final int WIDEST_SHARES = 24;
    private static final int MOST_FACTS = 16;
    private static final int FIRST_FACTS = 4;

    private final Program program;
    private final Demands demands;
    private final List<String> fractions;
    private final @Nullable Refinements refinements;
    private final boolean rules;
    private final List<List<Prose>> rows = new ArrayList<>();
    private final Map<Variable, Holding> changed = new TreeMap<>(Comparator.comparingInt(Variable::number));
    private final Set<String> applied = new LinkedHashSet<>();
    private Map<String, String> shown = new HashMap<>();
    private int omitted;
    private boolean recursive;

    /** Without refinements it shows shares alone. With {@code rules} it names the typing rules too. */
    Listing(
            Program program,
            Demands demands,
            List<String> fractions,
            @Nullable Refinements refinements,
            boolean rules) {
        this.program = program;
        this.demands = demands;
        this.fractions = fractions;
        this.refinements = refinements;
        this.rules = rules;
    }

    List<Block> blocks() {
        for (int number = 0; number < program.routines().size(); number++) {
            Routine routine = program.routines().get(number);
            shown = new HashMap<>();
            changed.clear();
            block(routine.body(), List.of(), routine.isMain() ? 0 : 1);
            if (!routine.isMain() && rows.size() < Limits.SHOWN) {
                exit(number, routine);
            }
        }
        boolean wide = rows.stream().anyMatch(row -> row.get(3).toString().length() > WIDEST_SHARES);
        List<String> headings = List.of("line", "statement", "rules", "shares", wide ? "[shares] known" : "known");
        if (wide) {
            rows.replaceAll(row -> row.get(3).toString().isEmpty()
                    ? row
                    : List.of(
                            row.get(0),
                            row.get(1),
                            row.get(2),
                            Prose.of(),
                            Prose.of("[", row.get(3), "] ", row.get(4))));
        }
        List<Integer> used = IntStream.range(0, headings.size())
                .filter(column -> column < 2
                        || rows.stream()
                                .anyMatch(row -> !row.get(column).toString().isEmpty()))
                .boxed()
                .toList();
        Block table = new Block.Table(
                used.stream().map(headings::get).toList(),
                rows.stream().map(row -> used.stream().map(row::get).toList()).toList());
        List<Block> blocks = new ArrayList<>(List.of(table));
        blocks.addAll(Rest.counted(omitted, "statement"));
        if (recursive) {
            blocks.add(
                    Block.say(
                            "`p..` is each cell from `p` on. There, `this` is a cell's content and `previous` that of the cell before."));
        }
        return blocks;
    }

    private void block(List<Instruction> block, List<Prose> start, int depth) {
        List<Prose> known = start;
        for (Instruction instruction : block) {
            if (instruction instanceof Instruction.Branch branch) {
                Map<String, String> before = shown;
                for (List<Instruction> inner : List.of(branch.then(), branch.otherwise())) {
                    shown = new HashMap<>(before);
                    block(inner, known, depth + 1);
                }
                shown = before;
                changed.clear();
            } else {
                applied.addAll(Rules.of(instruction));
            }
            if (!(instruction instanceof Mark mark && mark.point() == Point.THEN)) {
                changed.putAll(demands.changes(instruction));
            }
            if (instruction instanceof Mark mark) {
                known = mark(mark, known, depth);
            } else if (instruction instanceof Instruction.Fail) {
                add(instruction.span(), depth, "fail", "", List.of(Prose.of("never reached")));
            }
        }
    }

    private List<Prose> mark(Mark mark, List<Prose> before, int depth) {
        if (rows.size() >= Limits.SHOWN) {
            omitted++;
            return before;
        }
        List<Prose> known = refinements == null ? List.of() : refinements.at(mark);
        boolean reached = known != null && !known.toString().equals("[false]");
        List<Prose> now = known != null && reached ? known : List.of(Prose.of("never reached"));
        List<Prose> news = now.stream()
                .filter(fact -> !before.contains(fact) && !(mark.point() == Point.BINDING && isCarried(fact, before)))
                .toList();
        String shares = shares();
        String text = Syntax.EXCERPTS.text(mark.span());
        switch (mark.point()) {
            case ENTRY -> {
                if (depth > 0 || program.routines().size() > 1) {
                    add(mark.span(), 0, depth == 0 ? "main program" : text, shares, news);
                }
            }
            case THEN -> add(mark.span(), depth - 1, text + " then", shares, news);
            case ELSE -> add(null, depth - 1, "else", shares, news);
            case JOIN -> {
                if (!shares.isEmpty() || !news.isEmpty()) {
                    add(null, depth, "after both", shares, news);
                }
            }
            default -> add(mark.span(), depth, text, shares, news);
        }
        return now;
    }

    /** Whether it says of one structure what was already said of another, as when a list's tail gets a name. */
    private static boolean isCarried(Prose fact, List<Prose> before) {
        List<Prose.Run> runs = fact.runs();
        return fact.toString().startsWith("in `")
                && before.stream()
                        .map(Prose::runs)
                        .anyMatch(old -> old.size() == runs.size()
                                && old.subList(1, old.size()).equals(runs.subList(1, runs.size())));
    }

    private void exit(int number, Routine routine) {
        shown = new HashMap<>();
        changed.clear();
        Demands.Signature signature = demands.signature(number);
        for (int i = 0; i < routine.parameters().size(); i++) {
            changed.put(routine.parameters().get(i), signature.exit().get(i));
        }
        changed.put(routine.result(), signature.result());
        List<Prose> known = refinements == null ? List.of() : refinements.atExit(number);
        applied.clear();
        applied.add("T-FunDef");
        add(
                null,
                0,
                "on return",
                shares(),
                known.toString().equals("[false]") ? List.of(Prose.of("never reached")) : known);
    }

    /** Those that differ from what was last shown. */
    private String shares() {
        List<String> texts = new ArrayList<>();
        changed.forEach((variable, holding) -> {
            for (Shape.Cell cell : variable.isTemporary() ? List.<Shape.Cell>of() : holding.cells()) {
                String fraction = fractions.get(holding.share(cell));
                if (!fraction.equals(shown.put(variable.number() + " " + cell.index(), fraction))) {
                    recursive |= cell.isFar();
                    texts.add(cell.from(variable.name()) + (cell.isFar() ? "..: " : ": ") + fraction);
                }
            }
        });
        changed.clear();
        return texts.size() > LONGEST_SHARES
                ? String.join(", ", texts.subList(0, LONGEST_SHARES)) + ", ..."
                : String.join(", ", texts);
    }

    private void add(@Nullable Span span, int depth, String text, String shares, List<Prose> known) {
        String indent = "  ".repeat(Math.min(depth, 4));
        rows.add(List.of(
                Prose.of(span == null ? "" : span.line()),
                Prose.of(Notation.word(Glyph.Role.KEYWORD, indent + text)),
                Prose.of(rules ? String.join(" ", applied) : ""),
                Prose.of(shares),
                Prose.join(abridged(known), "; ")));
        applied.clear();
    }

    /** A table of a function's results is known by its first rows and its last. */
    private static List<Prose> abridged(List<Prose> known) {
        if (known.size() <= MOST_FACTS) {
            return known;
        }
        List<Prose> shown = new ArrayList<>(known.subList(0, FIRST_FACTS));
        shown.add(Prose.of("(", Spelling.count(known.size() - FIRST_FACTS - 1, "more fact"), ")"));
        shown.add(known.get(known.size() - 1));
        return shown;
    }
}
