package sepl.sl.shape.domain;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A lower and an upper bound on each node (Cousot and Cousot 1977). */
final class Intervals implements Numbers {
    static final Numbers TOP = new Intervals(new int[] {ZERO}, new long[1], new long[1]);

    private final int[] nodes;
    private final long[] above;

    /** The lower bounds, negated. */
    private final long[] below;

    private Intervals(int[] nodes, long[] above, long[] below) {
        this.nodes = nodes;
        this.above = above;
        this.below = below;
    }

    @Override
    public int[] nodes() {
        return nodes;
    }

    @Override
    public long bound(int a, int b) {
        int first = Arrays.binarySearch(nodes, a);
        int second = Arrays.binarySearch(nodes, b);
        return first < 0 || second < 0 ? UNBOUNDED : Numbers.sum(above[first], below[second]);
    }

    @Override
    public Numbers tabulated(int[] others, Bounds bounds) {
        long[] upper = new long[others.length];
        long[] lower = new long[others.length];
        for (int i = 1; i < others.length; i++) {
            upper[i] = bounds.of(others[i], ZERO);
            lower[i] = bounds.of(ZERO, others[i]);
        }
        return new Intervals(others, upper, lower);
    }

    @Override
    public @Nullable Numbers occupied(int node) {
        if (bound(node, node) < 0) {
            return null;
        }
        return tracks(node) ? this : tabulated(nodesWith(node), this::bound);
    }

    @Override
    public @Nullable Numbers constrained(int a, int b, long most) {
        if (Numbers.sum(most, bound(b, a)) < 0) {
            return null;
        }
        return tabulated(nodes, (from, to) -> {
            if (from == a && to == ZERO) {
                return Math.min(bound(a, ZERO), Numbers.sum(most, bound(b, ZERO)));
            }
            return from == ZERO && to == b
                    ? Math.min(bound(ZERO, b), Numbers.sum(most, bound(ZERO, a)))
                    : bound(from, to);
        });
    }
}
