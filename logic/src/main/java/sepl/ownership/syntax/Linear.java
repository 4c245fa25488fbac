package sepl.ownership.syntax;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import sepl.smt.Expr;
import sepl.smt.LinearSum;

/** A sum of multiples of terms, and a constant. Whatever is not linear counts as one term. */
public record Linear(Map<Expr, BigInteger> factors, BigInteger constant) implements LinearSum<Expr, Linear> {
    @Override
    public Linear with(Map<Expr, BigInteger> others, BigInteger number) {
        return new Linear(others, number);
    }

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

    public Linear plus(BigInteger number) {
        return new Linear(factors, constant.add(number));
    }

    /** Divided by the greatest divisor of all its numbers. */
    public Linear reduced() {
        BigInteger divisor = factors.values().stream().reduce(constant.abs(), BigInteger::gcd);
        return divisor.signum() == 0 ? this : map(number -> number.divide(divisor));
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
