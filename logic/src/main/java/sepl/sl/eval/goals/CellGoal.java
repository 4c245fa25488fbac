package sepl.sl.eval.goals;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import sepl.sl.eval.arithmetic.Datum;
import sepl.sl.eval.arithmetic.Unknown;
import sepl.sl.eval.machine.Event;
import sepl.sl.eval.machine.Expression;
import sepl.sl.eval.machine.Extension;
import sepl.sl.eval.machine.Goal;
import sepl.sl.eval.machine.HeapWindow;
import sepl.sl.eval.machine.Machine;
import sepl.sl.eval.machine.Mode;
import sepl.sl.eval.machine.Task;
import sepl.sl.eval.machine.Traits;
import sepl.sl.model.Value;
import sepl.sl.model.Value.Location;
import sepl.sl.syntax.ast.Formula.PointsTo;

/** {@code E |-> F, G} and {@code E ~> F, G}. */
public final class CellGoal extends Goal {
    public final Expression address;

    /** Null stands for {@code _}. */
    public final @Nullable Expression[] fields;

    public final boolean exact;

    public CellGoal(PointsTo source, Expression address, @Nullable Expression[] fields) {
        super(source, false);
        this.address = address;
        this.fields = fields;
        this.exact = source.exact();
    }

    @Override
    public boolean run(Machine machine, Object[] frame, Mode mode) {
        Object at = machine.terms.demand(address, frame);
        if (at instanceof Location location) {
            return mode == Mode.GENERATE
                    ? generate(machine, frame, location.id())
                    : match(machine, frame, mode, location.id());
        }
        if (!(at instanceof Unknown unknown)) {
            return machine.fail(this, frame, Event.Cause.NO_LOCATION, at);
        }
        Task again = () -> run(machine, frame, mode);
        if (mode == Mode.GENERATE) {
            return machine.labelling.labelFreeLocation(unknown, again);
        }
        if (!machine.bindings.isOwn(unknown)) {
            return machine.labelling.label(unknown, again);
        }
        HeapWindow heap = machine.heap;
        if (heap.size() == 0) {
            return machine.fail(this, frame, Event.Cause.NO_CELL_LEFT, this);
        }
        return machine.choose(heap.size(), i -> {
            int location = heap.locationAt(heap.high - 1 - i);
            machine.bindings.bind(unknown, new Location(location));
            return match(machine, frame, mode, location);
        });
    }

    private boolean match(Machine machine, Object[] frame, Mode mode, int location) {
        HeapWindow heap = machine.heap;
        if (!heap.has(location)) {
            return machine.fail(this, frame, Event.Cause.NO_CELL, new Location(location));
        }
        for (int i = 0; i < fields.length; i++) {
            Expression field = fields[i];
            Object wanted = field == null ? null : machine.terms.demand(field, frame);
            if (wanted == Datum.BLOCKED) {
                return machine.labelling.label(machine.terms.blockedOn(), () -> match(machine, frame, mode, location));
            }
            if (wanted != null && !agree(machine, frame, wanted, location, i)) {
                return false;
            }
        }
        if (exact || mode == Mode.PART) {
            heap.take(location);
            machine.slack |= !exact;
        }
        machine.recorder.took(this, frame, location);
        return !exact || mode == Mode.PART || Empty.requireEmpty(machine, this, frame);
    }

    private boolean agree(Machine machine, Object[] frame, Object wanted, int location, int index) {
        Object[] contents = machine.heap.contents(location);
        Object found = Unknown.resolve(contents[index]);
        if (found instanceof Value && wanted instanceof Unknown unknown && machine.bindings.isOwn(unknown)) {
            machine.bindings.bind(unknown, found);
            return true;
        }
        Task refuted =
                () -> machine.fail(this, frame, Event.Cause.OTHER_CONTENTS, new Event.Field(location, index, contents));
        return (wanted != Datum.UNDEFINED && machine.bindings.equate(wanted, found, refuted)) || refuted.run();
    }

    private boolean generate(Machine machine, Object[] frame, int location) {
        if (machine.heap.has(location)) {
            return machine.fail(this, frame, Event.Cause.OCCUPIED, new Location(location));
        }
        Object[] contents = new Object[fields.length];
        for (int i = 0; i < fields.length; i++) {
            Expression field = fields[i];
            contents[i] = field == null ? machine.bindings.newUnknown() : machine.terms.demand(field, frame);
            if (contents[i] == Datum.BLOCKED) {
                return machine.labelling.label(machine.terms.blockedOn(), () -> generate(machine, frame, location));
            }
            if (contents[i] == Datum.UNDEFINED) {
                return machine.fail(this, frame, Event.Cause.NO_VALUE, this);
            }
        }
        Extension.add(machine, location, contents);
        return true;
    }

    @Override
    public boolean isPlainlyFalse(Machine machine, Object[] frame, Mode mode) {
        Object at = Literal.glance(address, frame);
        return at instanceof Location location
                ? machine.heap.has(location.id()) == (mode == Mode.GENERATE)
                : at instanceof Value;
    }

    @Override
    public Traits analyse() {
        return exact ? Traits.exactly(1) : new Traits(false, true, true, false, false, 1);
    }

    @Override
    public List<Expression> expressions() {
        List<Expression> all = new ArrayList<>(List.of(address));
        Arrays.stream(fields).filter(Objects::nonNull).forEach(all::add);
        return all;
    }
}
