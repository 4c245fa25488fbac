package sepl.sl.smtlib;

import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import sepl.sl.model.Model;
import sepl.sl.model.State;
import sepl.sl.model.Value;
import sepl.sl.model.Value.Location;
import sepl.sl.model.Value.Simple;
import sepl.sl.model.Value.Small;

/**
 * Puts a dangling location wherever a model has some other value in the place of one. Without wands a formula can only
 * compare such values, so it is cheaper to mend the model than to guard each variable.
 */
final class Sorting {
    private final Signature signature;
    private final State state;
    private final Map<Value, Location> locations = new HashMap<>();

    Sorting(Signature signature) {
        this.signature = signature;
        this.state = new State(signature.fields());
    }

    Model of(Model model, Collection<AssertionReader.Typed> constants) {
        for (AssertionReader.Typed constant : constants) {
            List<String> names = AssertionReader.namesOf(List.of(constant));
            for (int i = 0; i < names.size(); i++) {
                String sort = signature.parts(constant.sort()).get(i);
                Value any = sort.equals(Signature.INT) ? new Small(0) : Simple.NIL;
                state.stack().put(names.get(i), sorted(model.stack().getOrDefault(names.get(i), any), sort));
            }
        }
        for (int id = 0; id < model.locations(); id++) {
            Value[] cell = model.cell(id);
            if (cell != null) {
                state.put(location(new Location(id)), sorted(cell));
            }
        }
        return state.model();
    }

    private Value[] sorted(Value[] cell) {
        List<String> kinds = List.copyOf(signature.heaps.values());
        int first = kinds.size() > 1 ? 1 : 0;
        int tag = first == 1 && cell[0] instanceof Small number ? Math.floorMod(number.value(), kinds.size()) : 0;
        List<String> sorts = kinds.isEmpty() ? List.of() : signature.parts(kinds.get(tag));
        Value[] fields = new Value[cell.length];
        Arrays.setAll(
                fields,
                i -> sorted(cell[i], i >= first && i - first < sorts.size() ? sorts.get(i - first) : Signature.INT));
        return fields;
    }

    private Value sorted(Value value, String sort) {
        return value instanceof Location || (!sort.equals(Signature.INT) && value != Simple.NIL)
                ? location(value)
                : value;
    }

    private Location location(Value value) {
        return locations.computeIfAbsent(value, first -> state.newLocation());
    }
}
