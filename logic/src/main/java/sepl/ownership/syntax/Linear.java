package sepl.ownership.syntax;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import sepl.smt.Expr;

/** A sum of multiples of terms, and a constant. Whatever is not linear counts as one term. */
public record Linear(Map<Expr, BigInteger> factors, BigInteger constant) {
    public static Linear of(Expr term) {
        List<Expr> parts = term.arguments();
        if (term.isNumber()) {
            return new Linear(Map.of(), term.integer());
        }
        if (term.head().equals("+")) {
            return parts.stream().map(Linear::of).reduce(Linear::plus).orElseThrow();
        }
        if (term.head().equals("-")) {
            Linear first = of(parts.get(0));
            return parts.size() == 1
                    ? first.negated()
                    : parts.stream().skip(1).map(Linear::of).reduce(first, Linear::minus);
        }
        if (term.head().equals("*") && parts.size() == 2 && parts.get(0).isNumber()) {
            return of(parts.get(1)).times(parts.get(0).integer());
        }
        return new Linear(Map.of(term, BigInteger.ONE), BigInteger.ZERO);
    }

    public BigInteger factor(Expr term) {
        return factors.getOrDefault(term, BigInteger.ZERO);
    }

    public Linear plus(Linear other) {
        Map<Expr, BigInteger> sum = new LinkedHashMap<>(factors);
        other.factors.forEach((term, factor) -> sum.merge(term, factor, BigInteger::add));
        sum.values().removeIf(factor -> factor.signum() == 0);
        return new Linear(sum, constant.add(other.constant));
    }

    public Linear plus(BigInteger number) {
        return new Linear(factors, constant.add(number));
    }

    public Linear minus(Linear other) {
        return plus(other.negated());
    }

    public Linear negated() {
        return times(BigInteger.ONE.negate());
    }

    public Linear times(BigInteger number) {
        return number.signum() == 0 ? new Linear(Map.of(), BigInteger.ZERO) : each(number::multiply);
    }

    /** Divided by the greatest divisor of all its numbers. */
    public Linear reduced() {
        BigInteger divisor = factors.values().stream().reduce(constant.abs(), BigInteger::gcd);
        return divisor.signum() == 0 ? this : each(number -> number.divide(divisor));
    }

    private Linear each(UnaryOperator<BigInteger> change) {
        Map<Expr, BigInteger> changed = new LinkedHashMap<>(factors);
        changed.replaceAll((term, factor) -> change.apply(factor));
        return new Linear(changed, change.apply(constant));
    }

    public BigInteger value(Function<Expr, BigInteger> values) {
        return factors.entrySet().stream()
                .map(entry -> entry.getValue().multiply(values.apply(entry.getKey())))
                .reduce(constant, BigInteger::add);
    }

    public Expr expr() {
        List<Expr> parts = new ArrayList<>();
        factors.forEach((term, factor) ->
                parts.add(factor.equals(BigInteger.ONE) ? term : Expr.apply("*", Expr.number(factor), term)));
        if (constant.signum() != 0) {
            parts.add(Expr.number(constant));
        }
        return Expr.sum(parts);
    }
}
