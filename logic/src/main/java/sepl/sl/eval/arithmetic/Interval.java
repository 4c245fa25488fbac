package sepl.sl.eval.arithmetic;

import java.math.BigInteger;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The integers between two bounds. A missing bound is infinite. */
public record Interval(@Nullable BigInteger low, @Nullable BigInteger high) {
    static final Interval ALL = new Interval(null, null);

    /** Keeps the values of {@code n} for which {@code sum <= 0}, where the sum is {@code n + c} or {@code c - n}. */
    public Interval narrowed(IntegerSum sum) {
        if (sum.coefficient(0).signum() > 0) {
            BigInteger bound = sum.constant().negate();
            return new Interval(low, high == null ? bound : high.min(bound));
        }
        return new Interval(low == null ? sum.constant() : low.max(sum.constant()), high);
    }

    public boolean isEmpty() {
        return low != null && high != null && low.compareTo(high) > 0;
    }

    public @Nullable BigInteger onlyValue() {
        return low != null && low.equals(high) ? low : null;
    }

    /** Whether it has a value that is none of these. */
    boolean escapes(Set<BigInteger> excluded) {
        if (low == null || high == null) {
            return true;
        }
        BigInteger value = low;
        while (excluded.contains(value)) {
            value = value.add(BigInteger.ONE);
        }
        return value.compareTo(high) <= 0;
    }
}
