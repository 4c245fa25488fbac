package sepl.sl.eval.goals;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import sepl.sl.eval.arithmetic.Datum;
import sepl.sl.eval.arithmetic.Unknown;
import sepl.sl.eval.machine.Expression;
import sepl.sl.eval.machine.Extension;
import sepl.sl.eval.machine.Machine;
import sepl.sl.model.Value;
import sepl.sl.model.Value.Location;
import sepl.sl.model.Value.Simple;

/**
 * The extensions that are enough to decide a wand without quantifiers, fixpoints or predicates (Calcagno, Yang and
 * O'Hearn 2001). Such a wand can look only at the cells that it names, and can count the others only up to a bound.
 */
public final class SmallModel {
    /** A named address: a term, and the fields to follow from it. */
    public record Address(Expression start, List<Integer> path) {}

    private final List<Address> addresses;

    /** For each field, the terms that it is matched against; null if a comparison reads it, so any value may matter. */
    private final List<@Nullable List<Expression>> patterns;

    private final int unnamedCells;

    public SmallModel(List<Address> addresses, List<@Nullable List<Expression>> patterns, int unnamedCells) {
        this.addresses = addresses;
        this.patterns = patterns;
        this.unnamedCells = unnamedCells;
    }

    boolean generate(Machine machine, Object[] frame) {
        return nameFrom(0, machine, frame);
    }

    private boolean nameFrom(int index, Machine machine, Object[] frame) {
        if (index == addresses.size()) {
            return machine.choose(unnamedCells + 1, count -> addUnnamed(machine, count));
        }
        Object at = follow(addresses.get(index), machine, frame);
        if (at instanceof Unknown unknown) {
            return machine.labelling.label(unknown, () -> nameFrom(index, machine, frame));
        }
        machine.then(() -> nameFrom(index + 1, machine, frame));
        if (!(at instanceof Location location) || machine.heap.has(location.id())) {
            return true;
        }
        return machine.choose(2, present -> present == 0 || fill(List.of(), location, machine, frame));
    }

    private static Object follow(Address address, Machine machine, Object[] frame) {
        Object at = Literal.glance(address.start, frame);
        for (int field : address.path) {
            if (!(at instanceof Location location) || !machine.heap.has(location.id())) {
                return at instanceof Unknown ? at : Datum.UNDEFINED;
            }
            at = Unknown.resolve(machine.heap.contents(location.id())[field]);
        }
        return at;
    }

    private boolean fill(List<Object> chosen, Location location, Machine machine, Object[] frame) {
        if (chosen.size() == patterns.size()) {
            Extension.add(machine, location.id(), chosen.toArray());
            return true;
        }
        List<Expression> terms = patterns.get(chosen.size());
        if (terms == null) {
            return fillWithEach(List.of(machine.bindings.newUnknown()), chosen, location, machine, frame);
        }
        Set<Object> values = new LinkedHashSet<>();
        for (Expression term : terms) {
            Object value = machine.terms.inspect(term, frame);
            machine.terms.takeDefinedness();
            if (value == Datum.BLOCKED || value instanceof Unknown) {
                Unknown needed = value instanceof Unknown unknown ? unknown : machine.terms.blockedOn();
                return machine.labelling.label(needed, () -> fill(chosen, location, machine, frame));
            }
            values.add(value);
        }
        values.remove(Datum.UNDEFINED);
        values.add(other(values, machine));
        return fillWithEach(List.copyOf(values), chosen, location, machine, frame);
    }

    private boolean fillWithEach(
            List<Object> candidates, List<Object> chosen, Location location, Machine machine, Object[] frame) {
        return machine.choose(candidates.size(), i -> {
            List<Object> longer = new ArrayList<>(chosen);
            longer.add(candidates.get(i));
            return fill(longer, location, machine, frame);
        });
    }

    private static Value other(Set<Object> values, Machine machine) {
        return values.contains(Simple.NIL) ? machine.labelling.freshAtom() : Simple.NIL;
    }

    private boolean addUnnamed(Machine machine, int count) {
        for (int i = 0; i < count; i++) {
            Object[] contents = new Object[patterns.size()];
            Arrays.fill(contents, Simple.NIL);
            Extension.add(machine, machine.labelling.newLocation().id(), contents);
        }
        return true;
    }
}
