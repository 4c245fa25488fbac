package sepl.sl.eval.arithmetic;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import sepl.sl.model.Fingerprint;
import sepl.sl.model.Value;
import sepl.smt.Expr;

/** A sum of multiples of integer unknowns, oldest first, and a constant. */
public final class IntegerSum {
    private static final Unknown[] NO_UNKNOWNS = {};
    private static final BigInteger[] NO_COEFFICIENTS = {};

    private final Unknown[] unknowns;
    private final BigInteger[] coefficients;
    private final BigInteger constant;

    private IntegerSum(Unknown[] unknowns, BigInteger[] coefficients, BigInteger constant) {
        this.unknowns = unknowns;
        this.coefficients = coefficients;
        this.constant = constant;
    }

    public static IntegerSum of(BigInteger constant) {
        return new IntegerSum(NO_UNKNOWNS, NO_COEFFICIENTS, constant);
    }

    public static IntegerSum of(Unknown unknown) {
        return new IntegerSum(new Unknown[] {unknown}, new BigInteger[] {BigInteger.ONE}, BigInteger.ZERO);
    }

    /** The datum must be an integer. */
    public static IntegerSum ofDatum(Object datum) {
        return datum instanceof IntegerSum linear ? linear : of(((Value) datum).integer());
    }

    /** A value if no unknown is left, and this sum otherwise. */
    public Object datum() {
        return unknowns.length == 0 ? Value.of(constant) : this;
    }

    public int size() {
        return unknowns.length;
    }

    public Unknown unknown(int index) {
        return unknowns[index];
    }

    public BigInteger coefficient(int index) {
        return coefficients[index];
    }

    BigInteger coefficientOf(Unknown unknown) {
        int index = Arrays.asList(unknowns).indexOf(unknown);
        return index < 0 ? BigInteger.ZERO : coefficients[index];
    }

    public BigInteger constant() {
        return constant;
    }

    IntegerSum plus(long number) {
        return new IntegerSum(unknowns, coefficients, constant.add(BigInteger.valueOf(number)));
    }

    public IntegerSum plus(IntegerSum other) {
        Unknown[] merged = new Unknown[size() + other.size()];
        BigInteger[] sums = new BigInteger[merged.length];
        int count = 0;
        int i = 0;
        int j = 0;
        while (i < size() || j < other.size()) {
            int order = Long.compare(idAt(i), other.idAt(j));
            merged[count] = order <= 0 ? unknowns[i] : other.unknowns[j];
            BigInteger mine = order <= 0 ? coefficients[i++] : BigInteger.ZERO;
            sums[count] = order >= 0 ? mine.add(other.coefficients[j++]) : mine;
            count += Math.abs(sums[count].signum());
        }
        return new IntegerSum(Arrays.copyOf(merged, count), Arrays.copyOf(sums, count), constant.add(other.constant));
    }

    /** Past the end stands a number that is later than all. */
    private long idAt(int index) {
        return index < size() ? unknowns[index].id : Long.MAX_VALUE;
    }

    public IntegerSum minus(IntegerSum other) {
        return plus(other.negated());
    }

    IntegerSum negated() {
        return times(BigInteger.ONE.negate());
    }

    public IntegerSum times(BigInteger factor) {
        if (factor.signum() == 0) {
            return of(factor);
        }
        BigInteger[] products = new BigInteger[size()];
        for (int i = 0; i < products.length; i++) {
            products[i] = coefficients[i].multiply(factor);
        }
        return new IntegerSum(unknowns, products, constant.multiply(factor));
    }

    /** The greatest common divisor of the coefficients. */
    BigInteger divisor() {
        BigInteger divisor = BigInteger.ZERO;
        for (BigInteger coefficient : coefficients) {
            divisor = divisor.gcd(coefficient);
        }
        return divisor;
    }

    /** Divides by a common divisor of the coefficients. The constant is rounded up. */
    IntegerSum dividedBy(BigInteger divisor) {
        BigInteger[] quotients = new BigInteger[size()];
        for (int i = 0; i < quotients.length; i++) {
            quotients[i] = coefficients[i].divide(divisor);
        }
        return new IntegerSum(
                unknowns,
                quotients,
                constant.add(constant.negate().mod(divisor)).divide(divisor));
    }

    /** The value of an unknown whose coefficient is 1 or -1 that makes this sum zero. */
    public IntegerSum solvedFor(int index) {
        return of(unknowns[index]).minus(times(coefficients[index]));
    }

    IntegerSum resolved() {
        return replaced(unknown -> unknown.binding);
    }

    /** Puts in, again and again, the datum that {@code bindings} gives for each unknown that has one. */
    public IntegerSum replaced(Function<Unknown, @Nullable Object> bindings) {
        IntegerSum result = this;
        int i = 0;
        while (i < result.size()) {
            Object bound = bindings.apply(result.unknowns[i]);
            if (bound == null) {
                i++;
            } else {
                result =
                        result.plus(ofDatum(bound).minus(of(result.unknowns[i])).times(result.coefficients[i]));
                i = 0;
            }
        }
        return result;
    }

    void addUnknownsTo(Set<Unknown> all) {
        Collections.addAll(all, unknowns);
    }

    long fingerprint(long hash) {
        long result = Fingerprint.mix(hash + 6, constant.toByteArray());
        for (int i = 0; i < size(); i++) {
            result = Fingerprint.mix(Fingerprint.mix(result, unknowns[i].id), coefficients[i].toByteArray());
        }
        return result;
    }

    Expr expr() {
        List<Expr> parts = new ArrayList<>(List.of(Expr.number(constant)));
        for (int i = 0; i < size(); i++) {
            parts.add(Expr.apply("*", Expr.number(coefficients[i]), unknowns[i].symbol()));
        }
        return Expr.sum(parts);
    }
}
