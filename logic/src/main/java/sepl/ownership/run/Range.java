package sepl.ownership.run;

import java.math.BigInteger;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import sepl.ownership.syntax.Operator;

/** The integers that meet the conditions on a {@code _}. */
final class Range {
    private final Set<BigInteger> excluded = new HashSet<>();
    private @Nullable BigInteger least;
    private @Nullable BigInteger greatest;

    void narrow(Operator comparison, BigInteger limit) {
        if (comparison == Operator.UNEQUAL) {
            excluded.add(limit);
            return;
        }
        BigInteger below = limit.subtract(BigInteger.ONE);
        BigInteger above = limit.add(BigInteger.ONE);
        boolean reaches = comparison.holds(limit, limit);
        if (!comparison.holds(below, limit)) {
            BigInteger bound = reaches ? limit : above;
            least = least == null ? bound : least.max(bound);
        }
        if (!comparison.holds(above, limit)) {
            BigInteger bound = reaches ? limit : below;
            greatest = greatest == null ? bound : greatest.min(bound);
        }
    }

    private boolean spans(BigInteger value) {
        return (least == null || least.compareTo(value) <= 0) && (greatest == null || value.compareTo(greatest) <= 0);
    }

    /** The wish itself if it is allowed, or else one that is as far from an end as the wish is from 0. Null if none is. */
    @Nullable
    BigInteger fit(BigInteger wish) {
        BigInteger start = wish;
        if (!spans(wish)) {
            BigInteger offset = wish.abs();
            if (least != null && greatest != null) {
                offset = offset.mod(greatest.subtract(least).add(BigInteger.ONE).max(BigInteger.ONE));
            }
            start = least != null
                    ? least.add(offset)
                    : Objects.requireNonNull(greatest).subtract(offset);
        }
        for (int distance = 0; distance <= excluded.size(); distance++) {
            for (int signed : new int[] {distance, -distance}) {
                BigInteger value = start.add(BigInteger.valueOf(signed));
                if (spans(value) && !excluded.contains(value)) {
                    return value;
                }
            }
        }
        return null;
    }
}
