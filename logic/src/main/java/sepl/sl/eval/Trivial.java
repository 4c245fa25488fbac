package sepl.sl.eval;

import sepl.sl.syntax.ast.Formula;

/** {@code true} and {@code false}. */
final class Trivial extends Goal {
    final boolean value;

    Trivial(Formula source, boolean negated, boolean value) {
        super(source, negated);
        this.value = value;
    }

    @Override
    boolean run(Machine machine, Object[] frame, Mode mode) {
        return value ? machine.recorder.held(this, frame) : machine.fail(this, frame, Event.Cause.FALSE, this);
    }

    @Override
    Traits analyse() {
        return Traits.PURE;
    }

    @Override
    boolean isPlainlyFalse(Machine machine, Object[] frame, Mode mode) {
        return !value;
    }
}
