package sepl.sl.model;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import sepl.sl.model.Value.Location;
import sepl.text.Limits;

/** A stack and a heap that can be changed. A cell is replaced and never changed, so models can share it. */
public final class State {
    private final int fields;
    private final Map<String, Value> stack;
    private final @Nullable LocationNames names;
    private Value[][] cells;
    private int locations;
    private int size;
    private long heapHash;

    public State(int fields) {
        this.fields = fields;
        this.stack = new LinkedHashMap<>();
        this.names = null;
        this.cells = new Value[0][];
    }

    public State(Model model) {
        this.fields = model.fields();
        this.stack = new LinkedHashMap<>(model.stack());
        this.names = model.names();
        this.cells = model.copyOfCells();
        this.locations = cells.length;
        this.size = model.size();
    }

    public Map<String, Value> stack() {
        return stack;
    }

    int size() {
        return size;
    }

    /** A location that this state has never held. */
    public Location newLocation() {
        if (locations == cells.length) {
            cells = Arrays.copyOf(cells, locations + locations / 2 + 8);
        }
        return new Location(locations++);
    }

    public Value @Nullable [] cell(Location location) {
        return cells[location.id()];
    }

    /** Puts a cell at a location, or with null takes it away. */
    @SuppressWarnings("NullAway") // A location without a cell has null.
    public void put(Location location, Value @Nullable [] cell) {
        Value[] old = cells[location.id()];
        size += (cell == null ? 0 : 1) - (old == null ? 0 : 1);
        if (size > Limits.CELLS) {
            throw Limits.tooManyCells(null);
        }
        heapHash += hash(location, cell) - hash(location, old);
        cells[location.id()] = cell;
    }

    private static long hash(Location location, Value @Nullable [] cell) {
        if (cell == null) {
            return 0;
        }
        long hash = location.id();
        for (Value field : cell) {
            hash = Fingerprint.mix(hash, field.hashCode());
        }
        return hash;
    }

    /** The same for equal heaps that this state passes through. */
    long heapHash() {
        return heapHash;
    }

    boolean isSameAs(Model model) {
        if (size != model.size() || !stack.equals(model.stack())) {
            return false;
        }
        for (int location = 0; location < locations; location++) {
            if (!Arrays.equals(cells[location], model.cell(location))) {
                return false;
            }
        }
        return true;
    }

    public Model model() {
        return model(names == null ? new LocationNames(new String[0], stack.keySet()) : names);
    }

    Model model(LocationNames with) {
        return new Model(fields, new LinkedHashMap<>(stack), Arrays.copyOf(cells, locations), with);
    }
}
