package sepl.sl.eval.goals;

import sepl.sl.eval.machine.Cells;
import sepl.sl.eval.machine.Event;
import sepl.sl.eval.machine.Goal;
import sepl.sl.eval.machine.HeapWindow;
import sepl.sl.eval.machine.Machine;
import sepl.sl.eval.machine.Mode;
import sepl.sl.eval.machine.Traits;
import sepl.sl.syntax.ast.Formula;

/** {@code emp}: the heap has no cells. */
public final class Empty extends Goal {
    public Empty(Formula source) {
        super(source, false);
    }

    @Override
    public boolean run(Machine machine, Object[] frame, Mode mode) {
        return mode != Mode.EXACT || (requireEmpty(machine, this, frame) && machine.recorder.held(this, frame));
    }

    static boolean requireEmpty(Machine machine, Goal goal, Object[] frame) {
        HeapWindow heap = machine.heap;
        return heap.size() == 0
                || (machine.recorder.isOn() && machine.fail(goal, frame, Event.Cause.LEFT_OVER, Cells.inWindow(heap)));
    }

    @Override
    public Traits analyse() {
        return Traits.exactly(0);
    }
}
