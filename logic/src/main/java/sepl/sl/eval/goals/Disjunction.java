package sepl.sl.eval.goals;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import sepl.sl.eval.machine.Goal;
import sepl.sl.eval.machine.Machine;
import sepl.sl.eval.machine.Mode;
import sepl.sl.eval.machine.Traits;
import sepl.sl.syntax.ast.Formula;

/** {@code P || Q}. A case that a glance refutes is passed over, so that most unfoldings leave no choice behind. */
public final class Disjunction extends CompoundGoal {
    private static final int MOST_GUARDS = 6;

    private final List<Goal> cases;

    /** For each case, some goals that it needs. */
    public final List<Goal[]> guards = new ArrayList<>();

    public Disjunction(Formula source, boolean negated, List<Goal> cases) {
        super(source, negated);
        this.cases = cases;
    }

    @Override
    public boolean run(Machine machine, Object[] frame, Mode mode) {
        return runFrom(candidate(0, machine, frame, mode), machine, frame, mode);
    }

    private boolean runFrom(int index, Machine machine, Object[] frame, Mode mode) {
        if (index == cases.size()) {
            return false;
        }
        int next = candidate(index + 1, machine, frame, mode);
        if (next < cases.size()) {
            machine.orElse(() -> runFrom(next, machine, frame, mode));
        }
        return cases.get(index).run(machine, frame, mode);
    }

    /** An explanation needs to see each case fail, so it passes over none. */
    private int candidate(int from, Machine machine, Object[] frame, Mode mode) {
        int index = from;
        while (index < cases.size() && !machine.recorder.isOn() && isRefuted(index, machine, frame, mode)) {
            index++;
        }
        return index;
    }

    private boolean isRefuted(int index, Machine machine, Object[] frame, Mode mode) {
        for (Goal guard : guards.get(index)) {
            if (guard.isPlainlyFalse(machine, frame, mode)) {
                return true;
            }
        }
        return false;
    }

    @Override
    public Traits analyse() {
        return new Traits(
                Traits.all(cases, Traits::pure),
                Traits.all(cases, Traits::upward),
                Traits.all(cases, Traits::threadable),
                Traits.all(cases, Traits::generative),
                Traits.any(cases, Traits::recursive),
                cases.stream().mapToInt(part -> part.traits.cells()).min().orElse(0));
    }

    /** A case that goes round a fixpoint without consuming a cell comes last, since it may never end. */
    @Override
    Goal plan(Planner planner) {
        List<Goal> ordered = new ArrayList<>(cases);
        if (planner.isTabling()) {
            ordered.sort(Comparator.comparing(planner::recurs));
        }
        Disjunction planned = new Disjunction(source, negated, planner.alternatives(ordered, traits.pure()));
        for (Goal each : planned.cases) {
            List<Goal> found = new ArrayList<>();
            collectGuards(each, new HashSet<>(), found, 0);
            planned.guards.add(found.toArray(new Goal[0]));
        }
        return planned.analysed();
    }

    /** The tests and cells that a case needs, and whose variables have their values before it starts. */
    private static void collectGuards(Goal goal, Set<Integer> inner, List<Goal> found, int depth) {
        if (found.size() == MOST_GUARDS || depth > MOST_GUARDS) {
            return;
        }
        if (goal instanceof Literal || goal instanceof Trivial || goal instanceof CellGoal) {
            if (Collections.disjoint(inner, goal instanceof CellGoal cell ? cell.address.slots() : goal.reads())) {
                found.add(goal);
            }
        } else if (goal instanceof Separation
                || goal instanceof Conjunction
                || goal instanceof Check
                || goal instanceof Existential
                || goal instanceof Assignment) {
            inner.addAll(goal.binds());
            goal.parts().forEach(part -> collectGuards(part, inner, found, depth + 1));
        }
    }

    @Override
    public List<Goal> parts() {
        return cases;
    }
}
