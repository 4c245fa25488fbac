package sepl.sl.eval.goals;

import java.util.List;
import sepl.sl.eval.machine.Event;
import sepl.sl.eval.machine.Goal;
import sepl.sl.eval.machine.Machine;
import sepl.sl.eval.machine.Mode;
import sepl.sl.eval.machine.Query;
import sepl.sl.eval.machine.Task;
import sepl.sl.eval.machine.Traits;
import sepl.sl.syntax.ast.Formula;

/** {@code !P}: a search of its own finds no proof of {@code P}. A {@code forall} and a wand come down to this too. */
public final class Negation extends CompoundGoal {
    private Goal body;

    public Negation(Formula source, boolean negated, Goal body) {
        super(source, negated);
        this.body = body;
    }

    Goal body() {
        return body;
    }

    @Override
    public boolean run(Machine machine, Object[] frame, Mode mode) {
        Task exact = () -> run(machine, frame, Mode.EXACT);
        if (mode == Mode.PART) {
            return Subsets.each(machine, exact);
        }
        if (!machine.bindings.settle()) {
            return false;
        }
        Query query = new Query(machine, inputs(frame), exact);
        return query.ask(body, frame, () -> {
            Task refuted = () -> machine.fail(this, frame, Event.Cause.PROVED, new Event.Inner(query.proof));
            machine.doubtful |= !query.isComplete();
            return machine.bindings.require(query.proved().negated(), refuted)
                    ? machine.recorder.denied(this, frame, query.furthest)
                    : refuted.run();
        });
    }

    @Override
    public Traits analyse() {
        return body.traits.pure()
                ? new Traits(true, true, true, false, body.traits.recursive(), 0)
                : Traits.opaque(parts());
    }

    @Override
    Goal plan(Planner planner) {
        body = planner.apart(body);
        return this;
    }

    @Override
    public List<Goal> parts() {
        return List.of(body);
    }
}
