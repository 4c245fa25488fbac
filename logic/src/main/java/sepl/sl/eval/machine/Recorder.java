package sepl.sl.eval.machine;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import sepl.sl.eval.arithmetic.Unknown;
import sepl.sl.model.Value.Location;
import sepl.text.Limits;

/** Keeps the events of the current line of search, if an explanation is wanted. Those that say "it holds" give true. */
public final class Recorder {
    private static final Object[] NO_FRAME = {};

    @Nullable
    Event log;

    private final boolean on;

    private Recorder(boolean on) {
        this.on = on;
    }

    public static Recorder on() {
        return new Recorder(true);
    }

    public static Recorder off() {
        return new Recorder(false);
    }

    public boolean isOn() {
        return on;
    }

    /** The data of the goal's free variables. */
    public Object[] snapshot(Goal goal, Object[] frame) {
        if (!on || frame.length == 0) {
            return NO_FRAME;
        }
        List<Expression.Slot> slots = goal.freeSlots();
        Object[] data = new Object[slots.size()];
        for (int i = 0; i < data.length; i++) {
            data[i] = frame[slots.get(i).index()];
        }
        return data;
    }

    private boolean note(Event.Type type, Goal goal, Object[] frame, Object detail) {
        if (on) {
            log = new Event(log, type, goal, snapshot(goal, frame), NO_FRAME, detail);
        }
        return true;
    }

    void bound(Unknown unknown, Object datum) {
        if (on) {
            log = new Event(log, Event.Type.BOUND, null, NO_FRAME, new Object[] {unknown}, datum);
        }
    }

    public boolean held(Goal goal, Object[] frame) {
        return note(Event.Type.HELD, goal, frame, goal);
    }

    public void took(Goal cell, Object[] frame, int location) {
        if (on) {
            note(Event.Type.TOOK, cell, frame, new Location(location));
        }
    }

    /** The heap is given if the goal gets all of its window. */
    public void absorbs(Goal goal, Object[] frame, @Nullable HeapWindow heap) {
        if (on) {
            note(Event.Type.ABSORBS, goal, frame, heap == null ? goal : Cells.inWindow(heap));
        }
    }

    public void witnesses(Goal goal, List<Expression.Slot> variables, Object[] frame) {
        if (on) {
            Object[] unknowns =
                    variables.stream().map(slot -> frame[slot.index()]).toArray();
            log = new Event(log, Event.Type.WITNESSES, goal, NO_FRAME, unknowns, goal);
        }
    }

    void added(int location, Object[] contents) {
        if (on) {
            log = new Event(log, Event.Type.ADDED, null, NO_FRAME, contents, new Location(location));
        }
    }

    public boolean vacuous(Goal wand, Object[] frame, Object address) {
        return note(Event.Type.VACUOUS, wand, frame, address);
    }

    public boolean denied(Goal goal, Object[] frame, @Nullable Event furthest) {
        return !on || note(Event.Type.DENIED, goal, frame, new Event.Inner(furthest));
    }

    public boolean proved(@Nullable Event proof) {
        if (on) {
            log = new Event(log, Event.Type.PROVED, null, NO_FRAME, NO_FRAME, new Event.Inner(proof));
        }
        return true;
    }

    public boolean cameBack(Goal call) {
        return note(Event.Type.CAME_BACK, call, NO_FRAME, call);
    }

    public void side(Machine machine, Goal part, Object[] frame, Mode mode) {
        open(machine, Event.Type.SIDE, part, snapshot(part, frame), NO_FRAME, mode);
    }

    public void unfolding(Machine machine, Goal call, Procedure callee, Object[] seen, Object[] frame, Mode mode) {
        if (on && callee.fixpoint != null) {
            int end = Procedure.FIRST_SLOT + callee.parameters.size();
            open(machine, Event.Type.UNFOLDING, call, seen, Arrays.copyOfRange(frame, Procedure.FIRST_SLOT, end), mode);
        }
    }

    public void supposing(Machine machine, Goal wand) {
        if (on) {
            open(machine, Event.Type.SUPPOSING, wand, NO_FRAME, NO_FRAME, Mode.EXACT);
        }
    }

    /** The end of the stretch tells which cells it had. */
    private void open(Machine machine, Event.Type type, Goal goal, Object[] seen, Object[] data, Mode mode) {
        HeapWindow heap = machine.heap;
        boolean counted = mode != Mode.GENERATE && !goal.traits.pure();
        int listed = type == Event.Type.SIDE && !goal.traits.threadable() ? Limits.SHOWN : Cells.NAMED;
        Cells whole = counted && mode == Mode.EXACT ? Cells.between(heap, heap.low, heap.high, listed) : Cells.NONE;
        int highBefore = heap.high;
        log = new Event(log, type, goal, seen, data, mode);
        machine.then(() -> {
            Cells cells = counted && mode == Mode.PART ? Cells.between(heap, heap.high, highBefore, listed) : whole;
            log = new Event(log, Event.Type.END, null, NO_FRAME, NO_FRAME, cells);
            return true;
        });
    }

    public Event failure(Goal goal, Object[] frame, Event.Cause cause, Object detail) {
        Object[] data = cause == Event.Cause.NO_INTEGERS || cause == Event.Cause.CYCLE || cause == Event.Cause.INSIDE
                ? NO_FRAME
                : snapshot(goal, frame);
        return new Event(log, Event.Type.FAILED, goal, data, NO_FRAME, new Event.Failure(cause, detail));
    }
}
