package sepl.sl.syntax;

import java.util.ArrayList;
import java.util.List;

/**
 * A formula of separation logic with fixpoints (Sims 2007, Fig. 2.1).
 *
 * <p>Subformulas are shared, so a formula can be exponentially larger as a tree than it is in memory. A pass keeps its
 * results by identity, and calls {@code equals} only on formulas that it knows to be small.
 */
public sealed interface Formula {

    <R, A> R accept(FormulaVisitor<R, A> visitor, A argument);

    /** The immediate subformulas. */
    default List<Formula> parts() {
        return List.of();
    }

    /** The terms that stand in this node itself. */
    default List<Term> terms() {
        return List.of();
    }

    /** {@code true} or {@code false}. */
    record Constant(boolean value) implements Formula {
        @Override
        public <R, A> R accept(FormulaVisitor<R, A> visitor, A argument) {
            return visitor.visitConstant(this, argument);
        }
    }

    /** The heap is empty. */
    record Emp() implements Formula {
        @Override
        public <R, A> R accept(FormulaVisitor<R, A> visitor, A argument) {
            return visitor.visitEmp(this, argument);
        }
    }

    /** Both sides have values, and the comparison is true of them. The sides may read fields. */
    record Comparison(Operator operator, Term left, Term right) implements Formula {
        @Override
        public <R, A> R accept(FormulaVisitor<R, A> visitor, A argument) {
            return visitor.visitComparison(this, argument);
        }

        @Override
        public List<Term> terms() {
            return List.of(left, right);
        }

        /** The same, with its sides exchanged. */
        public Comparison mirrored() {
            return new Comparison(operator.mirrored(), /* left= */ right, /* right= */ left);
        }

        /** The comparison that is true of two fit values exactly when this one is false. */
        public Comparison opposite() {
            return new Comparison(operator.opposite(), left, right);
        }

        /** The term that is true where this holds. */
        public Term asTerm() {
            return new Term.Binary(operator, left, right);
        }

        public boolean readsHeap() {
            return left.readsHeap() || right.readsHeap();
        }
    }

    /** The term has a value of this kind. */
    record HasKind(Kind kind, Term term) implements Formula {
        @Override
        public <R, A> R accept(FormulaVisitor<R, A> visitor, A argument) {
            return visitor.visitHasKind(this, argument);
        }

        @Override
        public List<Term> terms() {
            return List.of(term);
        }
    }

    /** {@code E |-> F, G} if {@code exact}, and {@code E ~> F, G} if not. */
    record PointsTo(Term address, List<Term> fields, boolean exact) implements Formula {
        @Override
        public <R, A> R accept(FormulaVisitor<R, A> visitor, A argument) {
            return visitor.visitPointsTo(this, argument);
        }

        @Override
        public List<Term> terms() {
            List<Term> terms = new ArrayList<>(fields);
            terms.add(0, address);
            return terms;
        }

        /** Whether the variable is one whole field and stands nowhere else, so that {@code _} can take its place. */
        public boolean hasOnlyAsField(String variable) {
            return fields.contains(new Term.Variable(variable))
                    && terms().stream().filter(term -> term.mentions(variable)).count() == 1;
        }
    }

    /** The postponed substitution {@code body[value/variable]}. */
    record Substitution(Formula body, Term value, String variable) implements Formula {
        @Override
        public <R, A> R accept(FormulaVisitor<R, A> visitor, A argument) {
            return visitor.visitSubstitution(this, argument);
        }

        @Override
        public List<Formula> parts() {
            return List.of(body);
        }

        @Override
        public List<Term> terms() {
            return List.of(value);
        }
    }

    /** Negation. */
    record Not(Formula body) implements Formula {
        @Override
        public <R, A> R accept(FormulaVisitor<R, A> visitor, A argument) {
            return visitor.visitNot(this, argument);
        }

        @Override
        public List<Formula> parts() {
            return List.of(body);
        }
    }

    /** The separating conjunction of two or more parts. */
    record Star(@Override List<Formula> parts) implements Formula {
        @Override
        public <R, A> R accept(FormulaVisitor<R, A> visitor, A argument) {
            return visitor.visitStar(this, argument);
        }
    }

    /** The conjunction of two or more parts. */
    record And(@Override List<Formula> parts) implements Formula {
        @Override
        public <R, A> R accept(FormulaVisitor<R, A> visitor, A argument) {
            return visitor.visitAnd(this, argument);
        }
    }

