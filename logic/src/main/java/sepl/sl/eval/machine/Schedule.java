package sepl.sl.eval.machine;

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
public final class Schedule {
    private static final int FIRST_DEPTH = 64;
    private static final int GROWTH = 8;
    private static final long FIRST_FUEL = 200_000;
    private static final int MOST_ADDED_CELLS = 5;
    private static final long MOST_FUEL_FOR_A_WAND = 3_000_000;
    private static final int BYTES_PER_UNFOLDING = 2048;

    /** How far one strategy has come. */
    private static final class Progress {
        final Bounds.Strategy strategy;
        int depth = FIRST_DEPTH;
        int tooShallow;
        int tooCostly = Integer.MAX_VALUE;
        int addedCells = 1;
        long fuel = FIRST_FUEL;
        boolean exhausted;

        Progress(Bounds.Strategy strategy) {
            this.strategy = strategy;
        }
    }

    private final int deepest = (int) Math.min(1 << 28, Runtime.getRuntime().maxMemory() / BYTES_PER_UNFOLDING);
    private final Deque<Progress> turns = new ArrayDeque<>(List.of(new Progress(Bounds.Strategy.UNFOLD)));
    private final Set<Bounds.Cutoff> cutoffs = EnumSet.noneOf(Bounds.Cutoff.class);
    private boolean bothStrategies;
    private int depthReached;

    /** Null when no further attempt could settle the question. */
    public @Nullable Bounds next() {
        Progress progress = turns.peek();
        return progress == null
                ? null
                : new Bounds(progress.depth, progress.addedCells, progress.strategy, progress.fuel);
    }

    /** Takes note of an attempt that did not settle the question. */
    public void report(Bounds bounds, boolean ranToItsEnd) {
        cutoffs.addAll(bounds.cutoffs);
        Progress progress = turns.remove();
        if (bounds.strategyMattered() && !bothStrategies) {
            bothStrategies = true;
            turns.add(new Progress(Bounds.Strategy.LABEL));
        }
        if (ranToItsEnd) {
            widen(progress, bounds);
        } else {
            refuel(progress, bounds);
        }
        if (!progress.exhausted) {
            turns.add(progress);
        }
    }

    private void widen(Progress progress, Bounds bounds) {
        boolean deeper = bounds.cutoffs.contains(Bounds.Cutoff.DEPTH) && progress.depth < deepest;
        boolean wider = bounds.cutoffs.contains(Bounds.Cutoff.WAND) && progress.addedCells < MOST_ADDED_CELLS;
        progress.exhausted = !deeper && !wider;
        progress.fuel = Math.max(progress.fuel, 2 * bounds.spent());
        progress.addedCells += wider ? 1 : 0;
        depthReached = Math.max(depthReached, progress.depth);
        if (deeper) {
            progress.tooShallow = progress.depth;
            int grown = (int) Math.min(deepest, (long) GROWTH * progress.depth);
            progress.depth = progress.tooCostly == Integer.MAX_VALUE ? grown : halfway(progress);
            progress.fuel = Math.max(progress.fuel, 2 * bounds.spent() * progress.depth / progress.tooShallow);
        }
    }

    private static void refuel(Progress progress, Bounds bounds) {
        progress.fuel *= 2;
        if (bounds.cutoffs.contains(Bounds.Cutoff.DEPTH)) {
            progress.tooCostly = progress.depth;
            progress.depth = halfway(progress);
        } else {
            progress.exhausted = bounds.cutoffs.contains(Bounds.Cutoff.WAND) && progress.fuel > MOST_FUEL_FOR_A_WAND;
        }
    }

    private static int halfway(Progress progress) {
        if (progress.tooCostly <= progress.tooShallow + 1) {
            progress.tooCostly = 2 * progress.tooShallow + 2;
            return progress.tooShallow + 1;
        }
        return (progress.tooShallow + progress.tooCostly) / 2;
    }

    public Set<Bounds.Cutoff> cutoffs() {
        return cutoffs;
    }

    public int depthReached() {
        return depthReached;
    }
}
