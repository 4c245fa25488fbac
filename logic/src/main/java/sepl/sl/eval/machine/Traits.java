package sepl.sl.eval.machine;

import java.util.List;

/**
 * What is known of a goal before it runs.
 *
 * @param pure its truth does not depend on the heap
 * @param upward it stays true when cells are added
 * @param threadable it can find its own cells in a larger heap, without trying every subset
 * @param generative it can build the heaps of which it holds
 * @param recursive it unfolds a recursion somewhere
 * @param cells every heap of which it holds has at least this many cells
 */
public record Traits(
        boolean pure, boolean upward, boolean threadable, boolean generative, boolean recursive, int cells) {
    /** What is assumed of a recursion before its body has been looked at. */
    static final Traits HOPED = new Traits(true, true, true, true, true, 0);

    public static final Traits PURE = new Traits(true, true, true, false, false, 0);
    public static final Traits ANY_HEAP = new Traits(false, true, true, false, false, 0);

    /** A goal that must be handed its whole heap. */
    public static Traits opaque(List<Goal> parts) {
        return new Traits(false, false, false, false, any(parts, Traits::recursive), 0);
    }

    public static Traits exactly(int cells) {
        return new Traits(false, false, true, true, false, cells);
    }

    public static boolean all(List<Goal> goals, java.util.function.Predicate<Traits> test) {
        return !any(goals, test.negate());
    }

    public static boolean any(List<Goal> goals, java.util.function.Predicate<Traits> test) {
        for (Goal goal : goals) {
            if (test.test(goal.traits)) {
                return true;
            }
        }
        return false;
    }

    /** What holds of this and also of an earlier estimate, with the larger of their counts. */
    public Traits meet(Traits other) {
        return new Traits(
                pure && other.pure,
                upward && other.upward,
                threadable && other.threadable,
                generative && other.generative,
                recursive || other.recursive,
                Math.max(cells, other.cells));
    }

    public Traits withCells(int count) {
        return new Traits(pure, upward, threadable, generative, recursive, count);
    }

    public boolean hasSameFlags(Traits other) {
        return pure == other.pure
                && upward == other.upward
                && threadable == other.threadable
                && generative == other.generative;
    }
}
