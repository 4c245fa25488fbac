package sepl.sl.eval.goals;

import java.util.List;
import sepl.sl.eval.machine.Expression;
import sepl.sl.eval.machine.Goal;
import sepl.sl.eval.machine.Machine;
import sepl.sl.eval.machine.Mode;
import sepl.sl.eval.machine.Traits;

/** The share of the heap of a formula that says nothing of it: any cells at all. */
public final class Absorb extends Goal {
    private final Goal pure;

    Absorb(Goal pure) {
        super(pure.source, pure.negated);
        this.pure = pure;
    }

    @Override
    public List<Expression.Slot> freeSlots() {
        return pure.freeSlots();
    }

    @Override
    public boolean run(Machine machine, Object[] frame, Mode mode) {
        machine.slack = true;
        machine.recorder.absorbs(this, frame, mode == Mode.EXACT ? machine.heap : null);
        return true;
    }

    @Override
    public Traits analyse() {
        return Traits.ANY_HEAP;
    }
}
