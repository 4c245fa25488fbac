package sepl.sl.eval.machine;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import sepl.sl.eval.arithmetic.Datum;
import sepl.sl.model.Fingerprint;
import sepl.sl.model.Model;
import sepl.sl.model.Value;

/**
 * The heap of the current goal, as a window onto one permutation of all locations (Briggs and Torczon 1993).
 *
 * <p>The cells from {@link #low} up to {@link #high} are the goal's. Taking one moves it to the end and shortens the
 * window, so the cells that a goal has taken lie together just above the window, and can be made a window in turn.
 */
public final class HeapWindow {
    /** A cell that a wand has added, with what it takes to remove it again, and the cells added before it. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    record Addition(
            int location,
            int from,
            int slot,
            Object @Nullable [] replaced,
            @Nullable Addition earlier) {}

    /** An added cell that holds an unknown. Its hash can change, so it is not in the running sums. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record OpenCell(int location, Object[] contents) {}

    public int low;
    public int high;

    private final Trail trail;
    private final BooleanSupplier mayBacktrack;
    private final List<OpenCell> openCells = new ArrayList<>();
    private final @Nullable HashSums sums;
    private Object[][] cells;
    private int[] order;
    private int[] position;
    private int locations;
    private int[] swaps = new int[64];
    private int swapCount;

    /** Swaps are recorded only while {@code mayBacktrack} says that some choice could need them undone. */
    HeapWindow(Model model, Trail trail, boolean hashed, BooleanSupplier mayBacktrack) {
        this.mayBacktrack = mayBacktrack;
        this.trail = trail;
        this.locations = model.locations();
        this.high = model.size();
        this.cells = new Object[locations + 8][];
        this.order = new int[cells.length];
        this.position = new int[cells.length];
        int allocated = 0;
        int dangling = high;
        for (int location = 0; location < locations; location++) {
            Value[] cell = model.cell(location);
            if (cell != null) {
                cells[location] = cell;
            }
            position[location] = cell == null ? dangling++ : allocated++;
            order[position[location]] = location;
        }
        this.sums = hashed ? new HashSums(high, (at, lane) -> hash(order[at], cells[order[at]], lane)) : null;
    }

    public int size() {
        return high - low;
    }

    int locations() {
        return locations;
    }

    public int locationAt(int at) {
        return order[at];
    }

    int positionOf(int location) {
        return position[location];
    }

    public boolean has(int location) {
        return position[location] >= low && position[location] < high;
    }

    /** The contents of the cell that was last at this location, whether or not it is in the window. */
    Object @Nullable [] lastContents(int location) {
        return cells[location];
    }

    /** The contents of a cell in the window. */
    public Object[] contents(int location) {
        return cells[location];
    }

    public int[] locationsBetween(int from, int to) {
        return Arrays.copyOfRange(order, from, to);
    }

    public void take(int location) {
        swap(position[location], --high);
    }

    public void setWindow(int newLow, int newHigh) {
        low = newLow;
        high = newHigh;
    }

    int newLocation() {
        if (locations == cells.length) {
            cells = Arrays.copyOf(cells, 2 * locations);
            order = Arrays.copyOf(order, 2 * locations);
            position = Arrays.copyOf(position, 2 * locations);
        }
        order[locations] = locations;
        position[locations] = locations;
        trail.record(() -> locations--);
        return locations++;
    }

    /** Puts a cell into the window. It may hide one that another part of the formula has at the same location. */
    Addition add(int location, Object[] contents, @Nullable Addition earlier) {
        if (high == locations) {
            newLocation();
        }
        Addition addition = new Addition(location, position[location], high, cells[location], earlier);
        swap(position[location], high++);
        if (sums != null && isOpen(contents)) {
            openCells.add(new OpenCell(location, contents));
            trail.record(() -> openCells.remove(openCells.size() - 1));
        }
        replace(location, contents);
        return addition;
    }

    /** Undoes the latest addition that is still in force. */
    void remove(Addition addition) {
        swap(position[addition.location], addition.slot);
        swap(addition.slot, addition.from);
        replace(addition.location, addition.replaced);
    }

    private void replace(int location, Object @Nullable [] contents) {
        Object[] old = cells[location];
        store(location, contents);
        trail.record(() -> store(location, old));
    }

    @SuppressWarnings("NullAway") // A location without a cell has null.
    private void store(int location, Object @Nullable [] contents) {
        cells[location] = contents;
        if (sums != null) {
            boolean counted = contents != null && !isOpen(contents);
            for (int lane = 0; lane < Fingerprint.LANES; lane++) {
                sums.set(position[location], lane, counted ? hash(location, contents, lane) : 0);
            }
        }
    }

    private static boolean isOpen(Object[] contents) {
        for (Object field : contents) {
            if (!(field instanceof Value)) {
                return true;
            }
        }
        return false;
    }

    /** Visits the cells of the window that may hold more than values. */
    @SuppressWarnings("ArrayEquals") // It is the very cell that counts.
    public void forEachOpenCell(BiConsumer<Integer, Object[]> visit) {
        Set<Integer> visited = openCells.isEmpty() ? Set.of() : new HashSet<>();
        for (OpenCell open : openCells) {
            if (cells[open.location] == open.contents && has(open.location) && visited.add(open.location)) {
                visit.accept(open.location, open.contents);
            }
        }
    }

    /** One lane of the window's fingerprint. */
    public long fingerprint(int lane) {
        long[] total = {requireNonNull(sums).between(low, high, lane)};
        forEachOpenCell((location, contents) -> total[0] += hash(location, contents, lane));
        return total[0];
    }

    private static long hash(int location, Object[] contents, int lane) {
        return Datum.fingerprint(Fingerprint.start(lane, location), contents);
    }

    private void swap(int i, int j) {
        if (i != j && mayBacktrack.getAsBoolean()) {
            if (swapCount + 2 > swaps.length) {
                swaps = Arrays.copyOf(swaps, 2 * swaps.length);
            }
            swaps[swapCount++] = i;
            swaps[swapCount++] = j;
        }
        if (i != j) {
            exchange(i, j);
        }
    }

    private void exchange(int i, int j) {
        int first = order[i];
        order[i] = order[j];
        order[j] = first;
        position[order[i]] = i;
        position[first] = j;
        if (sums != null) {
            sums.exchange(i, j);
        }
    }

    int swapHeight() {
        return swapCount;
    }

    void undoSwapsTo(int height) {
        for (; swapCount > height; swapCount -= 2) {
            exchange(swaps[swapCount - 2], swaps[swapCount - 1]);
        }
    }
}
