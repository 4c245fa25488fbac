package sepl.sl.syntax.ast;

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

    /** Which record this is. */
    Form form();

    /** The immediate subformulas. */
    List<Formula> parts();

    /** The terms that stand in this node itself. */
    List<Term> terms();

    /**
     * One constant for each record, as Java 17 cannot switch on a record's type. A pass that treats most records alike
     * is a {@code switch} expression on this with no {@code default}; any other is a {@link FormulaVisitor}.
     */
    enum Form {
        CONSTANT,
        EMP,
        COMPARISON,
        HAS_KIND,
        POINTS_TO,
        SUBSTITUTION,
        NOT,
        STAR,
        AND,
        OR,
        IMPLIES,
        WAND,
        IFF,
        EXISTS,
        FORALL,
        FIX,
        RECURSION,
        CALL,
        NAMED,
        TRANSFORM
    }

    /** A formula with no subformulas. */
    sealed interface Atomic extends Formula {
        @Override
        default List<Formula> parts() {
            return List.of();
        }
    }

    /** A formula with subformulas, and no terms of its own. */
    sealed interface Compound extends Formula {
        @Override
        default List<Term> terms() {
            return List.of();
        }
    }

    /** {@code true} or {@code false}. */
    record Constant(boolean value) implements Atomic {
        @Override
        public <R, A> R accept(FormulaVisitor<R, A> visitor, A argument) {
            return visitor.visitConstant(this, argument);
        }

        @Override
        public Form form() {
            return Form.CONSTANT;
        }

        @Override
        public List<Term> terms() {
            return List.of();
        }
    }

    /** The heap is empty. */
    record Emp() implements Atomic {
        @Override
        public <R, A> R accept(FormulaVisitor<R, A> visitor, A argument) {
            return visitor.visitEmp(this, argument);
        }

        @Override
        public Form form() {
            return Form.EMP;
        }

        @Override
        public List<Term> terms() {
            return List.of();
        }
    }

    /** Both sides have values, and the comparison is true of them. The sides may read fields. */
    record Comparison(Operator operator, Term left, Term right) implements Atomic {
        @Override
        public <R, A> R accept(FormulaVisitor<R, A> visitor, A argument) {
            return visitor.visitComparison(this, argument);
        }

        @Override
        public Form form() {
            return Form.COMPARISON;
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
    record HasKind(Kind kind, Term term) implements Atomic {
        @Override
        public <R, A> R accept(FormulaVisitor<R, A> visitor, A argument) {
            return visitor.visitHasKind(this, argument);
        }

        @Override
        public Form form() {
            return Form.HAS_KIND;
        }

        @Override
        public List<Term> terms() {
            return List.of(term);
        }
    }

    /** {@code E |-> F, G} if {@code exact}, and {@code E ~> F, G} if not. */
    record PointsTo(Term address, List<Term> fields, boolean exact) implements Atomic {
        @Override
        public <R, A> R accept(FormulaVisitor<R, A> visitor, A argument) {
            return visitor.visitPointsTo(this, argument);
        }

        @Override
        public Form form() {
            return Form.POINTS_TO;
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
        public Form form() {
            return Form.SUBSTITUTION;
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
    record Not(Formula body) implements Compound {
        @Override
        public <R, A> R accept(FormulaVisitor<R, A> visitor, A argument) {
            return visitor.visitNot(this, argument);
        }

        @Override
        public Form form() {
            return Form.NOT;
        }

        @Override
        public List<Formula> parts() {
            return List.of(body);
        }
    }

    /** The separating conjunction of two or more parts. */
    record Star(@Override List<Formula> parts) implements Compound {
        @Override
        public <R, A> R accept(FormulaVisitor<R, A> visitor, A argument) {
            return visitor.visitStar(this, argument);
        }

        @Override
        public Form form() {
            return Form.STAR;
        }
    }

    /** The conjunction of two or more parts. */
    record And(@Override List<Formula> parts) implements Compound {
        @Override
        public <R, A> R accept(FormulaVisitor<R, A> visitor, A argument) {
            return visitor.visitAnd(this, argument);
        }

        @Override
        public Form form() {
            return Form.AND;
        }
    }

    /** The disjunction of two or more parts. */
    record Or(@Override List<Formula> parts) implements Compound {
        @Override
        public <R, A> R accept(FormulaVisitor<R, A> visitor, A argument) {
            return visitor.visitOr(this, argument);
        }

        @Override
        public Form form() {
            return Form.OR;
        }
    }

    /** Classical implication. */
    record Implies(Formula left, Formula right) implements Compound {
        @Override
        public <R, A> R accept(FormulaVisitor<R, A> visitor, A argument) {
            return visitor.visitImplies(this, argument);
        }

        @Override
        public Form form() {
            return Form.IMPLIES;
        }

        @Override
        public List<Formula> parts() {
            return List.of(left, right);
        }
    }

    /** Every extension of the heap that satisfies {@code left} makes it satisfy {@code right}. */
    record Wand(Formula left, Formula right) implements Compound {
        @Override
        public <R, A> R accept(FormulaVisitor<R, A> visitor, A argument) {
            return visitor.visitWand(this, argument);
        }

        @Override
        public Form form() {
            return Form.WAND;
        }

        @Override
        public List<Formula> parts() {
            return List.of(left, right);
        }
    }

    /** Equivalence. */
    record Iff(Formula left, Formula right) implements Compound {
        @Override
        public <R, A> R accept(FormulaVisitor<R, A> visitor, A argument) {
            return visitor.visitIff(this, argument);
        }

        @Override
        public Form form() {
            return Form.IFF;
        }

        @Override
        public List<Formula> parts() {
            return List.of(left, right);
        }
    }

    /** {@code exists} or {@code forall}. */
    sealed interface Quantifier extends Compound {
        String variable();

        Formula body();

        /** The same quantifier, of another variable and body. */
        Formula with(String name, Formula inner);

        @Override
        default List<Formula> parts() {
            return List.of(body());
        }
    }

    /** The body holds for some value of the variable. */
    record Exists(@Override String variable, @Override Formula body) implements Quantifier {
        @Override
        public <R, A> R accept(FormulaVisitor<R, A> visitor, A argument) {
            return visitor.visitExists(this, argument);
        }

        @Override
        public Form form() {
            return Form.EXISTS;
        }

        @Override
        public Formula with(String name, Formula inner) {
            return new Exists(name, inner);
        }
    }

    /** The body holds for every value of the variable. */
    record Forall(@Override String variable, @Override Formula body) implements Quantifier {
        @Override
        public <R, A> R accept(FormulaVisitor<R, A> visitor, A argument) {
            return visitor.visitForall(this, argument);
        }

        @Override
        public Form form() {
            return Form.FORALL;
        }

        @Override
        public Formula with(String name, Formula inner) {
            return new Forall(name, inner);
        }
    }

    /** {@code mu X(x, y). P} or {@code nu X(x, y). P}. The list of parameters may be empty. */
    record Fix(Fixpoint fixpoint, String name, List<String> parameters, Formula body) implements Compound {
        @Override
        public <R, A> R accept(FormulaVisitor<R, A> visitor, A argument) {
            return visitor.visitFix(this, argument);
        }

        @Override
        public Form form() {
            return Form.FIX;
        }

        @Override
        public List<Formula> parts() {
            return List.of(body);
        }
    }

    /** A use of the nearest {@link Fix} of this name. It sets all of the parameters at once, or none. */
    record Recursion(String name, List<String> parameters, List<Term> arguments) implements Atomic {
        @Override
        public <R, A> R accept(FormulaVisitor<R, A> visitor, A argument) {
            return visitor.visitRecursion(this, argument);
        }

        @Override
        public Form form() {
            return Form.RECURSION;
        }

        @Override
        public List<Term> terms() {
            return arguments;
        }
    }

    /** A predicate applied to arguments, which must have values. */
    record Call(Predicate predicate, List<Term> arguments) implements Atomic {
        @Override
        public <R, A> R accept(FormulaVisitor<R, A> visitor, A argument) {
            return visitor.visitCall(this, argument);
        }

        @Override
        public Form form() {
            return Form.CALL;
        }

        @Override
        public List<Term> terms() {
            return arguments;
        }
    }

    /** What a {@link Named} formula is known by. It has no bearing on the meaning. */
    interface Label {
        String text();
    }

    /** The name that a statement gave. */
    record Name(@Override String text) implements Label {}

    /** A formula that is known by a label, and means its body. Its free variables are read where it is used. */
    record Named(Label label, Formula body) implements Compound, Definition {
        public Named(String name, Formula body) {
            this(new Name(name), body);
        }

        @Override
        public String name() {
            return label.text();
        }

        @Override
        public <R, A> R accept(FormulaVisitor<R, A> visitor, A argument) {
            return visitor.visitNamed(this, argument);
        }

        @Override
        public Form form() {
            return Form.NAMED;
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
    record Transform(Transformer transformer, Formula body, Command command) implements Compound {
        @Override
        public <R, A> R accept(FormulaVisitor<R, A> visitor, A argument) {
            return visitor.visitTransform(this, argument);
        }

        @Override
        public Form form() {
            return Form.TRANSFORM;
        }

        @Override
        public List<Formula> parts() {
            return List.of(body);
        }
    }
}
