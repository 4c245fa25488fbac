package sepl.sl.eval.goals;

import java.util.List;
import sepl.sl.eval.arithmetic.Datum;
import sepl.sl.eval.machine.Event;
import sepl.sl.eval.machine.Expression;
import sepl.sl.eval.machine.Goal;
import sepl.sl.eval.machine.Machine;
import sepl.sl.eval.machine.Mode;
import sepl.sl.eval.machine.Traits;
import sepl.sl.syntax.ast.Formula;

/** The postponed substitution {@code P[E/x]}: {@code E} has a value, and {@code P} holds with {@code x} set to it. */
public final class Assignment extends CompoundGoal {
    private final int slot;
    private final Expression value;
    private Goal body;

    public Assignment(Formula source, int slot, Expression value, Goal body) {
        super(source, false);
        this.slot = slot;
        this.value = value;
        this.body = body;
    }

    @Override
    public boolean run(Machine machine, Object[] frame, Mode mode) {
        Object datum = machine.terms.demand(value, frame);
        if (datum == Datum.BLOCKED) {
            return machine.labelling.label(machine.terms.blockedOn(), () -> run(machine, frame, mode));
        }
        if (datum == Datum.UNDEFINED) {
            return machine.fail(this, frame, Event.Cause.NO_VALUE, this);
        }
        frame[slot] = datum;
        return body.run(machine, frame, mode);
    }

    @Override
    public Traits analyse() {
        return body.traits;
    }

    @Override
    Goal plan(Planner planner) {
        if (planner.isOpen(value.slots())) {
            planner.open(binds());
        }
        body = planner.plan(body);
        planner.close(binds());
        return this;
    }

    @Override
    public List<Goal> parts() {
        return List.of(body);
    }

    @Override
    public List<Expression> expressions() {
        return List.of(value);
    }

    @Override
    public List<Integer> binds() {
        return List.of(slot);
    }
}
