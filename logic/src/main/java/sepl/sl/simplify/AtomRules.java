package sepl.sl.simplify;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.sl.model.Operations;
import sepl.sl.model.Value;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.And;
import sepl.sl.syntax.ast.Formula.Comparison;
import sepl.sl.syntax.ast.Formula.HasKind;
import sepl.sl.syntax.ast.Formula.Not;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Kind;
import sepl.sl.syntax.ast.Operator;
import sepl.sl.syntax.ast.Rebuilder;
import sepl.sl.syntax.ast.Term;
import sepl.sl.syntax.ast.Term.Binary;
import sepl.sl.syntax.ast.Term.Numeral;
import sepl.sl.syntax.ast.Term.Read;
import sepl.sl.syntax.ast.Term.Truth;
import sepl.sl.syntax.ast.Term.Variable;

/** Simplifies terms, comparisons and tests of kind. A term that might have no value is never silently dropped. */
final class AtomRules {
    private static final int MOST_FOLDED_BITS = 4096;

    private final Consumer<Rewrite> used;
    private final Budget budget;

    AtomRules(Consumer<Rewrite> used, Budget budget) {
        this.used = used;
        this.budget = budget;
    }

    /** A term with the same value, and with none exactly when this has none. */
    Term term(Term term, Facts facts) {
        Term result = folded(term, facts);
        if (!result.equals(term)) {
            used.accept(Rewrite.FOLD);
        }
        return result;
    }

    /** A sum is collected as a whole. Its parts are collected by themselves only if that would lose a variable. */
    private Term folded(Term term, Facts facts) {
        Term inner =
                withOperands(term, facts, operand -> isSum(term) ? summand(operand, facts) : folded(operand, facts));
        Term collected = collected(inner, facts);
        if (collected == null && isSum(term)) {
            inner = withOperands(term, facts, operand -> folded(operand, facts));
            collected = collected(inner, facts);
        }
        return collected == null ? inner : collected;
    }

    private Term summand(Term term, Facts facts) {
        return isSum(term) ? withOperands(term, facts, operand -> summand(operand, facts)) : folded(term, facts);
    }

    private static boolean isSum(Term term) {
        return term instanceof Binary binary
                && (binary.operator() == Operator.PLUS || binary.operator() == Operator.MINUS);
    }

    private Term withOperands(Term term, Facts facts, UnaryOperator<Term> change) {
        if (term.operands().isEmpty()) {
            return facts.constantFor(term);
        }
        budget.poll();
        Term inner = term.mapOperands(change);
        if (inner instanceof Read || inner.operands().stream().anyMatch(AtomRules::isHuge)) {
            return inner;
        }
        if (inner.operands().stream().allMatch(Term::isLiteral)) {
            Value value = Operations.evaluate(inner, Map.of(), budget);
            return value == null ? inner : value.literal();
        }
        return inner;
    }

    /** Null if the shorter term could have a value where this has none. */
    private static @Nullable Term collected(Term inner, Facts facts) {
        if (inner.operands().isEmpty()
                || facts.kindOf(inner) != Kind.INT
                || inner.readsHeap()
                || inner.operands().stream().anyMatch(AtomRules::isHuge)) {
            return inner;
        }
        Term collected = Sum.of(facts.unified(inner)).term();
        if (collected.size() >= inner.size()) {
            return inner;
        }
        Facts given = new Facts();
        given.assume(Formulas.defined(collected));
        return facts.isDefined(inner) || given.isDefined(inner) ? collected : null;
    }

    private static boolean isHuge(Term term) {
        return term instanceof Numeral numeral && numeral.value().bitLength() > MOST_FOLDED_BITS;
    }

    /** An atom as a formula that is the same under the facts. */
    Formula atom(Formula atom, Facts facts) {
        Formula folded = Rebuilder.mapTerms(atom, term -> term(term, facts));
        Boolean decided = facts.decide(folded);
        if (decided != null) {
            Rewrite byFacts = decided ? Rewrite.KNOWN : Rewrite.CONTRADICTION;
            used.accept(folded.terms().stream().allMatch(Term::isLiteral) ? Rewrite.FOLD : byFacts);
            return Formulas.constant(decided);
        }
        if (folded instanceof HasKind test) {
            return test.term() instanceof Variable ? test : all(List.of(hasValue(test.term())), facts);
        }
        return comparison((Comparison) folded, facts);
    }

