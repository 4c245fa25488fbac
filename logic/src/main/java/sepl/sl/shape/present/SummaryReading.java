package sepl.sl.shape.present;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import sepl.document.Notation;
import sepl.document.Prose;
import sepl.sl.shape.domain.Sets;
import sepl.sl.shape.domain.ShapeGraph;
import sepl.sl.shape.domain.Slot;
import sepl.sl.shape.domain.Summary;
import sepl.sl.shape.domain.ValueSet;
import sepl.sl.shape.present.NumericFacts.Fact;
import sepl.sl.shape.present.Structure.Content;
import sepl.sl.shape.present.ValuePhrases.Form;
import sepl.sl.syntax.ast.Fixpoint;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.Fix;
import sepl.sl.syntax.ast.Formula.HasKind;
import sepl.sl.syntax.ast.Formula.Not;
import sepl.sl.syntax.ast.Formula.PointsTo;
import sepl.sl.syntax.ast.Formula.Recursion;
import sepl.sl.syntax.ast.Formula.Substitution;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Kind;
import sepl.sl.syntax.ast.Operator;
import sepl.sl.syntax.ast.Term;
import sepl.sl.syntax.ast.Term.Variable;

/**
 * Reads the cells of one summary aloud. Its {@link Structure} gets a {@link Noun}, and the words and the recursive
 * formula both follow from those two.
 */
final class SummaryReading {
    /** What a structure is called. */
    private enum Noun {
        CELL("a pointer to a cell", "pointers to cells"),
        /** Its last link is no location. */
        ACYCLIC_LIST("an acyclic list", "acyclic lists"),
        /** Its last link leads to its first cell. */
        CYCLIC_LIST("a cyclic list", "cyclic lists"),
        SEGMENT("a list segment", "list segments"),
        TREE("a tree", "trees");

        final String one;
        final String many;

        Noun(String one, String many) {
            this.one = one;
            this.many = many;
        }
    }

    /** Says of a first cell and a number that they are those of some structure, which has all the heap. */
    private interface Cells extends BiFunction<Term, Term, Formula> {}

    private final NodeNames names;
    private final ShapeGraph graph;
    private final Meanings meanings;
    private final IntConsumer introduce;
    private final int root;
    private final Summary summary;
    private final Structure whole;

    /** The consumer is told of each single node whose name the words use. */
    SummaryReading(int root, NodeNames names, Meanings meanings, IntConsumer introduce) {
        this.names = names;
        this.graph = names.graph;
        this.meanings = meanings;
        this.introduce = introduce;
        this.root = root;
        this.summary = graph.summary(root);
        this.whole = Structure.of(summary, graph.fields);
    }

    /** Whether the words have a place for the exit. A cyclic list needs none. */
    boolean tellsExit() {
        return summary.hasExit() && noun(whole, true) != Noun.CYCLIC_LIST;
    }

    /**
     * What the summary is if it has cells.
     *
     * @param letter what to call it, with a space before it, or nothing
     * @param exit the words for the exit, if it {@link #tellsExit}
     */
    Claim claim(String letter, Prose exit) {
        Extent extent = Extent.of(root, names);
        String inAll = whole.hasNested() ? " in all" : "";
        String size = extent.isTelling() ? " (" + extent.words() + inAll + ")" : "";
        Noun noun = noun(whole, true);
        Prose words = Prose.of(noun.one, letter, along(whole), contents(whole), size, ending(whole, noun, exit));
        return new Claim(words, cells(whole, noun).apply(meanings.term(root), meanings.count(root)));
    }

    private Noun noun(Structure structure, boolean outermost) {
        if (structure.links().size() != 1) {
            return structure.links().isEmpty() ? Noun.CELL : Noun.TREE;
        }
        Slot ends = structure.ends();
        Set<Integer> targets = summary.targets(ends);
        if (targets.isEmpty() && !ends.values().meets(ValueSet.LOCATION)) {
            return Noun.ACYCLIC_LIST;
        }
        boolean closes = outermost && ends.values().isEmpty() && targets.equals(Set.of(root));
        return closes ? Noun.CYCLIC_LIST : Noun.SEGMENT;
    }

    /** The links go without saying if they are those of the prelude: the last field, or the last two. */
    private String along(Structure structure) {
        List<Integer> links = structure.links();
        if (links.isEmpty() || (links.size() <= 2 && links.get(0) == graph.fields - links.size())) {
            return "";
        }
        return " along " + names.fieldsNamed(links);
    }

    /** What the fields that are no links hold, unless they can hold anything. */
    private Prose contents(Structure structure) {
        List<Prose> told = new ArrayList<>();
        if (structure.links().isEmpty()) {
            structure.contents().forEach(content -> told.add(content(content, Form.ONE)));
            return Prose.of(" (", Prose.join(told, ", "), ")");
        }
        for (Content content : structure.contents()) {
            if (content.nested() != null || !isAnything(content.slot())) {
                Prose held = content(content, Form.MANY);
                if (structure.contents().size() == 1 && isPlural(content)) {
                    return Prose.of(" of ", held);
                }
                told.add(Prose.of(held, " in field " + names.fields.name(content.field())));
            }
        }
        return told.isEmpty() ? Prose.of() : Prose.of(" with ", Prose.list(told));
    }

