package sepl.sl.eval.goals;

import sepl.sl.eval.machine.Goal;
import sepl.sl.syntax.ast.Formula;

/** A goal with goals inside it, which the {@link Planner} puts in a good order before any is run. */
abstract class CompoundGoal extends Goal {
    CompoundGoal(Formula source, boolean negated) {
        super(source, negated);
    }

    /** The goal to run in its place, which has the same meaning. */
    abstract Goal plan(Planner planner);
}
