package sepl.smt;

import java.math.BigInteger;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.UnaryOperator;

/**
 * The arithmetic of a sum of multiples and a constant. No factor is zero.
 *
 * @param <T> what there are multiples of
 * @param <S> the kind of sum itself
 */
public interface LinearSum<T, S extends LinearSum<T, S>> {
    Map<T, BigInteger> factors();

    BigInteger constant();

    /** Another sum of this kind. */
    S with(Map<T, BigInteger> factors, BigInteger constant);

    default BigInteger factor(T term) {
        return factors().getOrDefault(term, BigInteger.ZERO);
    }

    default S plus(S other) {
        Map<T, BigInteger> all = new LinkedHashMap<>(factors());
        other.factors().forEach((term, factor) -> all.merge(term, factor, BigInteger::add));
        all.values().removeIf(factor -> factor.signum() == 0);
        return with(all, constant().add(other.constant()));
    }

    default S minus(S other) {
        return plus(other.negated());
    }

    default S negated() {
        return map(BigInteger::negate);
    }

    default S times(BigInteger factor) {
        return map(factor::multiply);
    }

    /** Changes each factor, and the constant. */
    default S map(UnaryOperator<BigInteger> change) {
        Map<T, BigInteger> all = new LinkedHashMap<>(factors());
        all.replaceAll((term, factor) -> change.apply(factor));
        all.values().removeIf(factor -> factor.signum() == 0);
        return with(all, change.apply(constant()));
    }
}
