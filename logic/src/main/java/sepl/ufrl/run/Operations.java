package sepl.ufrl.run;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import sepl.block.Integers;
import sepl.text.Limits;
import sepl.text.Refusal;
import sepl.ufrl.run.Value.Constant;
import sepl.ufrl.run.Value.Entries;
import sepl.ufrl.run.Value.Int;
import sepl.ufrl.run.Value.Items;
import sepl.ufrl.run.Value.Locations;
import sepl.ufrl.syntax.Op;

/** The operations that need the values of all their operands. The result is null where there is none. */
final class Operations {
    private static final int LONG_COLLECTION = 10_000;

    private Operations() {}

    static @Nullable Value apply(Op op, List<Value> values) {
        return switch (op) {
            case TRUE, FALSE -> Value.of(op == Op.TRUE);
            case NULL -> Constant.NULL;
            case NOT -> Value.of(values.get(0) == Constant.FALSE);
            case EQUAL, IFF -> Value.of(values.get(0).equals(values.get(1)));
            case UNEQUAL -> Value.of(!values.get(0).equals(values.get(1)));
            case NEGATE -> new Int(integer(values.get(0)).negate());
            case LESS, AT_MOST, GREATER, AT_LEAST, PLUS, MINUS, TIMES, DIVIDE, REMAINDER ->
                arithmetic(op, integer(values.get(0)), integer(values.get(1)));
            case EMPTY, UNION, DIFFERENCE, INTERSECTION, SUBSET, DISJOINT -> regions(op, values);
            case SEQUENCE -> new Items(values);
            case EMPTY_MAP -> new Entries(Map.of());
            case MEMBER -> Value.of(elements(values.get(1)).contains(values.get(0)));
            case SIZE -> Value.of(elements(values.get(0)).size());
            case CONCAT, INDEX, TAKE, DROP, UPDATE, REMOVE ->
                values.get(0) instanceof Entries map
                        ? map(op, map.entries(), values)
                        : sequence(op, ((Items) values.get(0)).items(), values);
            default -> null;
        };
    }

    /** Whether one operation on these takes so long that polling the budget is not enough. */
    static boolean areSlow(List<Value> operands) {
        for (Value operand : operands) {
            if (operand instanceof Int number
                    ? Integers.isLong(number.value())
                    : (operand instanceof Items || operand instanceof Entries)
                            && elements(operand).size() > LONG_COLLECTION) {
                return true;
            }
        }
        return false;
    }

    static BigInteger integer(Value value) {
        return ((Int) value).value();
    }

    static Collection<Value> elements(Value collection) {
        return collection instanceof Entries map ? map.entries().keySet() : ((Items) collection).items();
    }

    private static @Nullable Value arithmetic(Op op, BigInteger left, BigInteger right) {
        if (op == Op.TIMES && left.bitLength() + right.bitLength() > Limits.BITS) {
            throw Limits.tooManyDigits(null);
        }
        return switch (op) {
            case LESS -> Value.of(left.compareTo(right) < 0);
            case AT_MOST -> Value.of(left.compareTo(right) <= 0);
            case GREATER -> Value.of(left.compareTo(right) > 0);
            case AT_LEAST -> Value.of(left.compareTo(right) >= 0);
            case PLUS -> new Int(left.add(right));
            case MINUS -> new Int(left.subtract(right));
            case TIMES -> new Int(left.multiply(right));
            case DIVIDE -> right.signum() == 0 ? null : new Int(Integers.quotient(left, right));
            default -> right.signum() == 0 ? null : new Int(Integers.remainder(left, right));
        };
    }

    private static Value regions(Op op, List<Value> values) {
        BitSet result = new BitSet();
        for (int i = 0; i < values.size(); i++) {
            BitSet operand = ((Locations) values.get(i)).set();
            if (i == 0 || op == Op.UNION) {
                result.or(operand);
            } else if (op == Op.DIFFERENCE || op == Op.SUBSET) {
                result.andNot(operand);
            } else {
                result.and(operand);
            }
        }
        return op == Op.SUBSET || op == Op.DISJOINT ? Value.of(result.isEmpty()) : new Locations(result);
    }

    private static @Nullable Value sequence(Op op, List<Value> items, List<Value> values) {
        if (op == Op.CONCAT) {
            List<Value> more = ((Items) values.get(1)).items();
            if (items.size() + more.size() > Limits.CELLS) {
                throw new Refusal("a sequence is past the limit of 10 million elements", null);
            }
            List<Value> joined = new ArrayList<>(items);
            joined.addAll(more);
            return new Items(joined);
        }
        BigInteger index = integer(values.get(1));
        int last = op == Op.TAKE || op == Op.DROP ? items.size() : items.size() - 1;
        if (index.signum() < 0 || index.compareTo(BigInteger.valueOf(last)) > 0) {
            return null;
        }
        int at = index.intValue();
        if (op == Op.UPDATE) {
            List<Value> changed = new ArrayList<>(items);
            changed.set(at, values.get(2));
            return new Items(changed);
        }
        return op == Op.INDEX
                ? items.get(at)
                : new Items(op == Op.TAKE ? items.subList(0, at) : items.subList(at, items.size()));
    }

    private static @Nullable Value map(Op op, Map<Value, Value> entries, List<Value> values) {
        if (op == Op.INDEX) {
            return entries.get(values.get(1));
        }
        Map<Value, Value> changed = new LinkedHashMap<>(entries);
        if (op == Op.UPDATE) {
            changed.put(values.get(1), values.get(2));
        } else {
            changed.remove(values.get(1));
        }
        return new Entries(changed);
    }
}
