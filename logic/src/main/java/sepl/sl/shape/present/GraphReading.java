package sepl.sl.shape.present;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import sepl.document.Prose;
import sepl.sl.shape.domain.Merging;
import sepl.sl.shape.domain.Numbers;
import sepl.sl.shape.domain.ShapeGraph;
import sepl.sl.shape.domain.ValueSet;
import sepl.sl.shape.domain.Web;
import sepl.sl.shape.present.NumericFacts.Fact;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.Comparison;
import sepl.sl.syntax.ast.Formula.HasKind;
import sepl.sl.syntax.ast.Formula.Not;
import sepl.sl.syntax.ast.Formula.PointsTo;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Kind;
import sepl.sl.syntax.ast.Operator;
import sepl.sl.syntax.ast.Term;
import sepl.sl.syntax.ast.Term.Variable;

/**
 * Reads one graph aloud. Each phrase is made together with its formula. The formula of a {@link Claim} here is about
 * the cells that its words describe, and these are joined by {@code *}; what the words say of single values goes to
 * {@link #facts}, which hold of the whole heap.
 */
final class GraphReading {
    /** For a graph of all states. Its formula may have few states or none, so the words must not say that all fit. */
    static final Claim NOTHING = new Claim(Prose.of("the shape tells nothing here"), Formulas.TRUE);

    private static final int MOST_CLAUSES = 12;
    private static final int DEEPEST = 3;

    private final NodeNames names;
    private final ShapeGraph graph;
    private final ValuePhrases phrases;
    private final Meanings meanings;
    private final boolean total;
    private final Set<Integer> told = new HashSet<>();
    private final List<Formula> facts = new ArrayList<>();

    /** The owners whose letters the words use, and which therefore get their letter where they are described. */
    private final Set<Integer> lettered;

    private GraphReading(NodeNames names, boolean total, Set<Integer> lettered) {
        this.names = names;
        this.graph = names.graph;
        this.phrases = names.phrases;
        this.meanings = new Meanings(names);
        this.total = total;
        this.lettered = lettered;
    }

    /**
     * What a graph says of the variables and of the heap, with no full stop. The formula also has what the graph's
     * picture says in words: the sizes of summaries, the nodes outside them, and the bound on the heap.
     *
     * @param total whether it goes without saying that a variable has a value
     */
    static Claim of(NodeNames names, boolean total) {
        // The first reading only finds out which letters are needed.
        Set<Integer> lettered = new HashSet<>();
        Claim first = new GraphReading(names, total, lettered).sentence();
        return lettered.isEmpty() ? first : new GraphReading(names, total, lettered).sentence();
    }

    private Claim sentence() {
        List<Claim> clauses = new ArrayList<>();
        names.variables().forEach((node, variables) -> {
            if (!(total && isFree(names, node))) {
                clauses.add(clause(node, variables));
            }
        });
        List<Integer> garbage = Merging.garbage(graph);
        for (int owner : new TreeSet<>(graph.owners())) {
            if (!told.contains(owner)) {
                clauses.add(further(owner, clauses.isEmpty() ? "" : "also ", garbage.contains(owner)));
            }
        }
        for (Fact fact : names.facts.all()) {
            if (!names.facts.isOfSummarisedField(fact)) {
                clauses.add(relation(fact));
            }
        }
        graph.apart.forEach(pair -> clauses.add(unequal(pair)));
        if (clauses.isEmpty() && graph.open) {
            return NOTHING;
        }
        List<Formula> cells = new ArrayList<>();
        clauses.forEach(clause -> cells.add(clause.formula()));
        cells.removeIf(Formula.Emp.class::isInstance);
        cells.add(graph.open ? Formulas.TRUE : Formulas.EMP);
        facts.add(0, Formulas.star(cells));
        return new Claim(words(clauses), meanings.closed(Formulas.and(facts)));
    }