    /** The disjunction of two or more parts. */
    record Or(@Override List<Formula> parts) implements Formula {
        @Override
        public <R, A> R accept(FormulaVisitor<R, A> visitor, A argument) {
            return visitor.visitOr(this, argument);
        }
    }

    /** Classical implication. */
    record Implies(Formula left, Formula right) implements Formula {
        @Override
        public <R, A> R accept(FormulaVisitor<R, A> visitor, A argument) {
            return visitor.visitImplies(this, argument);
        }

        @Override
        public List<Formula> parts() {
            return List.of(left, right);
        }
    }

    /** Every extension of the heap that satisfies {@code left} makes it satisfy {@code right}. */
    record Wand(Formula left, Formula right) implements Formula {
        @Override
        public <R, A> R accept(FormulaVisitor<R, A> visitor, A argument) {
            return visitor.visitWand(this, argument);
        }

        @Override
        public List<Formula> parts() {
            return List.of(left, right);
        }
    }

    /** Equivalence. */
    record Iff(Formula left, Formula right) implements Formula {
        @Override
        public <R, A> R accept(FormulaVisitor<R, A> visitor, A argument) {
            return visitor.visitIff(this, argument);
        }

        @Override
        public List<Formula> parts() {
            return List.of(left, right);
        }
    }

    /** {@code exists} or {@code forall}. */
    sealed interface Quantifier extends Formula {
        String variable();

        Formula body();

        /** The same quantifier, of another variable and body. */
        default Formula with(String name, Formula inner) {
            return this instanceof Exists ? new Exists(name, inner) : new Forall(name, inner);
        }
    }

    /** The body holds for some value of the variable. */
    record Exists(@Override String variable, @Override Formula body) implements Quantifier {
        @Override
        public <R, A> R accept(FormulaVisitor<R, A> visitor, A argument) {
            return visitor.visitExists(this, argument);
        }

        @Override
        public List<Formula> parts() {
            return List.of(body);
        }
    }

    /** The body holds for every value of the variable. */
    record Forall(@Override String variable, @Override Formula body) implements Quantifier {
        @Override
        public <R, A> R accept(FormulaVisitor<R, A> visitor, A argument) {
            return visitor.visitForall(this, argument);
        }

        @Override
        public List<Formula> parts() {
            return List.of(body);
        }
    }

    /** {@code mu X(x, y). P} or {@code nu X(x, y). P}. The list of parameters may be empty. */
    record Fix(Fixpoint fixpoint, String name, List<String> parameters, Formula body) implements Formula {
        @Override
        public <R, A> R accept(FormulaVisitor<R, A> visitor, A argument) {
            return visitor.visitFix(this, argument);
        }

        @Override
        public List<Formula> parts() {
            return List.of(body);
        }
    }

    /** A use of the nearest {@link Fix} of this name. It sets all of the parameters at once, or none. */
    record Recursion(String name, List<String> parameters, List<Term> arguments) implements Formula {
        @Override
        public <R, A> R accept(FormulaVisitor<R, A> visitor, A argument) {
            return visitor.visitRecursion(this, argument);
        }

        @Override
        public List<Term> terms() {
            return arguments;
        }
    }

    /** A predicate applied to arguments, which must have values. */
    record Call(Predicate predicate, List<Term> arguments) implements Formula {
        @Override
        public <R, A> R accept(FormulaVisitor<R, A> visitor, A argument) {
            return visitor.visitCall(this, argument);
        }

        @Override
        public List<Term> terms() {
            return arguments;
        }
    }

    /** A formula that a statement has named. Its free variables are read where it is used. */
    record Named(@Override String name, Formula body) implements Formula, Definition {
        @Override
        public <R, A> R accept(FormulaVisitor<R, A> visitor, A argument) {
            return visitor.visitNamed(this, argument);
        }

        @Override
        public List<Formula> parts() {
            return List.of(body);
        }

        @Override
        public String sort() {
            return "formula";
        }
    }

    /** {@code wlp(Q, C)} or {@code sp(P, C)} as it is written, before the calculus replaces it. */
    record Transform(Transformer transformer, Formula body, Command command) implements Formula {
        @Override
        public <R, A> R accept(FormulaVisitor<R, A> visitor, A argument) {
            return visitor.visitTransform(this, argument);
        }

        @Override
        public List<Formula> parts() {
            return List.of(body);
        }
    }
}
