package sepl.sl.eval;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the bounds of each attempt, so that no endless branch can hide a short proof.
 *
 * <p>The depth grows quickly while attempts run to their end. When one runs out of fuel, the next has more fuel and
 * a depth halfway back. The two strategies take turns, where the choice between them matters.
 */
final class Schedule {
    private static final int FIRST_DEPTH = 64;
    private static final int GROWTH = 8;
    private static final long FIRST_FUEL = 200_000;
    private static final int MOST_ADDED_CELLS = 5;
    private static final long MOST_FUEL_FOR_A_WAND = 3_000_000;
    private static final int BYTES_PER_UNFOLDING = 2048;

    /** The progress of one strategy. */
    private static final class Course {
        final Bounds.Strategy strategy;
        int depth = FIRST_DEPTH;
        int tooShallow;
        int tooCostly = Integer.MAX_VALUE;
        int addedCells = 1;
        long fuel = FIRST_FUEL;
        boolean exhausted;

        Course(Bounds.Strategy strategy) {
            this.strategy = strategy;
        }
    }

    private final int deepest = (int) Math.min(1 << 28, Runtime.getRuntime().maxMemory() / BYTES_PER_UNFOLDING);
    private final Deque<Course> courses = new ArrayDeque<>(List.of(new Course(Bounds.Strategy.UNFOLD)));
    private final Set<Bounds.Doubt> doubts = EnumSet.noneOf(Bounds.Doubt.class);
    private boolean bothStrategies;
    private int depthReached;

    /** Null when no further attempt could settle the question. */
    @Nullable
    Bounds next() {
        Course course = courses.peek();
        return course == null ? null : new Bounds(course.depth, course.addedCells, course.strategy, course.fuel);
    }

    /** Takes note of an attempt that did not settle the question. */
    void report(Bounds bounds, boolean ranToItsEnd) {
        doubts.addAll(bounds.doubts);
        Course course = courses.remove();
        if (bounds.strategyMattered() && !bothStrategies) {
            bothStrategies = true;
            courses.add(new Course(Bounds.Strategy.LABEL));
        }
        if (ranToItsEnd) {
            widen(course, bounds);
        } else {
            refuel(course, bounds);
        }
        if (!course.exhausted) {
            courses.add(course);
        }
    }

    private void widen(Course course, Bounds bounds) {
        boolean deeper = bounds.doubts.contains(Bounds.Doubt.DEPTH) && course.depth < deepest;
        boolean wider = bounds.doubts.contains(Bounds.Doubt.WAND) && course.addedCells < MOST_ADDED_CELLS;
        course.exhausted = !deeper && !wider;
        course.fuel = Math.max(course.fuel, 2 * bounds.spent());
        course.addedCells += wider ? 1 : 0;
        depthReached = Math.max(depthReached, course.depth);
        if (deeper) {
            course.tooShallow = course.depth;
            int grown = (int) Math.min(deepest, (long) GROWTH * course.depth);
            course.depth = course.tooCostly == Integer.MAX_VALUE ? grown : halfway(course);
            course.fuel = Math.max(course.fuel, 2 * bounds.spent() * course.depth / course.tooShallow);
        }
    }

    private static void refuel(Course course, Bounds bounds) {
        course.fuel *= 2;
        if (bounds.doubts.contains(Bounds.Doubt.DEPTH)) {
            course.tooCostly = course.depth;
            course.depth = halfway(course);
        } else {
            course.exhausted = bounds.doubts.contains(Bounds.Doubt.WAND) && course.fuel > MOST_FUEL_FOR_A_WAND;
        }
    }

    private static int halfway(Course course) {
        if (course.tooCostly <= course.tooShallow + 1) {
            course.tooCostly = 2 * course.tooShallow + 2;
            return course.tooShallow + 1;
        }
        return (course.tooShallow + course.tooCostly) / 2;
    }

    Set<Bounds.Doubt> doubts() {
        return doubts;
    }

    int depthReached() {
        return depthReached;
    }
}
