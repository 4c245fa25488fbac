package sepl.sl.simplify;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.And;
import sepl.sl.syntax.ast.Formula.Comparison;
import sepl.sl.syntax.ast.Formula.Constant;
import sepl.sl.syntax.ast.Formula.Fix;
import sepl.sl.syntax.ast.Formula.HasKind;
import sepl.sl.syntax.ast.Formula.Or;
import sepl.sl.syntax.ast.Formula.PointsTo;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Kind;
import sepl.sl.syntax.ast.Operator;
import sepl.sl.syntax.ast.Rebuilder;
import sepl.sl.syntax.ast.Term;
import sepl.sl.syntax.ast.Term.Variable;

/** Simplifies a {@link Clause}: one rewrite a round, until none applies. */
final class Conjunctions {
    /** Cases are split only while the result stays below this size. */
    private static final int LARGEST_SPLIT = 450;

    private final Simplifier simplifier;
    private final Facts facts;

    /** The parts that have been simplified already, and have not changed since. */
    private final Set<Formula> finished = Collections.newSetFromMap(new IdentityHashMap<>());

    /** Whether a literal has turned out weaker than it looked, so that it may follow from a later one. */
    private boolean outOfOrder;

    private Conjunctions(Simplifier simplifier, Facts facts) {
        this.simplifier = simplifier;
        this.facts = facts;
    }

    static Formula simplify(Formula formula, Facts facts, Simplifier simplifier) {
        return new Conjunctions(simplifier, facts).simplify(formula);
    }

    private Formula simplify(Formula formula) {
        Formula current = formula;
        while (simplifier.spend(Survey.size(current))) {
            Clause clause = new Clause(current, facts, simplifier);
            Quantifiers quantifiers = new Quantifiers(clause, simplifier);
            if (!quantifiers.applyOnePoint()) {
                Facts known = facts.copy();
                if (!tidy(clause, known)) {
                    simplifier.used(Rewrite.CONTRADICTION);
                    return Formulas.FALSE;
                }
                if (!rewrite(clause, quantifiers, known)) {
                    quantifiers.dropUnneeded();
                    return splitOrKeep(clause);
                }
            }
            current = clause.formula();
        }
        return current;
    }

    private boolean rewrite(Clause clause, Quantifiers quantifiers, Facts known) {
        CellRules cells = new CellRules(clause, known, simplifier);
        return outOfOrder
                || clause.pure.stream().anyMatch(And.class::isInstance)
                || quantifiers.applyOnePoint()
                || cells.cancelWand()
                || cells.matchCells()
                || cells.dropAbsentCell()
                || cells.readKnownField()
                || simplifyOtherParts(clause, known)
                || quantifiers.dropFreeWitness();
    }

    /** Simplifies the literals and the cells, and adds what they say to the facts. False at a contradiction. */
    private boolean tidy(Clause clause, Facts known) {
        if (clause.parts().anyMatch(Formulas::isFalse)) {
            return false;
        }
        clause.variables.forEach(variable -> known.assume(Formulas.defined(new Variable(variable))));
        for (List<Formula> heap : clause.heaps) {
            if (!assumeCells(heap, known)) {
                return false;
            }
        }
        Facts fromCells = known.copy();
        outOfOrder = false;
        List<Integer> order =
                new ArrayList<>(IntStream.range(0, clause.pure.size()).boxed().toList());
        order.removeIf(i -> !Facts.isLiteral(clause.pure.get(i)));
        order.sort(Comparator.comparing(i -> weakness(clause.pure.get(i))));
        for (int i : order) {
            Formula literal = simplifier.literal(clause.pure.get(i), known);
            outOfOrder |= weakness(literal).compareTo(weakness(clause.pure.get(i))) > 0 && literal instanceof HasKind;
            clause.pure.set(i, literal);
            known.assumeParts(literal);
        }
        Collections.reverse(order);
        for (int i : order) {
            Formula literal = clause.pure.get(i);
            if (literal instanceof Comparison test
                    && test.operator().isOrder()
                    && Boolean.TRUE.equals(fromCells.decide(test))) {
                clause.pure.set(i, Formulas.TRUE);
            } else if (literal instanceof Comparison test && test.operator().isOrder()) {
                fromCells.assume(test);
            }
        }
        clause.pure.removeIf(Formulas::isTrue);
        return foldCells(clause, known) && clause.pure.stream().noneMatch(Formulas::isFalse);
    }

    private static boolean assumeCells(List<Formula> heap, Facts known) {
        List<Term> addresses = new ArrayList<>();
        for (PointsTo cell : Clause.cells(heap)) {
            if (isImpossible(cell, known)
                    || addresses.stream().anyMatch(other -> known.areSame(other, cell.address()))) {
                return false;
            }
            addresses.add(cell.address());
            known.assumeParts(cell);
        }
        heap.forEach(known::assumeParts);
        known.assumeSeparate(addresses);
        return true;
    }

    static boolean isImpossible(PointsTo cell, Facts known) {
        return known.isNever(Kind.LOC, cell.address()) || cell.terms().stream().anyMatch(known::isNeverDefined);
    }

