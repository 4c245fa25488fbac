package sepl.sl.eval;

import sepl.sl.syntax.Formula;

/** The share of the heap of a formula that says nothing of it: any cells at all. */
final class Absorb extends Goal {
    Absorb(Formula source, boolean negated) {
        super(source, negated);
    }

    @Override
    boolean run(Machine machine, Object[] frame, Mode mode) {
        machine.slack = true;
        machine.recorder.absorbs(this, mode == Mode.EXACT ? machine.heap : null);
        return true;
    }

    @Override
    Traits analyse() {
        return Traits.ANY_HEAP;
    }
}
