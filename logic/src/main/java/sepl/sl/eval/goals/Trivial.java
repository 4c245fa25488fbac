package sepl.sl.eval.goals;

import sepl.sl.eval.machine.Event;
import sepl.sl.eval.machine.Goal;
import sepl.sl.eval.machine.Machine;
import sepl.sl.eval.machine.Mode;
import sepl.sl.eval.machine.Traits;
import sepl.sl.syntax.ast.Formula;

/** {@code true} and {@code false}. */
public final class Trivial extends Goal {
    public final boolean value;

    public Trivial(Formula source, boolean negated, boolean value) {
        super(source, negated);
        this.value = value;
    }

    @Override
    public boolean run(Machine machine, Object[] frame, Mode mode) {
        return value ? machine.recorder.held(this, frame) : machine.fail(this, frame, Event.Cause.FALSE, this);
    }

    @Override
    public Traits analyse() {
        return Traits.PURE;
    }

    @Override
    public boolean isPlainlyFalse(Machine machine, Object[] frame, Mode mode) {
        return !value;
    }
}
