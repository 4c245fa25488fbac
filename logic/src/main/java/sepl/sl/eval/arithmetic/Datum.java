package sepl.sl.eval.arithmetic;

import java.nio.charset.StandardCharsets;
import sepl.budget.Budget;
import sepl.sl.model.Fingerprint;
import sepl.sl.model.Operations;
import sepl.sl.model.Value;
import sepl.sl.model.Value.Large;
import sepl.sl.syntax.ast.Kind;
import sepl.sl.syntax.ast.Operator;

/**
 * What a variable or a field holds during a search. A datum is typed as {@code Object}, so that a model's cells serve as
 * they are. It is a {@link Value}, an {@link Unknown}, a {@link IntegerSum}, a {@link Condition} or {@link #UNDEFINED}.
 */
public final class Datum {
    private enum NoResult {
        UNDEFINED,
        BLOCKED
    }

    /** The term has no value. */
    public static final Object UNDEFINED = NoResult.UNDEFINED;

    /** In place of a datum: the result depends on an unknown, which must get a value first. */
    public static final Object BLOCKED = NoResult.BLOCKED;

    private Datum() {}

    /** The datum must be neither undefined nor an unknown. */
    public static Kind kindOf(Object datum) {
        if (datum instanceof Value value) {
            return value.kind();
        }
        if (datum instanceof IntegerSum) {
            return Kind.INT;
        }
        if (datum instanceof Condition) {
            return Kind.BOOL;
        }
        throw new IllegalArgumentException(datum + " has no kind");
    }

    /** When two data that have kinds are equal. */
    public static Condition equality(Object left, Object right) {
        if (kindOf(left) != kindOf(right) || (left instanceof Value && right instanceof Value)) {
            return Condition.of(left.equals(right));
        }
        return switch (kindOf(left)) {
            case INT -> Condition.compare(IntegerSum.ofDatum(left).minus(IntegerSum.ofDatum(right)), Operator.EQUAL);
            case BOOL -> Condition.iff(Condition.ofDatum(left), Condition.ofDatum(right));
            case LOC, NIL, ATOM -> throw new IllegalArgumentException("only integers and truths can be symbolic");
        };
    }

    public static Object onValues(Operator operator, Value a, Value b, Budget budget) {
        if (a instanceof Large || b instanceof Large) {
            budget.check();
        }
        Value result = Operations.apply(operator, a, b);
        return result == null ? UNDEFINED : result;
    }

    public static long fingerprint(long start, Object[] data) {
        long hash = start;
        for (Object datum : data) {
            Object now = Unknown.resolve(datum);
            if (now instanceof Value value) {
                hash = Fingerprint.mix(hash, value);
            } else if (now instanceof IntegerSum linear) {
                hash = linear.fingerprint(hash);
            } else {
                Object spelling = now instanceof Condition condition ? condition.expr() : now;
                hash = Fingerprint.mix(hash + 7, spelling.toString().getBytes(StandardCharsets.UTF_8));
            }
        }
        return hash;
    }
}
