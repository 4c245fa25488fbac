package sepl.sl.eval.machine;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import sepl.sl.eval.arithmetic.Condition;
import sepl.sl.eval.arithmetic.Datum;
import sepl.sl.eval.arithmetic.IntegerSum;
import sepl.sl.eval.arithmetic.Unknown;
import sepl.sl.model.Operations;
import sepl.sl.model.Value;
import sepl.sl.syntax.ast.Kind;
import sepl.sl.syntax.ast.Operator;

/** Evaluates terms whose variables may hold unknowns. */
public final class TermEvaluator {
    private static final Task NO_REPORT = () -> false;

    private final Machine machine;
    private final List<Condition> divisors = new ArrayList<>();
    private @Nullable Unknown blockedOn;

    TermEvaluator(Machine machine) {
        this.machine = machine;
    }

    /** The datum of a term that must have a value: an unknown under arithmetic becomes an integer. */
    public Object demand(Expression expression, Object[] frame) {
        return evaluate(expression, frame, true);
    }

    /** The datum of a term that need not have a value. It has one only under {@link #takeDefinedness}. */
    public Object inspect(Expression expression, Object[] frame) {
        return evaluate(expression, frame, false);
    }

    /** That no divisor is zero in the terms inspected since this was last called. */
    public Condition takeDefinedness() {
        Condition all = divisors.isEmpty() ? Condition.of(true) : Condition.all(divisors);
        divisors.clear();
        return all;
    }

    public Unknown blockedOn() {
        return requireNonNull(blockedOn);
    }

    private Object evaluate(Expression expression, Object[] frame, boolean demanded) {
        if (expression instanceof Expression.Slot slot) {
            return Unknown.resolve(frame[slot.index()]);
        }
        if (expression instanceof Expression.Operation operation) {
            Object left = evaluate(operation.left(), frame, demanded);
            Object right = evaluate(operation.right(), frame, demanded);
            return apply(operation.operator(), left, right, demanded);
        }
        return ((Expression.Fixed) expression).datum();
    }

    public Object apply(Operator operator, Object first, Object second, boolean demanded) {
        if (first instanceof Value a && second instanceof Value b) {
            return Datum.onValues(operator, a, b, machine.budget);
        }
        if (first == Datum.UNDEFINED || second == Datum.UNDEFINED) {
            return Datum.UNDEFINED;
        }
        if (first == Datum.BLOCKED || second == Datum.BLOCKED) {
            return Datum.BLOCKED;
        }
        boolean numeric = Operations.operandKind(operator) == Kind.INT;
        Object left = known(Unknown.resolve(first), numeric && demanded);
        Object right = known(Unknown.resolve(second), numeric && demanded);
        if (left == Datum.BLOCKED || right == Datum.BLOCKED) {
            return Datum.BLOCKED;
        }
        return symbolic(operator, left, right, demanded);
    }

    private Object known(Object datum, boolean asInteger) {
        if (!(datum instanceof Unknown unknown)) {
            return datum;
        }
        if (asInteger && machine.bindings.isOwn(unknown)) {
            IntegerSum integer = machine.bindings.newInteger();
            machine.bindings.bind(unknown, integer);
            return integer;
        }
        blockedOn = unknown;
        return Datum.BLOCKED;
    }

    private Object symbolic(Operator operator, Object left, Object right, boolean demanded) {
        Kind wanted = Operations.operandKind(operator);
        if (wanted != null && (Datum.kindOf(left) != wanted || Datum.kindOf(right) != wanted)) {
            return Datum.UNDEFINED;
        }
        return switch (operator) {
            case EQUAL -> Datum.equality(left, right).datum();
            case UNEQUAL -> Datum.equality(left, right).negated().datum();
            case AND ->
                Condition.all(List.of(Condition.ofDatum(left), Condition.ofDatum(right)))
                        .datum();
            case OR ->
                Condition.any(List.of(Condition.ofDatum(left), Condition.ofDatum(right)))
                        .datum();
            case PLUS ->
                IntegerSum.ofDatum(left).plus(IntegerSum.ofDatum(right)).datum();
            case MINUS -> difference(left, right).datum();
            case TIMES ->
                product(IntegerSum.ofDatum(left), IntegerSum.ofDatum(right)).datum();
            case DIVIDE, REMAINDER -> division(operator, IntegerSum.ofDatum(left), IntegerSum.ofDatum(right), demanded);
            case LESS, AT_MOST, GREATER, AT_LEAST ->
                Condition.compare(difference(left, right), operator).datum();
        };
    }

    private static IntegerSum difference(Object left, Object right) {
        return IntegerSum.ofDatum(left).minus(IntegerSum.ofDatum(right));
    }

    private IntegerSum product(IntegerSum a, IntegerSum b) {
        if (a.size() == 0 || b.size() == 0) {
            return a.size() == 0 ? b.times(a.constant()) : a.times(b.constant());
        }
        IntegerSum product = machine.bindings.newInteger();
        machine.bindings.require(Condition.product(product, a, b), NO_REPORT);
        return product;
    }

    /** Names the quotient. What it requires of that new unknown can always be met, so it is safe under negation. */
    private Object division(Operator operator, IntegerSum a, IntegerSum b, boolean demanded) {
        Condition nonZero = Condition.compare(b, Operator.UNEQUAL);
        if (nonZero.is(false) || (demanded && !machine.bindings.require(nonZero, NO_REPORT))) {
            return Datum.UNDEFINED;
        }
        if (!demanded) {
            divisors.add(nonZero);
        }
        IntegerSum quotient = machine.bindings.newInteger();
        IntegerSum remainder = a.minus(product(quotient, b));
        Condition small = b.size() == 0
                ? Condition.compare(remainder.minus(IntegerSum.of(b.constant().abs())), Operator.LESS)
                : Condition.any(List.of(
                        Condition.compare(remainder.minus(b), Operator.LESS),
                        Condition.compare(remainder.plus(b), Operator.LESS)));
        Condition euclidean = Condition.all(List.of(Condition.compare(remainder, Operator.AT_LEAST), small));
        machine.bindings.require(Condition.any(List.of(nonZero.negated(), euclidean)), NO_REPORT);
        return Unknown.resolve(operator == Operator.DIVIDE ? quotient : remainder);
    }
}