    private boolean isAnything(Slot slot) {
        return ValueSet.DEFINED.within(values(slot))
                && facts(slot).isEmpty()
                && names.phrases.least(slot.numbers()) == null
                && names.phrases.most(slot.numbers()) == null;
    }

    /** Whether it reads well after "a list of", as "integers" does and "true" does not. */
    private boolean isPlural(Content content) {
        Slot slot = content.slot();
        Long least = names.phrases.least(slot.numbers());
        boolean integers = slot.values().meets(ValueSet.INTEGER)
                && (least == null || !least.equals(names.phrases.most(slot.numbers())));
        return slot.shared().isEmpty() && (content.nested() != null || integers);
    }

    private Prose content(Content content, Form form) {
        Structure nested = content.nested();
        if (nested == null) {
            return Prose.join(ways(content.slot(), form), " or ");
        }
        Noun noun = noun(nested, false);
        Prose details = Prose.of(along(nested), contents(nested), ending(nested, noun, Prose.of()));
        if (noun != Noun.CELL && !details.toString().isEmpty()) {
            details = Prose.of(" (", withoutFirstSpace(details), ")");
        }
        List<Prose> ways = ways(content.slot(), form);
        if (form == Form.MANY && noun != Noun.CELL && isNil(content.slot())) {
            return Prose.of("possibly empty ", noun.many, details);
        }
        ways.add(Prose.of(form == Form.ONE ? noun.one : noun.many, details));
        return Prose.join(ways, " or ");
    }

    private static Prose withoutFirstSpace(Prose prose) {
        List<Prose.Run> runs = new ArrayList<>(prose.runs());
        runs.removeIf(run -> run instanceof Prose.Words words && words.text().isEmpty());
        runs.set(0, new Prose.Words(((Prose.Words) runs.get(0)).text().stripLeading()));
        return new Prose(runs);
    }

    private static boolean isNil(Slot slot) {
        return slot.values().equals(ValueSet.NIL) && slot.shared().isEmpty();
    }

    /** The simple values of a slot, and then the single nodes that it shares. */
    private List<Prose> ways(Slot slot, Form form) {
        List<Prose> ways = new ArrayList<>();
        if (!slot.values().isEmpty()) {
            Set<Integer> numbers = slot.numbers();
            String kinds =
                    ValuePhrases.words(values(slot), names.phrases.least(numbers), names.phrases.most(numbers), form);
            List<Prose> bounds = new ArrayList<>();
            for (Fact fact : facts(slot)) {
                introduce.accept(fact.right());
                bounds.add(Prose.of(Notation.of(fact.relation().symbol()), " ", names.facts.right(fact)));
            }
            String each = slot.values().equals(ValueSet.INTEGER) ? " (each " : " (each integer ";
            ways.add(bounds.isEmpty() ? Prose.of(kinds) : Prose.of(kinds, each, Prose.list(bounds), ")"));
        }
        for (int node : slot.shared()) {
            introduce.accept(node);
            ways.add(names.label(node));
        }
        return ways;
    }

    /** A formula about some of the cells cannot tell whether a location has a cell elsewhere, so nor do the words. */
    private static ValueSet values(Slot slot) {
        return slot.values().inAnyHeap();
    }

    /** The relations that hold of all the integers in a slot. */
    private List<Fact> facts(Slot slot) {
        if (slot.numbers().size() != 1) {
            return List.of();
        }
        return names.facts.all().stream()
                .filter(fact -> fact.left() == slot.number() && graph.isInteger(fact.right()))
                .toList();
    }

    /** Where the links end. Nil goes without saying. */
    private Prose ending(Structure structure, Noun noun, Prose exit) {
        Slot ends = structure.ends();
        if (noun == Noun.CELL || noun == Noun.CYCLIC_LIST) {
            return Prose.of();
        }
        List<Prose> ways = ways(ends, Form.ONE);
        if (noun == Noun.ACYCLIC_LIST) {
            return isNil(ends) ? Prose.of() : Prose.of(" ending in ", Prose.join(ways, " or "));
        }
        String back = mayLeadBack(ends) ? ", perhaps back into itself" : "";
        if (noun == Noun.SEGMENT) {
            if (ends.exit()) {
                ways.add(exit);
            }
            return Prose.of(" leading to ", Prose.join(ways, " or "), back);
        }
        Prose branch = ends.exit() ? Prose.of(" having one branch to ", exit) : Prose.of();
        if (isNil(ends) || ways.isEmpty()) {
            return Prose.of(branch, back);
        }
        String others = ends.exit() ? ", whose other branches end in " : " whose branches end in ";
        return Prose.of(branch, others, Prose.join(ways, " or "), back);
    }