    private Prose words(List<Claim> clauses) {
        List<Prose> shown = new ArrayList<>();
        clauses.stream().limit(MOST_CLAUSES).forEach(clause -> shown.add(clause.words()));
        if (clauses.size() > MOST_CLAUSES) {
            shown.add(Prose.of("and more"));
        } else if (graph.owners().isEmpty()) {
            shown.add(Prose.of(graph.open ? "nothing more is known of the heap" : "the heap is empty"));
        } else {
            shown.add(Prose.of(graph.open ? "there may be other cells" : "there are no other cells"));
        }
        return Prose.join(shown, "; ");
    }

    /** Whether all that is known of a node is that one variable has it as its value. */
    static boolean isFree(NodeNames names, int node) {
        ShapeGraph graph = names.graph;
        return graph.values(node).equals(ValueSet.DEFINED)
                && !graph.numbers.tracks(node)
                && names.variables().getOrDefault(node, List.of()).size() == 1
                && graph.owners().stream()
                        .noneMatch(owner -> graph.targets(owner).contains(node));
    }

    /** Words that describe no cells. */
    private Claim fact(Formula formula, Object... words) {
        facts.add(formula);
        return new Claim(Prose.of(words), Formulas.EMP);
    }

    /** What some variables hold, which all have the same node. */
    private Claim clause(int node, List<String> variables) {
        Prose subject = Prose.list(variables.stream()
                .map(name -> Prose.of(NodeNames.variable(name)))
                .toList());
        boolean many = variables.size() > 1;
        Term first = new Variable(variables.get(0));
        List<Formula> equal = new ArrayList<>();
        List<Formula> undefined = new ArrayList<>();
        for (Term variable : Formulas.variables(variables)) {
            equal.add(Formulas.equal(first, variable));
            undefined.add(new Not(Formulas.defined(variable)));
        }
        ValueSet values = graph.values(node);
        if (values.equals(ValueSet.UNDEFINED)) {
            return fact(Formulas.and(undefined), subject, many ? " have" : " has", " no value");
        }
        if (values.meets(ValueSet.UNDEFINED)) {
            ValueSet defined = values.without(ValueSet.UNDEFINED);
            equal.add(meanings.among(first, defined, Set.of(node)));
            return fact(
                    Formulas.or(Formulas.and(undefined), Formulas.and(equal)),
                    subject,
                    many ? " are equal and are " : " is ",
                    phrases.values(defined, node),
                    ", if defined");
        }
        facts.addAll(equal);
        if (values.equals(ValueSet.DEFINED) && !graph.numbers.tracks(node)) {
            return fact(Formulas.TRUE, subject, many ? " have the same value" : " has a value");
        }
        Claim what = described(first, node, 1);
        String verb = many ? " are the same, and are " : " is ";
        if (graph.cells.containsKey(node)) {
            verb = many ? " point to " : " points to ";
        } else if (many && meanings.literal(node) != null) {
            verb = " are ";
        }
        return new Claim(Prose.of(subject, verb, what.words()), what.formula());
    }

    /** An owner that is not surely held by anything that has been described. */
    private Claim further(int owner, String also, boolean garbage) {
        lettered.add(owner);
        Claim what = owner(owner, 1);
        String there = graph.values(owner).meets(ValueSet.NIL) ? "there may " + also + "be " : "there is " + also;
        String reach = garbage ? ", which may be out of reach" : "";
        return new Claim(Prose.of(there, what.words(), reach), what.formula());
    }

    private Claim relation(Fact fact) {
        List<Formula> integers = new ArrayList<>();
        for (int node : List.of(fact.left(), fact.right())) {
            introduce(node);
            if (!graph.isInteger(node)) {
                integers.add(new HasKind(Kind.INT, meanings.term(node)));
            }
        }
        Formula holds = meanings.fact(meanings.term(fact.left()), fact);
        return fact(new Formula.Implies(Formulas.and(integers), holds), names.facts.said(fact));
    }

    private Claim unequal(ShapeGraph.Pair pair) {
        introduce(pair.first());
        introduce(pair.second());
        Term first = meanings.term(pair.first());
        Term second = meanings.term(pair.second());
        return fact(
                names.mayLackValue(pair)
                        ? new Not(Formulas.equal(first, second))
                        : new Comparison(Operator.UNEQUAL, first, second),
                names.unequal(pair));
    }

