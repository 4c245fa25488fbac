package sepl.block;

import java.math.BigInteger;
import sepl.document.Glyph;
import sepl.document.Notation;
import sepl.text.Limits;
import sepl.text.Spelling;

/** The integers of a run, which have no bound but {@link Limits#DIGITS}. */
public final class Integers {
    private static final int MOST_BITS_SHOWN = 1000;

    private Integers() {}

    /** Euclidean, as in SMT-LIB. The divisor must not be zero. */
    public static BigInteger quotient(BigInteger dividend, BigInteger divisor) {
        return dividend.subtract(remainder(dividend, divisor)).divide(divisor);
    }

    /** Never negative. The divisor must not be zero. */
    public static BigInteger remainder(BigInteger dividend, BigInteger divisor) {
        return dividend.mod(divisor.abs());
    }

    /** Whether arithmetic on it is so slow that a run must look at the clock each time, and not just poll. */
    public static boolean isLong(BigInteger number) {
        return number.bitLength() > Short.MAX_VALUE;
    }

    /** One that would fill the screen is shown by its size. */
    public static Notation notation(BigInteger number) {
        return Notation.word(
                Glyph.Role.CONSTANT,
                number.bitLength() > MOST_BITS_SHOWN
                        ? "(an integer of " + Spelling.count(number.bitLength(), "bit") + ")"
                        : number.toString());
    }
}
