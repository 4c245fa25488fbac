package sepl.sl.eval.machine;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sepl.sl.eval.arithmetic.Unknown;
import sepl.sl.model.Value;
import sepl.sl.model.Value.Atom;
import sepl.sl.model.Value.Location;
import sepl.sl.model.Value.Simple;
import sepl.sl.model.Value.Small;
import sepl.sl.syntax.ast.Kind;

/**
 * Tries every value for an unknown. Up to symmetry there are finitely many: the values that the query can see, and
 * one other of each kind. Where there is arithmetic the integers are not symmetric, and stay one integer unknown.
 */
public final class Labelling {
    private static final List<Value> SIMPLE = List.<Value>of(Simple.NIL, Simple.TRUE, Simple.FALSE);

    /** Every kind, in the order in which its values are tried. */
    private static final List<Kind> KINDS = Stream.concat(Stream.of(Kind.INT, Kind.LOC), Stream.of(Kind.values()))
            .distinct()
            .toList();

    private final Machine machine;

    /** Data that have come into sight, or have been moved out of a query's window, on this line of search. */
    private final List<Object> seen = new ArrayList<>();

    Labelling(Machine machine) {
        this.machine = machine;
    }

    int seenCount() {
        return seen.size();
    }

    private void see(Object datum) {
        seen.add(datum);
        machine.trail.record(() -> seen.remove(seen.size() - 1));
    }

    /** Call before a cell is added at this location, which may hide or move a cell that the query can see. */
    void beforeAdding(int location) {
        HeapWindow heap = machine.heap;
        Query query = machine.query();
        keepInSight(location, query);
        if (heap.high < query.high) {
            keepInSight(heap.locationAt(heap.high), query);
        }
    }

    private void keepInSight(int location, Query query) {
        int position = machine.heap.positionOf(location);
        if (position >= query.low && position < query.high) {
            see(new Location(location));
            Object[] contents = machine.heap.lastContents(location);
            if (contents != null) {
                see(contents);
            }
        }
    }

    /** Runs {@code next} once for each value of the unknown. */
    public boolean label(Unknown unknown, Task next) {
        if (unknown.binding != null) {
            return next.run();
        }
        if (!machine.bindings.isOwn(unknown)) {
            return restartOn(unknown);
        }
        machine.then(next);
        return machine.choose(2, i -> i == 0 ? bind(unknown, Simple.NIL) : others(unknown));
    }

    private boolean restartOn(Unknown unknown) {
        Query query = machine.query();
        while (query.outer != null && unknown.id < query.outer.firstId) {
            query = query.outer;
        }
        return query.restartOn(unknown);
    }

    private boolean others(Unknown unknown) {
        Set<Value> sight = sight();
        boolean arithmetic = machine.program.arithmetic();
        List<Supplier<Object>> values = new ArrayList<>();
        for (Value value : sight) {
            if (!SIMPLE.contains(value) && !(arithmetic && value.kind() == Kind.INT)) {
                values.add(() -> value);
            }
        }
        // A model that is shown reads best with numbers wherever nothing asks for an alias.
        int numbersAt = machine.bounds.modelCells == Bounds.ANY_SIZE ? values.size() : 0;
        for (Kind kind : KINDS) {
            values.addAll(kind == Kind.INT ? numbersAt : values.size(), outOfSight(kind, sight));
        }
        return machine.choose(values.size(), i -> bind(unknown, values.get(i).get()));
    }

    /** What stands for all the values of a kind that are not among those tried already. */
    private List<Supplier<Object>> outOfSight(Kind kind, Set<Value> sight) {
        return switch (kind) {
            case INT ->
                List.of(() -> machine.program.arithmetic() ? machine.bindings.newInteger() : fresh(sight, Small::new));
            case LOC -> List.of(() -> freshLocation(sight));
            case BOOL -> List.of(() -> Simple.TRUE, () -> Simple.FALSE);
            case ATOM -> List.of(() -> freshAtom(sight));
            case NIL -> List.of();
        };
    }

    /** Runs {@code next} once for each location without a cell in the window that the unknown could be. */
    public boolean labelFreeLocation(Unknown unknown, Task next) {
        if (!machine.bindings.isOwn(unknown)) {
            return restartOn(unknown);
        }
        machine.then(next);
        if (machine.heap.size() == machine.heap.locations()) {
            return bind(unknown, newLocation());
        }
        Set<Value> sight = sight();
        List<Value> dangling = sight.stream()
                .filter(value -> value instanceof Location location && !machine.heap.has(location.id()))
                .toList();
        return machine.choose(
                dangling.size() + 1, i -> bind(unknown, i == 0 ? freshLocation(sight) : dangling.get(i - 1)));
    }

    private boolean bind(Unknown unknown, Object datum) {
        machine.bindings.bind(unknown, datum);
        return true;
    }

    public Value freshAtom() {
        return freshAtom(sight());
    }

    private Value freshAtom(Set<Value> sight) {
        return fresh(sight, n -> new Atom(n == 0 ? "other" : "other" + (n + 1)));
    }

    public Location newLocation() {
        Location location = new Location(machine.heap.newLocation());
        see(location);
        return location;
    }

    /** One that has gone out of sight serves again, so that a loop that allocates and disposes repeats its state. */
    private Value freshLocation(Set<Value> sight) {
        for (int id = machine.model.locations(); id < machine.heap.locations(); id++) {
            if (!sight.contains(new Location(id)) && !machine.heap.has(id)) {
                see(new Location(id));
                return new Location(id);
            }
        }
        return newLocation();
    }

    private Value fresh(Set<Value> sight, IntFunction<Value> nth) {
        int n = 0;
        while (sight.contains(nth.apply(n))) {
            n++;
        }
        see(nth.apply(n));
        return nth.apply(n);
    }

    private Set<Value> sight() {
        Query query = machine.query();
        Set<Value> sight = new LinkedHashSet<>();
        collect(query.inputs, sight);
        for (int at = query.low; at < query.high; at++) {
            int location = machine.heap.locationAt(at);
            sight.add(new Location(location));
            collect(machine.heap.lastContents(location), sight);
        }
        seen.subList(query.seenBefore, seen.size()).forEach(datum -> collect(datum, sight));
        sight.addAll(machine.program.constants());
        return sight;
    }

    private void collect(@Nullable Object datum, Set<Value> sight) {
        machine.budget.poll();
        if (datum instanceof Object[] several) {
            for (Object each : several) {
                collect(each, sight);
            }
        } else if (datum != null && Unknown.resolve(datum) instanceof Value value) {
            sight.add(value);
        }
    }
}