    /** If a node's name has an owner's letter in it, that owner must get its letter where it is described. */
    private void introduce(int node) {
        Integer owner = names.namedAfter(node);
        if (owner != null) {
            lettered.add(owner);
        }
    }

    private Prose mention(int node) {
        introduce(node);
        return names.label(node);
    }

    /** The value of a term, which is that of the node, with the cells that it owns. */
    private Claim described(Term term, int node, int depth) {
        told.add(node);
        ValueSet values = graph.values(node);
        if (graph.owns(node)) {
            Claim cells = owner(node, depth);
            return new Claim(Prose.of(values.meets(ValueSet.NIL) ? "nil or " : "", cells.words()), cells.formula());
        }
        Web web = graph.webs.get(node);
        if (web == null || web.isPending()) {
            return fact(meanings.among(term, values, Set.of(node)), phrases.value(node));
        }
        ValueSet others = values.without(ValueSet.CELL);
        return fact(
                Formulas.or(meanings.among(term, others, Set.of(node)), meanings.walk(term, web)),
                others.isEmpty() ? "" : Prose.of(phrases.values(others, node), " or "),
                "the start of a walk along " + names.fieldsNamed(web.links()),
                web.ends().isEmpty()
                        ? " that never ends"
                        : Prose.of(" that goes on for ever or ends at ", phrases.values(web.ends(), Numbers.UNKNOWN)));
    }

    /** A value that a field holds: by a name if it has one that is known by now, and otherwise described. */
    private Claim held(int node, int depth) {
        Term literal = meanings.literal(node);
        if (literal != null) {
            return fact(Formulas.equal(meanings.term(node), literal), phrases.value(node));
        }
        boolean named = names.variables().containsKey(node) || told.contains(node);
        if (named || (graph.owns(node) && depth > DEEPEST)) {
            return new Claim(mention(node), Formulas.EMP);
        }
        Claim what = described(meanings.term(node), node, depth);
        return new Claim(Prose.of(graph.cells.containsKey(node) ? "a pointer to " : "", what.words()), what.formula());
    }

    /** The words are for an owner that has cells. The formula also allows a summary to be nil, where it may be. */
    private Claim owner(int node, int depth) {
        told.add(node);
        String letter = lettered.contains(node) ? " " + names.letters(node) : "";
        if (graph.summaries.containsKey(node)) {
            return summary(node, letter, depth);
        }
        List<Prose> words = new ArrayList<>();
        List<Term> fields = new ArrayList<>();
        List<Formula> cells = new ArrayList<>();
        for (int field : graph.cell(node)) {
            Claim held = held(field, depth + 1);
            words.add(held.words());
            fields.add(meanings.term(field));
            cells.add(held.formula());
        }
        cells.add(0, new PointsTo(meanings.term(node), fields, true));
        return new Claim(Prose.of("a cell", letter, " (", Prose.join(words, ", "), ")"), Formulas.star(cells));
    }

    private Claim summary(int root, String letter, int depth) {
        SummaryReading reading = new SummaryReading(root, names, meanings, this::introduce);
        boolean mayBeNil = graph.values(root).meets(ValueSet.NIL);
        Claim exit = new Claim(Prose.of(), Formulas.EMP);
        if (reading.tellsExit()) {
            int node = graph.summary(root).exit();
            // The exit's cells are there even if the summary is nil, so they cannot be told as a part of it.
            exit = mayBeNil && graph.owns(node) ? new Claim(mention(node), Formulas.EMP) : held(node, depth + 1);
        }
        Claim claim = reading.claim(letter, exit.words());
        Formula cells = Formulas.star(claim.formula(), exit.formula());
        Term count = meanings.count(root);
        facts.add(Extent.of(root, names).of(count));
        if (mayBeNil) {
            Formula isNil = Formulas.equal(meanings.term(root), Term.Nil.NIL);
            cells = Formulas.or(Formulas.and(isNil, Formulas.equal(count, Term.of(0)), Formulas.EMP), cells);
        }
        return new Claim(claim.words(), cells);
    }
}