    private Formula comparison(Comparison comparison, Facts facts) {
        Term left = comparison.left();
        Term right = comparison.right();
        if (left.isLiteral() && !right.isLiteral()) {
            return comparison(comparison.mirrored(), facts);
        }
        if (comparison.operator() == Operator.EQUAL && left.equals(right) && !(left instanceof Variable)) {
            return all(List.of(hasValue(left)), facts);
        }
        Formula direct = direct(comparison);
        if (!direct.equals(comparison)) {
            used.accept(Rewrite.TRUTH_VALUE);
            return all(List.of(direct), facts);
        }
        boolean integers = comparison.operator().isOrder()
                || (comparison.operator() == Operator.EQUAL
                        ? facts.kindOf(left) == Kind.INT || facts.kindOf(right) == Kind.INT
                        : facts.kindOf(left) == Kind.INT && facts.kindOf(right) == Kind.INT);
        return integers ? collected(comparison, facts) : comparison;
    }

    /** {@code E = true} and {@code E = false} without the truth value. Both operands of {@code &&} must have values. */
    private static Formula direct(Comparison comparison) {
        Formula direct = Formulas.withoutTruthValue(comparison);
        if (direct instanceof Comparison test
                && test.operator() == Operator.EQUAL
                && test.right() instanceof Truth
                && test.left() instanceof Binary binary
                && binary.operator().isLogical()) {
            return Formulas.and(
                    hasValue(binary),
                    Formulas.or(
                            Formulas.equal(binary.left(), test.right()), Formulas.equal(binary.right(), test.right())));
        }
        return direct;
    }

    /** That a term has a value, said of its variables. */
    static Formula hasValue(Term term) {
        if (term.operands().isEmpty()) {
            return Formulas.defined(term);
        }
        Kind wanted = Typing.of(term).takes;
        List<Formula> parts = new ArrayList<>();
        for (Term operand : term.operands()) {
            parts.add(wanted == null ? hasValue(operand) : new HasKind(wanted, operand));
        }
        if (term instanceof Binary binary && binary.operator().isDivision()) {
            parts.add(new Comparison(Operator.UNEQUAL, binary.right(), Term.of(0)));
        }
        return Formulas.and(parts);
    }

    /** Simplifies the atoms of a conjunction, each knowing those before it. Other parts are left as they are. */
    private Formula all(List<Formula> parts, Facts facts) {
        Facts known = facts.copy();
        List<Formula> kept = new ArrayList<>();
        Deque<Formula> waiting = new ArrayDeque<>(parts);
        while (!waiting.isEmpty()) {
            Formula part = waiting.remove();
            if (part instanceof And) {
                waiting.addAll(part.parts());
                continue;
            }
            Formula result = Facts.isAtom(part) ? atom(part, known) : part;
            if (Formulas.isFalse(result)) {
                return result;
            }
            kept.addAll(Survey.conjuncts(result));
            known.assumeParts(result);
        }
        return Formulas.and(kept);
    }

    /** Moves terms across a comparison of integers, if that makes it shorter. */
    private Formula collected(Comparison comparison, Facts facts) {
        if (comparison.terms().stream().allMatch(term -> term.operands().isEmpty())) {
            return comparison;
        }
        Term difference = facts.unified(new Binary(Operator.MINUS, comparison.left(), comparison.right()));
        Formula balanced = balanced(Sum.of(difference), comparison.operator());
        if (Survey.size(balanced) >= Survey.size(comparison)) {
            return comparison;
        }
        used.accept(Rewrite.ARITHMETIC);
        List<Formula> parts = new ArrayList<>(List.of(balanced));
        comparison.terms().forEach(term -> parts.add(new HasKind(Kind.INT, term)));
        return all(parts, facts);
    }

    /** {@code sum op 0} for integers, with what is subtracted moved to the right. */
    static Formula balanced(Sum difference, Operator operator) {
        if (difference.isConstant()) {
            return Formulas.constant(operator.holdsForSign(difference.constant().signum()));
        }
        if (difference.positivePart().isConstant()) {
            return balanced(difference.negated(), operator.mirrored());
        }
        boolean divisible = difference.constant().mod(difference.divisor()).signum() == 0;
        if (!divisible && operator.isEquality()) {
            return Formulas.constant(operator == Operator.UNEQUAL);
        }
        Sum sum = divisible ? difference.tightened() : difference;
        Sum right = sum.positivePart().minus(sum);
        boolean upper = operator == Operator.LESS || operator == Operator.AT_MOST;
        boolean strict = operator == Operator.LESS || operator == Operator.GREATER;
        int step = upper == strict ? -1 : 1;
        if (operator.isOrder()
                && !right.isConstant()
                && right.plus(step).constant().signum() == 0) {
            return new Comparison(
                    operator.opposite().mirrored(),
                    sum.positivePart().term(),
                    right.plus(step).term());
        }
        return new Comparison(operator, sum.positivePart().term(), right.term());
    }

    /** The negation of a simplified atom: the opposite comparison, where the facts show that its sides are fit. */
    Formula negated(Formula atom, Facts facts) {
        if (atom instanceof Comparison test && facts.hasFitSides(test)) {
            used.accept(Rewrite.NEGATE);
            return test.opposite();
        }
        return new Not(atom);
    }
}
