package sepl.sl.simplify;

import static java.util.Objects.requireNonNull;

import java.math.BigInteger;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import sepl.sl.syntax.ast.Formula.Comparison;
import sepl.sl.syntax.ast.Operator;
import sepl.sl.syntax.ast.Term;
import sepl.sl.syntax.ast.Term.Binary;
import sepl.sl.syntax.ast.Term.Minus;
import sepl.sl.syntax.ast.Term.Numeral;
import sepl.sl.syntax.ast.Term.Variable;
import sepl.smt.LinearSum;

/** An integer term as a sum of multiples of variables and of terms that are not linear, and a constant. */
record Sum(Map<Term, BigInteger> factors, BigInteger constant) implements LinearSum<Term, Sum> {
    @Override
    public Sum with(Map<Term, BigInteger> others, BigInteger number) {
        return new Sum(others, number);
    }

    static Sum of(Term term) {
        if (term instanceof Numeral numeral) {
            return new Sum(Map.of(), numeral.value());
        }
        if (term instanceof Minus minus) {
            return of(minus.operand()).negated();
        }
        Sum linear = term instanceof Binary binary ? linear(binary) : null;
        return linear == null ? new Sum(Map.of(term, BigInteger.ONE), BigInteger.ZERO) : linear;
    }

    private static @Nullable Sum linear(Binary binary) {
        return switch (binary.operator()) {
            case PLUS -> of(binary.left()).plus(of(binary.right()));
            case MINUS -> of(binary.left()).minus(of(binary.right()));
            case TIMES -> product(of(binary.left()), of(binary.right()));
            case DIVIDE, REMAINDER, OR, AND, EQUAL, UNEQUAL, LESS, AT_MOST, GREATER, AT_LEAST -> null;
        };
    }

    private static @Nullable Sum product(Sum left, Sum right) {
        if (left.isConstant()) {
            return right.times(left.constant);
        }
        return right.isConstant() ? left.times(right.constant) : null;
    }

    /** {@code left - right}. */
    static Sum difference(Comparison comparison) {
        return of(comparison.left()).minus(of(comparison.right()));
    }

    /** A sum that is at most zero exactly when this comparison of integers holds. It must be an order. */
    static Sum atMostZero(Comparison order) {
        Sum difference = difference(order);
        return switch (order.operator()) {
            case LESS -> difference.plus(1);
            case GREATER -> difference.negated().plus(1);
            case AT_LEAST -> difference.negated();
            case AT_MOST -> difference;
            case EQUAL, UNEQUAL, OR, AND, PLUS, MINUS, TIMES, DIVIDE, REMAINDER ->
                throw new IllegalArgumentException(order.operator() + " is not an order");
        };
    }

    boolean isConstant() {
        return factors.isEmpty();
    }

    /** Whether the variable has a coefficient of 1 or -1, and stands nowhere else in the sum. */
    boolean isUnitIn(String variable) {
        return factor(new Variable(variable)).abs().equals(BigInteger.ONE)
                && factors.keySet().stream()
                                .filter(term -> term.mentions(variable))
                                .count()
                        == 1;
    }

    Sum plus(long number) {
        return new Sum(factors, constant.add(BigInteger.valueOf(number)));
    }

    BigInteger divisor() {
        return factors.values().stream().reduce(BigInteger.ZERO, BigInteger::gcd);
    }

    /** Divided by its {@link #divisor}, with the constant rounded up: at most zero exactly when this is. */
    Sum tightened() {
        BigInteger divisor = divisor();
        return isConstant()
                ? this
                : map(number -> number.add(number.negate().mod(divisor)).divide(divisor));
    }

    /** The multiples with a positive coefficient, without the constant. */
    Sum positivePart() {
        return new Sum(map(number -> number.max(BigInteger.ZERO)).factors, BigInteger.ZERO);
    }

    /** The value of a variable in which the sum {@link #isUnitIn}, that makes the sum zero. */
    Sum solvedFor(String variable) {
        Term term = new Variable(variable);
        return of(term).minus(times(factor(term)));
    }

    /** Written as a person would: what is added first, then what is subtracted. */
    Term term() {
        Term result = null;
        boolean constantFirst = constant.signum() > 0 && positivePart().isConstant();
        if (constantFirst || isConstant()) {
            result = new Numeral(constant);
        }
        for (int sign : new int[] {1, -1}) {
            for (Map.Entry<Term, BigInteger> entry : factors.entrySet()) {
                if (entry.getValue().signum() == sign) {
                    BigInteger factor = entry.getValue().abs();
                    Term multiple = factor.equals(BigInteger.ONE)
                            ? entry.getKey()
                            : new Binary(Operator.TIMES, new Numeral(factor), entry.getKey());
                    result = attach(result, sign, multiple);
                }
            }
        }
        return constantFirst || isConstant() || constant.signum() == 0
                ? requireNonNull(result)
                : attach(result, constant.signum(), new Numeral(constant.abs()));
    }

    private static Term attach(@Nullable Term start, int sign, Term next) {
        if (start == null) {
            return sign > 0 ? next : new Minus(next);
        }
        return new Binary(sign > 0 ? Operator.PLUS : Operator.MINUS, start, next);
    }
}
