package sepl.ownership.run;

import java.math.BigInteger;
import java.util.Iterator;
import java.util.List;
import java.util.SplittableRandom;

/** Proposes the value of each {@code _}. One that breaks its conditions is moved into their range. */
public interface Chooser {
    BigInteger next();

    /** These, and then 0. */
    static Chooser of(List<BigInteger> values) {
        return of(values, () -> BigInteger.ZERO);
    }

    static Chooser of(List<BigInteger> values, Chooser later) {
        Iterator<BigInteger> rest = values.iterator();
        return () -> rest.hasNext() ? rest.next() : later.next();
    }

    /** For a user's run: 0 often enough that {@code if _} takes both branches, and else a small integer. */
    static Chooser seeded(long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        return () -> BigInteger.valueOf(random.nextInt(3) == 0 ? 0 : random.nextInt(-9, 10));
    }
}
