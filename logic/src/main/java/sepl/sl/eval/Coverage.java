package sepl.sl.eval;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.sl.eval.goals.CellGoal;
import sepl.sl.eval.goals.Check;
import sepl.sl.eval.goals.Existential;
import sepl.sl.eval.goals.Invocation;
import sepl.sl.eval.machine.Compiled;
import sepl.sl.eval.machine.Event;
import sepl.sl.eval.machine.Expression;
import sepl.sl.eval.machine.Goal;
import sepl.sl.eval.machine.Procedure;
import sepl.sl.eval.machine.Recorder;
import sepl.sl.model.Model;
import sepl.sl.model.Value;
import sepl.sl.model.Value.Location;

/**
 * Looks for a cell that no points-to of the formula could match. Where a formula may take its cells in any order,
 * this saves trying every order before finding that one is always left over.
 */
final class Coverage {
    private final List<CellGoal> patterns = new ArrayList<>();
    private final Set<Procedure> entered = new HashSet<>();
    private boolean searches;

    private Coverage() {}

    /** The failure to show if the formula must account for every cell, and one fits nowhere. */
    static @Nullable Event misfit(Compiled program, Model model, Budget budget) {
        Coverage coverage = new Coverage();
        Goal root = program.root().body();
        if (!root.traits.generative() || !root.traits.recursive()) {
            return null;
        }
        coverage.collect(root, new HashSet<>(), false);
        for (int location = 0; coverage.searches && location < model.locations(); location++) {
            budget.poll();
            Value[] cell = model.cell(location);
            if (cell != null && coverage.patterns.stream().noneMatch(pattern -> fits(pattern, cell))) {
                return Recorder.on().failure(root, new Object[0], Event.Cause.FITS_NOWHERE, new Location(location));
            }
        }
        return null;
    }

    private void collect(Goal goal, Set<Integer> unbound, boolean inRecursion) {
        if (goal instanceof CellGoal cell) {
            patterns.add(cell);
            searches |= inRecursion && !Collections.disjoint(unbound, cell.address.slots());
            unbound.removeAll(cell.reads());
        } else if (goal instanceof Invocation call) {
            searches |= inRecursion && !Collections.disjoint(unbound, call.reads());
            if (entered.add(call.procedure)) {
                collect(call.procedure.body(), new HashSet<>(), inRecursion || call.procedure.head != null);
            }
        } else if (!(goal instanceof Check)) {
            if (goal instanceof Existential) {
                unbound.addAll(goal.binds());
            }
            goal.parts().forEach(part -> collect(part, unbound, inRecursion));
        }
    }

    private static boolean fits(CellGoal pattern, Value[] cell) {
        for (int i = 0; i < cell.length; i++) {
            if (pattern.fields[i] instanceof Expression.Fixed fixed
                    && !fixed.datum().equals(cell[i])) {
                return false;
            }
        }
        return true;
    }
}
