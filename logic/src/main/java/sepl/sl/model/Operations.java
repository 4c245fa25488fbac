package sepl.sl.model;

import java.math.BigInteger;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.sl.model.Value.Large;
import sepl.sl.model.Value.Simple;
import sepl.sl.model.Value.Small;
import sepl.sl.syntax.Kind;
import sepl.sl.syntax.Operator;
import sepl.sl.syntax.Term;
import sepl.sl.syntax.Term.Binary;
import sepl.sl.syntax.Term.Complement;
import sepl.sl.syntax.Term.Minus;
import sepl.sl.syntax.Term.Variable;

/** What the operators mean. Each is strict, and gives null where it has no value. */
public final class Operations {
    private Operations() {}

    public static @Nullable Value apply(Operator operator, Value left, Value right) {
        if (operator.isEquality()) {
            return Value.of(left.equals(right) == (operator == Operator.EQUAL));
        }
        if (left instanceof Small a && right instanceof Small b && isHalfWidth(a.value()) && isHalfWidth(b.value())) {
            return onSmall(operator, a.value(), b.value());
        }
        Kind wanted = operator.isLogical() ? Kind.BOOL : Kind.INT;
        if (left.kind() != wanted || right.kind() != wanted) {
            return null;
        }
        if (operator.isLogical()) {
            return left.equals(Value.of(operator == Operator.OR)) ? left : right;
        }
        return onIntegers(operator, left.integer(), right.integer());
    }

    private static boolean isHalfWidth(long number) {
        return number == (int) number;
    }

    private static @Nullable Value onSmall(Operator operator, long a, long b) {
        if (operator.isLogical() || (operator.isDivision() && b == 0)) {
            return null;
        }
        return switch (operator) {
            case PLUS -> new Small(a + b);
            case MINUS -> new Small(a - b);
            case TIMES -> new Small(a * b);
            case DIVIDE -> new Small((a - Math.floorMod(a, Math.abs(b))) / b);
            case REMAINDER -> new Small(Math.floorMod(a, Math.abs(b)));
            default -> Value.of(operator.holdsForSign(Long.compare(a, b)));
        };
    }

    /** Division is Euclidean: the remainder is never negative. */
    private static @Nullable Value onIntegers(Operator operator, BigInteger a, BigInteger b) {
        if (operator.isDivision() && b.signum() == 0) {
            return null;
        }
        return switch (operator) {
            case PLUS -> Value.of(a.add(b));
            case MINUS -> Value.of(a.subtract(b));
            case TIMES -> Value.of(a.multiply(b));
            case DIVIDE -> Value.of(a.subtract(a.mod(b.abs())).divide(b));
            case REMAINDER -> Value.of(a.mod(b.abs()));
            default -> Value.of(operator.holdsForSign(a.compareTo(b)));
        };
    }

    /** The value of a term that reads no field. */
    public static @Nullable Value evaluate(Term term, Map<String, Value> stack, Budget budget) {
        if (term instanceof Variable variable) {
            return stack.get(variable.name());
        }
        if (term instanceof Binary binary) {
            Value left = evaluate(binary.left(), stack, budget);
            Value right = evaluate(binary.right(), stack, budget);
            if (left instanceof Large || right instanceof Large) {
                budget.check();
            }
            return left == null || right == null ? null : apply(binary.operator(), left, right);
        }
        if (term instanceof Minus minus) {
            Value operand = evaluate(minus.operand(), stack, budget);
            return operand == null ? null : apply(Operator.MINUS, new Small(0), operand);
        }
        if (term instanceof Complement complement) {
            Value operand = evaluate(complement.operand(), stack, budget);
            return operand == null || operand.kind() != Kind.BOOL ? null : Value.of(operand.equals(Simple.FALSE));
        }
        return Value.of(term);
    }
}
