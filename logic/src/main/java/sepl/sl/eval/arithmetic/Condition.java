package sepl.sl.eval.arithmetic;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import sepl.sl.model.Value;
import sepl.sl.model.Value.Simple;
import sepl.sl.syntax.ast.Operator;
import sepl.smt.Expr;

/** A statement of arithmetic about integer unknowns. The factories fold constants. */
public sealed interface Condition {

    /** The same under the bindings made so far. */
    Condition resolved();

    /** Adds its free unknowns. */
    void addUnknownsTo(Set<Unknown> all);

    Expr expr();

    default Condition negated() {
        return new Negation(this);
    }

    default boolean is(boolean truth) {
        return this instanceof Junction junction && junction.conjunction == truth && junction.parts.isEmpty();
    }

    /** A truth value if this is decided, and the condition otherwise. */
    default Object datum() {
        return is(true) || is(false) ? Value.of(is(true)) : this;
    }

    default Set<Unknown> unknowns() {
        Set<Unknown> all = new LinkedHashSet<>();
        addUnknownsTo(all);
        return all;
    }

    static Condition of(boolean truth) {
        return truth ? Junction.ALWAYS : Junction.NEVER;
    }

    /** The datum must be a truth value. */
    static Condition ofDatum(Object datum) {
        return datum instanceof Condition condition ? condition : of(datum.equals(Simple.TRUE));
    }

    /** {@code sum op 0}. */
    static Condition compare(IntegerSum sum, Operator operator) {
        if (sum.size() == 0) {
            return of(operator.holdsForSign(sum.constant().signum()));
        }
        BigInteger divisor = sum.divisor();
        return switch (operator) {
            case LESS -> compare(sum.plus(1), Operator.AT_MOST);
            case GREATER, AT_LEAST -> compare(sum.negated(), operator.mirrored());
            case AT_MOST -> new Relation(sum.dividedBy(divisor), operator);
            case EQUAL, UNEQUAL ->
                sum.constant().mod(divisor).signum() != 0
                        ? of(operator == Operator.UNEQUAL)
                        : new Relation(sum.dividedBy(divisor), operator);
            case AND, OR, PLUS, MINUS, TIMES, DIVIDE, REMAINDER ->
                throw new IllegalArgumentException(operator + " is not a comparison");
        };
    }

    static Condition product(IntegerSum product, IntegerSum left, IntegerSum right) {
        if (left.size() == 0 || right.size() == 0) {
            IntegerSum value = left.size() == 0 ? right.times(left.constant()) : left.times(right.constant());
            return compare(product.minus(value), Operator.EQUAL);
        }
        return new Product(product, left, right);
    }

    static Condition all(List<Condition> parts) {
        return junction(true, parts);
    }

    static Condition any(List<Condition> parts) {
        return junction(false, parts);
    }

    static Condition iff(Condition left, Condition right) {
        return any(List.of(all(List.of(left, right)), all(List.of(left.negated(), right.negated()))));
    }

    private static Condition junction(boolean conjunction, List<Condition> parts) {
        List<Condition> flat = new ArrayList<>();
        for (Condition part : parts) {
            if (part.is(!conjunction)) {
                return part;
            }
            if (part instanceof Junction inner && inner.conjunction == conjunction) {
                flat.addAll(inner.parts);
            } else {
                flat.add(part);
            }
        }
        return flat.size() == 1 ? flat.get(0) : new Junction(conjunction, flat);
    }

    /** {@code sum = 0}, {@code sum != 0} or {@code sum <= 0}, with coefficients that have no common divisor. */
    record Relation(IntegerSum sum, Operator operator) implements Condition {
        @Override
        public Condition resolved() {
            IntegerSum now = sum.resolved();
            return now.equals(sum) ? this : compare(now, operator);
        }

        @Override
        public Condition negated() {
            return compare(sum, operator.opposite());
        }

        @Override
        public void addUnknownsTo(Set<Unknown> all) {
            sum.addUnknownsTo(all);
        }

        @Override
        public Expr expr() {
            return Expr.apply(
                    operator == Operator.UNEQUAL
                            ? "distinct"
                            : operator.symbol().ascii(),
                    sum.expr(),
                    Expr.number(0));
        }
    }

    /** {@code product = left * right}, the one condition that is not linear. */
    record Product(IntegerSum product, IntegerSum left, IntegerSum right) implements Condition {
        @Override
        public Condition resolved() {
            return Condition.product(product.resolved(), left.resolved(), right.resolved());
        }

        @Override
        public void addUnknownsTo(Set<Unknown> all) {
            List.of(product, left, right).forEach(sum -> sum.addUnknownsTo(all));
        }

        @Override
        public Expr expr() {
            return Expr.equal(product.expr(), Expr.apply("*", left.expr(), right.expr()));
        }
    }

    /** A conjunction or a disjunction. */
    record Junction(boolean conjunction, List<Condition> parts) implements Condition {
        private static final Condition ALWAYS = new Junction(true, List.of());
        private static final Condition NEVER = new Junction(false, List.of());

        @Override
        public Condition resolved() {
            return junction(conjunction, parts.stream().map(Condition::resolved).toList());
        }

        @Override
        public Condition negated() {
            return parts.isEmpty()
                    ? of(!conjunction)
                    : junction(
                            !conjunction, parts.stream().map(Condition::negated).toList());
        }

        @Override
        public void addUnknownsTo(Set<Unknown> all) {
            parts.forEach(part -> part.addUnknownsTo(all));
        }

        @Override
        public Expr expr() {
            List<Expr> exprs = parts.stream().map(Condition::expr).toList();
            return conjunction ? Expr.and(exprs) : Expr.or(exprs);
        }
    }

    /** The negation of a condition that has no simpler one. */
    record Negation(Condition body) implements Condition {
        @Override
        public Condition resolved() {
            return body.resolved().negated();
        }

        @Override
        public Condition negated() {
            return body;
        }

        @Override
        public void addUnknownsTo(Set<Unknown> all) {
            body.addUnknownsTo(all);
        }

        @Override
        public Expr expr() {
            return Expr.not(body.expr());
        }
    }

    /** The body holds for some values of unknowns that stand nowhere else. */
    record Some(List<Unknown> bound, Condition body) implements Condition {
        @Override
        public Condition resolved() {
            Condition now = body.resolved();
            return now.is(true) || now.is(false) ? now : new Some(bound, now);
        }

        @Override
        public void addUnknownsTo(Set<Unknown> all) {
            Set<Unknown> inner = body.unknowns();
            bound.forEach(inner::remove);
            all.addAll(inner);
        }

        @Override
        public Expr expr() {
            return Expr.quantified("exists", bound.stream().map(Unknown::symbol).toList(), Expr.INT, body.expr());
        }
    }
}
