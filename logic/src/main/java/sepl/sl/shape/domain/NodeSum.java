package sepl.sl.shape.domain;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;
import sepl.smt.LinearSum;

/** A sum of multiples of nodes that each hold one integer, and a constant. */
public record NodeSum(NavigableMap<Integer, BigInteger> factors, BigInteger constant)
        implements LinearSum<Integer, NodeSum> {
    @Override
    public NodeSum with(Map<Integer, BigInteger> others, BigInteger number) {
        return new NodeSum(new TreeMap<>(others), number);
    }

    public static NodeSum of(BigInteger constant) {
        return new NodeSum(Collections.emptyNavigableMap(), constant);
    }

    public static NodeSum constant(long value) {
        return of(BigInteger.valueOf(value));
    }

    public static NodeSum node(int node) {
        return new NodeSum(new TreeMap<>(Map.of(node, BigInteger.ONE)), BigInteger.ZERO);
    }

    public NodeSum renamed(IntUnaryOperator name) {
        NodeSum sum = of(constant);
        for (Map.Entry<Integer, BigInteger> term : factors.entrySet()) {
            sum = sum.plus(node(name.applyAsInt(term.getKey())).times(term.getValue()));
        }
        return sum;
    }

    /** An upper bound, or null. It is the better of taking each node alone and of taking one difference whole. */
    public @Nullable BigInteger most(Numbers numbers) {
        BigInteger best = mostAlone(numbers);
        for (int a : factors.keySet()) {
            for (int b : factors.keySet()) {
                BigInteger shared = factor(a).min(factor(b).negate());
                if (shared.signum() > 0 && numbers.bound(a, b) != Numbers.UNBOUNDED) {
                    BigInteger rest =
                            minus(node(a).minus(node(b)).times(shared)).mostAlone(numbers);
                    if (rest != null) {
                        BigInteger most = rest.add(shared.multiply(BigInteger.valueOf(numbers.bound(a, b))));
                        best = best == null ? most : best.min(most);
                    }
                }
            }
        }
        return best;
    }

    public @Nullable BigInteger least(Numbers numbers) {
        BigInteger most = negated().most(numbers);
        return most == null ? null : most.negate();
    }

    private @Nullable BigInteger mostAlone(Numbers numbers) {
        BigInteger sum = constant;
        for (int node : factors.keySet()) {
            long bound =
                    factor(node).signum() > 0 ? numbers.bound(node, Numbers.ZERO) : numbers.bound(Numbers.ZERO, node);
            if (bound == Numbers.UNBOUNDED) {
                return null;
            }
            sum = sum.add(factor(node).abs().multiply(BigInteger.valueOf(bound)));
        }
        return sum;
    }

    /** The numbers, given that this is at most zero. Null if it cannot be. */
    @Nullable
    Numbers atMostZero(Numbers given) {
        BigInteger least = least(given);
        Numbers numbers = least != null && least.signum() > 0 ? null : given;
        List<Integer> ends = new ArrayList<>(factors.keySet());
        ends.add(Numbers.ZERO);
        for (int a : ends) {
            for (int b : ends) {
                if (numbers != null
                        && a != b
                        && factor(a).signum() >= 0
                        && factor(b).signum() <= 0) {
                    numbers = bounding(a, b, numbers);
                }
            }
        }
        return numbers;
    }

    /** From {@code k (a - b) + rest <= 0} follows {@code a - b <= -rest / k}. */
    private @Nullable Numbers bounding(int a, int b, Numbers numbers) {
        BigInteger k = a == Numbers.ZERO ? factor(b).negate() : factor(a);
        if (b != Numbers.ZERO) {
            k = k.min(factor(b).negate());
        }
        NodeSum difference =
                (a == Numbers.ZERO ? constant(0) : node(a)).minus(b == Numbers.ZERO ? constant(0) : node(b));
        BigInteger most = difference.times(k).minus(this).most(numbers);
        if (most == null) {
            return numbers;
        }
        return numbers.constrained(
                a, b, Numbers.atMost(most.subtract(most.mod(k)).divide(k)));
    }
}
