package sepl.sl.model;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A stack, which is a partial map from variables to values, and a finite heap. It never changes. */
public final class Model {
    private final int fields;
    private final Map<String, Value> stack;
    private final Value[][] cells;
    private final LocationNames names;
    private final int size;

    /** A location that has no cell has null in {@code cells}. The arrays belong to the model from now on. */
    Model(int fields, Map<String, Value> stack, Value[][] cells, LocationNames names) {
        this.fields = fields;
        this.stack = Collections.unmodifiableMap(stack);
        this.cells = cells;
        this.names = names;
        int count = 0;
        for (Value[] cell : cells) {
            count += cell == null ? 0 : 1;
        }
        this.size = count;
    }

    public static Model empty(int fields) {
        return new State(fields).model();
    }

    public int fields() {
        return fields;
    }

    public Map<String, Value> stack() {
        return stack;
    }

    /** The number of cells. */
    public int size() {
        return size;
    }

    /** The model's locations, with a cell or without, are numbered below this. */
    public int locations() {
        return cells.length;
    }

    /** The fields of the cell at a location, if it has one. The caller must not change them. */
    public Value @Nullable [] cell(int location) {
        return location < cells.length ? cells[location] : null;
    }

    /** The name of a location. One beyond the model's own gets a name that none of those has. */
    public String name(int location) {
        return names.of(location);
    }

    /** The location of this name, or -1. */
    public int locationNamed(String name) {
        return names.find(name, cells.length);
    }

    /** This model with one more location, which has no cell and a name that no other has. */
    public Model withLocation(String name) {
        return new Model(
                fields, stack, Arrays.copyOf(cells, cells.length + 1), names.with(cells.length, name, stack.keySet()));
    }

    /** The locations that have a cell. */
    public BitSet cells() {
        BitSet allocated = new BitSet(cells.length);
        for (int location = 0; location < cells.length; location++) {
            allocated.set(location, cells[location] != null);
        }
        return allocated;
    }

    /** This model with no cells at these locations. */
    @SuppressWarnings("NullAway") // A location without a cell has null.
    public Model without(BitSet locations) {
        if (locations.isEmpty()) {
            return this;
        }
        Value[][] rest = cells.clone();
        locations.stream().forEach(location -> rest[location] = null);
        return new Model(fields, stack, rest, names);
    }

    LocationNames names() {
        return names;
    }

    Value[][] copyOfCells() {
        return cells.clone();
    }
}