    /** A cell's terms may use the literals, but not that they have values: that may be known from this very cell. */
    private boolean foldCells(Clause clause, Facts known) {
        Facts fromLiterals = facts.copy();
        clause.pure.forEach(fromLiterals::assumeParts);
        for (List<Formula> heap : clause.heaps) {
            if (Clause.cells(heap).stream().anyMatch(cell -> isImpossible(cell, known))) {
                return false;
            }
            heap.replaceAll(part -> part instanceof PointsTo
                    ? Rebuilder.mapTerms(part, term -> simplifier.atoms.term(term, fromLiterals))
                    : part);
        }
        return true;
    }

    /** Stronger literals are assumed first, so that the weaker ones that follow from them can go. */
    private enum Weakness {
        EQUAL_TO_A_CONSTANT,
        ALIAS,
        OTHER_EQUATION,
        ORDER,
        KIND,
        DISEQUATION,
        NEGATION,
        HAS_A_VALUE
    }

    private static Weakness weakness(Formula literal) {
        if (!(literal instanceof Comparison test)) {
            return literal instanceof HasKind ? Weakness.KIND : Weakness.NEGATION;
        }
        if (test.operator() != Operator.EQUAL) {
            return test.operator().isOrder() ? Weakness.ORDER : Weakness.DISEQUATION;
        }
        if (test.left().equals(test.right())) {
            return Weakness.HAS_A_VALUE;
        }
        if (test.left().size() > 1 || test.right().size() > 1) {
            return Weakness.OTHER_EQUATION;
        }
        return test.left().isLiteral() || test.right().isLiteral() ? Weakness.EQUAL_TO_A_CONSTANT : Weakness.ALIAS;
    }

    /** True if a result can be taken apart further. */
    private boolean simplifyOtherParts(Clause clause, Facts known) {
        boolean[] reshaped = {false};
        clause.replaceParts(part -> {
            if (Facts.isLiteral(part)
                    || part instanceof PointsTo
                    || part instanceof Constant
                    || finished.contains(part)) {
                return part;
            }
            // A part must not be simplified by what is known only because of that part.
            boolean gaveFacts = !part.terms().isEmpty() || part instanceof And;
            Formula result = simplifier.part(part, gaveFacts ? fromLiterals(clause) : known);
            finished.add(result);
            reshaped[0] |= !Survey.alike(result, part);
            return result;
        });
        return dropRepeats(clause) || reshaped[0];
    }

    private Facts fromLiterals(Clause clause) {
        Facts known = facts.copy();
        clause.pure.stream().filter(Facts::isLiteral).forEach(known::assume);
        clause.heaps.forEach(heap -> Clause.cells(heap).forEach(known::assumeParts));
        return known;
    }

    private boolean dropRepeats(Clause clause) {
        List<Formula> seen = new ArrayList<>();
        java.util.function.Predicate<Formula> repeated =
                formula -> seen.stream().anyMatch(other -> Survey.alike(other, formula)) || !seen.add(formula);
        boolean dropped = clause.pure.removeIf(repeated);
        dropped |= clause.heaps.removeIf(heap -> repeated.test(Clause.joined(heap)));
        if (dropped) {
            simplifier.used(Rewrite.KNOWN);
        }
        return dropped;
    }

    /** A disjunction is lifted out if it describes the heap beside other parts, or speaks of a bound variable. */
    private Formula splitOrKeep(Clause clause) {
        Formula whole = clause.tidyFormula();
        long spatialParts = clause.heaps.stream().mapToLong(List::size).sum();
        for (Formula part : clause.parts().filter(Or.class::isInstance).toList()) {
            boolean helps = clause.variables.stream().anyMatch(variable -> simplifier.survey.reads(part, variable))
                    || (spatialParts > 1 && !simplifier.survey.isPure(part));
            int rest = Survey.size(whole) - Survey.size(part);
            if (helps
                    && (long) rest * part.parts().size() + Survey.size(part) <= LARGEST_SPLIT
                    && isCopyable(clause, part)) {
                simplifier.used(Rewrite.DISTRIBUTE);
                return simplifier.simplify(
                        new Or(part.parts().stream()
                                .map(each -> with(clause, part, each))
                                .toList()),
                        facts);
            }
        }
        return whole;
    }

    /** A fixpoint or a sealed part is not written twice. */
    private static boolean isCopyable(Clause clause, Formula split) {
        return clause.parts()
                .noneMatch(part -> !Formulas.same(part, split)
                        && Survey.has(part, node -> node instanceof Fix || Seals.isSealed(node)));
    }

    /** The clause with one occurrence of a part replaced. */
    private static Formula with(Clause clause, Formula part, Formula replacement) {
        boolean[] replaced = {false};
        UnaryOperator<Formula> change = each -> {
            boolean hit = Formulas.same(each, part) && !replaced[0];
            replaced[0] |= hit;
            return hit ? replacement : each;
        };
        List<Formula> conjuncts =
                new ArrayList<>(clause.pure.stream().map(change).toList());
        clause.heaps.forEach(
                heap -> conjuncts.add(Formulas.star(heap.stream().map(change).toList())));
        return Formulas.exists(clause.variables, Formulas.and(conjuncts));
    }
}
