package sepl.sl.refute;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import sepl.sl.model.Model;
import sepl.sl.model.State;
import sepl.sl.model.Value;
import sepl.sl.model.Value.Location;

/** The same sequence of small states each time: lists, trees and numbers, half of them with one thing changed. */
public final class SmallStates {
    private static final int MOST_CELLS = 3;

    private final Random random = new Random(0);
    private final List<String> variables;
    private final int fields;

    public SmallStates(List<String> variables, int fields) {
        this.variables = variables;
        this.fields = fields;
    }

    public Model next() {
        State state = new State(fields);
        List<Location> cells = new ArrayList<>();
        int numbers = random.nextInt(4);
        for (String variable : variables) {
            boolean number = numbers == 0 || (numbers == 1 && random.nextBoolean());
            state.stack().put(variable, number ? number() : structure(random.nextInt(MOST_CELLS + 1), state, cells));
        }
        if (random.nextBoolean()) {
            damage(state, cells);
        }
        return state.model();
    }

    private Value number() {
        return new Value.Small(random.nextInt(7) - 2);
    }

    /** Linked by the last field, and now and then by the one before it too. */
    private Value structure(int size, State state, List<Location> cells) {
        if (size == 0) {
            return Value.Simple.NIL;
        }
        Value[] cell = new Value[fields];
        Arrays.setAll(cell, field -> random.nextInt(3) == 0 ? Value.Simple.NIL : number());
        int branch = fields > 1 && random.nextInt(4) == 0 ? random.nextInt(size) : 0;
        if (branch > 0) {
            cell[fields - 2] = structure(branch, state, cells);
        }
        cell[fields - 1] = structure(size - 1 - branch, state, cells);
        Location location = state.newLocation();
        state.put(location, cell);
        cells.add(location);
        return location;
    }

    /** Adds garbage, or lets a variable or a link point somewhere else. */
    private void damage(State state, List<Location> cells) {
        int kind = random.nextInt(3);
        if (kind == 0 || cells.isEmpty()) {
            structure(1, state, cells);
            return;
        }
        Value target = random.nextInt(4) == 0 ? state.newLocation() : cells.get(random.nextInt(cells.size()));
        if (kind == 1) {
            state.stack().put(variables.get(random.nextInt(variables.size())), target);
        } else {
            Location changed = cells.get(random.nextInt(cells.size()));
            Value[] cell = requireNonNull(state.cell(changed)).clone();
            cell[fields - 1] = target;
            state.put(changed, cell);
        }
    }
}
