package sepl.sl.shape.domain;

import static java.util.Objects.requireNonNullElse;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.Collection;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The numerical domain D of Sims (2007, Fig. 3.4). Each node stands for a set of integers, which may be empty, and a
 * bound on {@code a - b} holds of every member of the one and every member of the other. So a bound follows from two
 * others only by way of a node that surely has a member. An element never changes.
 */
public interface Numbers {
    /** The node whose one member is 0. */
    int ZERO = 0;

    /** A node of which nothing is ever known. */
    int UNKNOWN = 1;

    long UNBOUNDED = Long.MAX_VALUE;

    /** The bound on a node that has no members. Only the arguments of a union have it. */
    long VACUOUS = Long.MIN_VALUE;

    int BITS = 61;

    /** Bounds beyond this are loosened, so that sums do not overflow. */
    long LARGEST = 1L << BITS;

    /** An upper bound on each difference. */
    interface Bounds {
        long of(int a, int b);
    }

    /** The members of some nodes, each with an offset added. */
    record Source(NavigableSet<Integer> nodes, long offset) {
        static Source of(int node) {
            return new Source(Sets.of(node), 0);
        }

        static Source constant(long value) {
            return new Source(Sets.of(ZERO), value);
        }
    }

    /** The nodes of which something may be known, in order, {@link #ZERO} first. The caller must not change them. */
    int[] nodes();

    /** An upper bound on {@code a - b}. */
    long bound(int a, int b);

    /** The element of this domain that keeps as many of the bounds as it can express. */
    Numbers tabulated(int[] nodes, Bounds bounds);

    /** Given that the node has just one member. Null if it cannot have. */
    @Nullable
    Numbers occupied(int node);

    /** Given that {@code a - b <= most}, of two nodes that are occupied. Null if that cannot be. */
    @Nullable
    Numbers constrained(int a, int b, long most);

    static long sum(long first, long second) {
        if (first == VACUOUS || second == VACUOUS) {
            return VACUOUS;
        }
        return first == UNBOUNDED || second == UNBOUNDED || first + second > LARGEST
                ? UNBOUNDED
                : Math.max(first + second, -LARGEST);
    }

    static long atMost(BigInteger value) {
        if (value.bitLength() <= BITS) {
            return value.longValue();
        }
        return value.signum() > 0 ? UNBOUNDED : -LARGEST;
    }

    default boolean tracks(int node) {
        return Arrays.binarySearch(nodes(), node) >= 0;
    }

    default boolean tracksAll(Collection<Integer> some) {
        return some.stream().allMatch(this::tracks);
    }

    default int[] nodesWith(int node) {
        return tracks(node)
                ? nodes()
                : IntStream.concat(Arrays.stream(nodes()), IntStream.of(node))
                        .sorted()
                        .toArray();
    }

    /** The one integer that the node can have, if there is just one. */
    default @Nullable Long constant(int node) {
        long most = bound(node, ZERO);
        return most != UNBOUNDED && most == -bound(ZERO, node) ? most : null;
    }

    /** An element on new nodes, made of the old. This is the thesis's top, copy and merge at once. */
    default Numbers gathered(NavigableMap<Integer, Source> sources) {
        int[] fresh = IntStream.concat(
                        IntStream.of(ZERO), sources.keySet().stream().mapToInt(node -> node))
                .toArray();
        int[][] members = new int[fresh[fresh.length - 1] + 1][];
        long[] offsets = new long[members.length];
        members[ZERO] = new int[] {ZERO};
        sources.forEach((node, source) -> {
            members[node] = source.nodes.stream().mapToInt(old -> old).toArray();
            offsets[node] = source.offset;
        });
        return tabulated(fresh, (a, b) -> {
            long most = VACUOUS;
            for (int first : members[a]) {
                for (int second : members[b]) {
                    most = Math.max(most, bound(first, second));
                }
            }
            return sum(most, offsets[a] - offsets[b]);
        });
    }

    /** With one more node, which has some of the members of another. */
    default Numbers copied(int from, int to) {
        if (!tracks(from)) {
            return this;
        }
        return tabulated(nodesWith(to), (a, b) -> bound(a == to ? from : a, b == to ? from : b));
    }

    /** Given that two nodes have the same members. What was known of the second is now known of the first. */
    default Numbers identified(int kept, int dropped) {
        if (!tracks(dropped)) {
            return this;
        }
        return tabulated(nodesWith(kept), (a, b) -> {
            int otherA = a == kept ? dropped : a;
            int otherB = b == kept ? dropped : b;
            return Math.min(Math.min(bound(a, b), bound(otherA, otherB)), Math.min(bound(a, otherB), bound(otherA, b)));
        });
    }

    /** Both at once, with the other's nodes moved up by {@code shift}, beyond all of these. */
    default Numbers beside(Numbers other, int shift) {
        int[] all = IntStream.concat(
                        Arrays.stream(nodes()),
                        Arrays.stream(other.nodes()).skip(1).map(node -> node + shift))
                .toArray();
        return tabulated(all, (a, b) -> Math.min(bound(a, b), other.bound(theirs(a, shift), theirs(b, shift))));
    }

    private int theirs(int node, int shift) {
        if (node == ZERO) {
            return ZERO;
        }
        return tracks(node) ? UNKNOWN : node - shift;
    }

    default Numbers union(Numbers other) {
        return tabulated(nodes(), (a, b) -> {
            long most = Math.max(bound(a, b), other.bound(a, b));
            return most == VACUOUS ? UNBOUNDED : most;
        });
    }

    /** A bound that has grown goes up to the next threshold, or away, unless it is on a node that is spared. */
    default Numbers widened(Numbers next, NavigableSet<Long> thresholds, Set<Integer> spared) {
        Numbers both = union(next);
        return tabulated(nodes(), (a, b) -> {
            long most = both.bound(a, b);
            if (bound(a, b) == VACUOUS || most <= bound(a, b) || spared.contains(a) || spared.contains(b)) {
                return most;
            }
            if (a == ZERO || b == ZERO) {
                return requireNonNullElse(thresholds.ceiling(most), UNBOUNDED);
            }
            return most <= 0 ? 0 : UNBOUNDED;
        });
    }

    /** Only a missing bound is taken from the next element, so a descending chain ends. */
    default Numbers narrowed(Numbers next) {
        return tabulated(nodes(), (a, b) -> {
            long better = next.bound(a, b);
            return bound(a, b) == UNBOUNDED && better != VACUOUS ? better : bound(a, b);
        });
    }

    default boolean includes(Numbers other) {
        for (int a : nodes()) {
            for (int b : nodes()) {
                if (other.bound(a, b) > bound(a, b)) {
                    return false;
                }
            }
        }
        return true;
    }
}