    private boolean mayLeadBack(Slot ends) {
        return ends.values().meets(ValueSet.CELL)
                || summary.targets(ends).stream().anyMatch(node -> !graph.isOutside(node, root));
    }

    private Cells cells(Structure structure, Noun noun) {
        Slot ends = structure.ends();
        Function<Term, Formula> isExit = end -> Formulas.equal(end, meanings.term(summary.exit()));
        Function<Term, Formula> isEnd = switch (noun) {
            case CELL, TREE -> end -> holds(end, ends);
            case ACYCLIC_LIST -> end -> Formulas.and(holds(end, ends), new Not(new HasKind(Kind.LOC, end)));
            case CYCLIC_LIST -> end -> Formulas.equal(end, meanings.term(root));
            case SEGMENT -> end -> ends.exit() ? Formulas.or(holds(end, ends), isExit.apply(end)) : holds(end, ends);
        };
        Cells plain = recursive(self -> List.of(cell(structure, link -> orNone(isEnd, self))));
        if (noun != Noun.TREE || !ends.exit()) {
            return plain;
        }
        return recursive(self -> {
            List<Cells> ways = new ArrayList<>();
            for (int towards : structure.links()) {
                ways.add(cell(structure, link -> link == towards ? orNone(isExit, self) : orNone(isEnd, plain)));
            }
            return ways;
        });
    }

    /** The least fixpoint of some alternatives. */
    private Cells recursive(Function<Cells, List<Cells>> alternatives) {
        String name = meanings.fresh();
        List<String> parameters = meanings.fresh(2);
        Cells self = (first, count) -> new Recursion(name, parameters, List.of(first, count));
        List<Formula> ways = new ArrayList<>();
        for (Cells way : alternatives.apply(self)) {
            ways.add(way.apply(new Variable(parameters.get(0)), new Variable(parameters.get(1))));
        }
        Formula fix = new Fix(Fixpoint.LEAST, name, parameters, Formulas.or(ways));
        return (first, count) ->
                new Substitution(new Substitution(fix, first, parameters.get(0)), count, parameters.get(1));
    }

    /** A value with no cells behind it, or else these cells. */
    private static Cells orNone(Function<Term, Formula> value, @Nullable Cells otherwise) {
        return (first, count) -> {
            Formula none = Formulas.and(value.apply(first), Formulas.equal(count, Term.of(0)), Formulas.EMP);
            return otherwise == null ? none : Formulas.or(none, otherwise.apply(first, count));
        };
    }

    /** One cell of a structure, and what is behind each of its fields. */
    private Cells cell(Structure structure, IntFunction<Cells> behindLink) {
        return (first, count) -> {
            List<String> fields = meanings.fresh(graph.fields);
            List<String> counts = meanings.fresh(graph.fields);
            List<Term> held = Formulas.variables(fields);
            List<Term> behind = Formulas.variables(counts);
            List<Formula> parts = new ArrayList<>(List.of(new PointsTo(first, held, true)));
            for (Content content : structure.contents()) {
                Structure nested = content.nested();
                Cells inner = nested == null ? null : cells(nested, noun(nested, false));
                parts.add(orNone(value -> holds(value, content.slot()), inner)
                        .apply(held.get(content.field()), behind.get(content.field())));
            }
            for (int link : structure.links()) {
                parts.add(behindLink.apply(link).apply(held.get(link), behind.get(link)));
            }
            Term sum = Term.of(1);
            for (Term each : behind) {
                sum = new Term.Binary(Operator.PLUS, sum, each);
            }
            Formula cell = Formulas.and(Formulas.star(parts), Formulas.equal(count, sum), isNoOutsider(first));
            return Formulas.exists(fields, Formulas.exists(counts, cell));
        };
    }

    /** What the picture's "y is not in A" says, and the absence of "perhaps back into itself". */
    private Formula isNoOutsider(Term cell) {
        List<Formula> parts = new ArrayList<>();
        for (int node : Sets.union(summary.apart(), new TreeSet<>(summary.targets()))) {
            if (graph.isOutside(node, root)) {
                parts.add(new Not(Formulas.equal(cell, meanings.term(node))));
            }
        }
        return Formulas.and(parts);
    }

    /** The formula for {@link #ways}. */
    private Formula holds(Term value, Slot slot) {
        List<Formula> simple = new ArrayList<>(List.of(meanings.among(value, values(slot), slot.numbers())));
        for (Fact fact : facts(slot)) {
            simple.add(new Formula.Implies(new HasKind(Kind.INT, value), meanings.fact(value, fact)));
        }
        List<Formula> ways = new ArrayList<>(List.of(Formulas.and(simple)));
        slot.shared().forEach(node -> ways.add(Formulas.equal(value, meanings.term(node))));
        return Formulas.or(ways);
    }
}
