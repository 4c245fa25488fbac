package sepl.sl.eval.goals;

import java.util.Arrays;
import java.util.List;
import sepl.sl.eval.machine.Expression;
import sepl.sl.eval.machine.Goal;
import sepl.sl.eval.machine.Machine;
import sepl.sl.eval.machine.Mode;
import sepl.sl.eval.machine.Traits;
import sepl.sl.syntax.ast.Formula;

/** {@code exists x, y. P}: each variable starts as an unknown, for the body to bind. */
public final class Existential extends CompoundGoal {
    public final List<Expression.Slot> variables;
    private final int[] slots;
    private Goal body;

    public Existential(Formula source, boolean negated, List<Expression.Slot> variables, Goal body) {
        super(source, negated);
        this.variables = variables;
        this.slots = variables.stream().mapToInt(Expression.Slot::index).toArray();
        this.body = body;
    }

    @Override
    public boolean run(Machine machine, Object[] frame, Mode mode) {
        for (int slot : slots) {
            frame[slot] = machine.bindings.newUnknown();
        }
        machine.recorder.witnesses(this, variables, frame);
        return body.run(machine, frame, mode);
    }

    @Override
    public Traits analyse() {
        return body.traits;
    }

    @Override
    Goal plan(Planner planner) {
        planner.open(binds());
        body = planner.plan(body);
        planner.close(binds());
        return this;
    }

    @Override
    public List<Goal> parts() {
        return List.of(body);
    }

    @Override
    public List<Integer> binds() {
        return Arrays.stream(slots).boxed().toList();
    }
}
