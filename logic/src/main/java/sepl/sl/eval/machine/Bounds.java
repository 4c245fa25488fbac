package sepl.sl.eval.machine;

import java.util.EnumSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** How far one attempt may search, and which of those limits it has met. */
public final class Bounds {
    /** What to do with a least fixpoint whose state still has unknowns in it. */
    public enum Strategy {
        /** Unfold it, and let its body bind them. This finds proofs quickly. */
        UNFOLD,

        /** Try each value for them, and table the states. This also ends when there is no proof. */
        LABEL
    }

    /** The limit at which a line of search was dropped, which leaves the question open. */
    public enum Cutoff {
        DEPTH,
        WAND,
        ARITHMETIC
    }

    /** No bound on the cells of a model. */
    public static final int ANY_SIZE = Integer.MAX_VALUE;

    public final int depth;
    public final int addedCells;
    final Set<Cutoff> cutoffs = EnumSet.noneOf(Cutoff.class);

    public int modelCells = ANY_SIZE;

    private final Strategy strategy;
    private final long fuel;
    private boolean strategyMattered;
    private boolean metered;
    private @Nullable Goal outermost;
    private long spent;

    Bounds(int depth, int addedCells, Strategy strategy, long fuel) {
        this.depth = depth;
        this.addedCells = addedCells;
        this.strategy = strategy;
        this.fuel = fuel;
    }

    /** For a search whose outermost wand builds a model of at most this many cells. All of its steps count. */
    public static Bounds forModels(int depth, int cells, long fuel) {
        Bounds bounds = new Bounds(depth, cells == ANY_SIZE ? 1 : Math.max(2, cells), Strategy.LABEL, fuel);
        bounds.metered = true;
        bounds.modelCells = cells;
        return bounds;
    }

    /** Whether this is the first wand that the search has met. */
    public boolean isOutermost(Goal wand) {
        outermost = outermost == null ? wand : outermost;
        return wand.equals(outermost);
    }

    public Strategy strategy() {
        strategyMattered = true;
        metered = true;
        return strategy;
    }

    boolean strategyMattered() {
        return strategyMattered;
    }

    public void cutOff(Cutoff cutoff) {
        cutoffs.add(cutoff);
        metered |= cutoff != Cutoff.ARITHMETIC;
    }

    /** False once the fuel is gone. Fuel counts only from the time when other bounds could have done better. */
    boolean spend() {
        return !metered || ++spent <= fuel;
    }

    long spent() {
        return spent;
    }
}
