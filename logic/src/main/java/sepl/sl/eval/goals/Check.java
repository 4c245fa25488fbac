package sepl.sl.eval.goals;

import java.util.List;
import sepl.sl.eval.machine.Goal;
import sepl.sl.eval.machine.Machine;
import sepl.sl.eval.machine.Mode;
import sepl.sl.eval.machine.Traits;

/** A pure goal as a part of a {@code *}, holding of no cells: {@code P && emp}. */
public final class Check extends CompoundGoal {
    private Goal body;

    Check(Goal body) {
        super(body.source, body.negated);
        this.body = body;
        this.traits = analyse();
    }

    public Goal body() {
        return body;
    }

    @Override
    public boolean run(Machine machine, Object[] frame, Mode mode) {
        return body instanceof Literal ? body.run(machine, frame, Mode.EXACT) : machine.once(body, frame);
    }

    @Override
    public Traits analyse() {
        return new Traits(false, false, true, true, body.traits.recursive(), 0);
    }

    @Override
    Goal plan(Planner planner) {
        body = planner.plan(body);
        return this;
    }

    @Override
    public List<Goal> parts() {
        return List.of(body);
    }
}
