package sepl.sl.eval.goals;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import sepl.budget.Budget;
import sepl.sl.eval.machine.Goal;
import sepl.sl.eval.machine.Procedure;

/** Orders the parts of each conjunction in one procedure, so that what binds runs before what needs the binding. */
public final class Planner {
    /** A longer list is sorted once, and not again after each choice. */
    private static final int MOST_PARTS_REORDERED = 100;

    /** When a part should run, earliest first. */
    private enum Priority {
        TEST,
        KNOWN_CELL,
        READY_CHECK,
        READY,
        READY_RECURSION,
        SEARCHED_CELL,
        OWN_RECURSION,
        SEARCH,
        OPEN_CHECK,
        OPAQUE,
        ABSORBING,
        UPWARD_OPAQUE,
        OPEN_QUERY
    }

    private final Procedure procedure;
    private final Budget budget;
    private final IdentityHashMap<Goal, Boolean> recurring = new IdentityHashMap<>();

    /** The slots that probably hold an unknown at this point. */
    private Set<Integer> open = new HashSet<>();

    public Planner(Procedure procedure, Budget budget) {
        this.procedure = procedure;
        this.budget = budget;
    }

    public Goal plan(Goal goal) {
        budget.poll();
        return goal instanceof CompoundGoal compound ? compound.plan(this) : goal;
    }

    void open(List<Integer> slots) {
        open.addAll(slots);
    }

    void close(Collection<Integer> slots) {
        slots.forEach(open::remove);
    }

    boolean isOpen(Set<Integer> slots) {
        return !open.isEmpty() && slots.stream().anyMatch(open::contains);
    }

    /** Plans a goal that binds nothing outside itself. */
    Goal apart(Goal goal) {
        Set<Integer> outer = open;
        open = new HashSet<>();
        Goal planned = plan(goal);
        open = outer;
        return planned;
    }

    /** Plans the cases of a disjunction. Unless all are pure, a pure one must say that it takes any cells. */
    List<Goal> alternatives(List<Goal> cases, boolean pure) {
        Set<Integer> before = open;
        List<Goal> planned = new ArrayList<>();
        for (Goal each : cases) {
            open = new HashSet<>(before);
            Goal absorb = new Absorb(each).analysed();
            planned.add(plan(
                    pure || !each.traits.pure()
                            ? each
                            : new Separation(each.source, each.negated, List.of(new Check(each), absorb)).analysed()));
        }
        return planned;
    }

    List<Goal> inOrder(List<Goal> parts) {
        List<Goal> waiting = new ArrayList<>(parts);
        List<Goal> planned = new ArrayList<>();
        for (int i = 0; i < waiting.size(); i++) {
            if (i == 0 || parts.size() <= MOST_PARTS_REORDERED) {
                waiting.subList(i, waiting.size())
                        .sort(Comparator.comparing(this::priority)
                                .thenComparing(part -> parts.size() <= MOST_PARTS_REORDERED ? parts.indexOf(part) : 0));
            }
            Goal part = waiting.get(i);
            planned.add(plan(part));
            noteBindings(part instanceof Check check ? check.body() : part);
        }
        return planned;
    }

    private void noteBindings(Goal part) {
        if (open.isEmpty() || part instanceof Negation) {
            return;
        }
        if (!(part instanceof Literal test)
                || (test.isEquation() && test.expressions().stream().anyMatch(side -> !isOpen(side.slots())))) {
            close(part.reads());
        }
    }

    private Priority priority(Goal part) {
        Goal goal = part instanceof Check check ? check.body() : part;
        if (goal instanceof Literal || goal instanceof Trivial) {
            return Priority.TEST;
        }
        if (goal instanceof Absorb) {
            return Priority.ABSORBING;
        }
        if (goal instanceof CellGoal cell) {
            return isOpen(cell.address.slots()) ? Priority.SEARCHED_CELL : Priority.KNOWN_CELL;
        }
        if (goal.traits.pure()) {
            if (!open.isEmpty() && isOpen(goal.reads())) {
                return goal instanceof Negation || goal.traits.recursive() ? Priority.OPEN_QUERY : Priority.OPEN_CHECK;
            }
            return goal.traits.recursive() ? Priority.OPEN_CHECK : Priority.READY_CHECK;
        }
        if (goal.traits.threadable()) {
            return threadedPriority(goal);
        }
        return goal.traits.upward() ? Priority.UPWARD_OPAQUE : Priority.OPAQUE;
    }

    private Priority threadedPriority(Goal goal) {
        boolean started = open.isEmpty()
                || (goal instanceof Invocation && !goal.expressions().isEmpty()
                        ? !isOpen(goal.expressions().get(0).slots())
                        : !open.containsAll(goal.reads()));
        if (!started || (goal.reads().isEmpty() && goal.traits.recursive())) {
            return Priority.SEARCH;
        }
        if (recurs(goal)) {
            return Priority.OWN_RECURSION;
        }
        return goal.traits.recursive() ? Priority.READY_RECURSION : Priority.READY;
    }

    boolean isTabling() {
        return procedure.head != null && procedure.head.tabled;
    }

    /** Whether the goal calls back into the recursion that it stands in. */
    boolean recurs(Goal goal) {
        if (procedure.head == null || !goal.traits.recursive()) {
            return false;
        }
        Boolean known = recurring.get(goal);
        if (known == null) {
            known = goal instanceof Invocation call
                    ? call.procedure.recursWith(procedure)
                    : goal.parts().stream().anyMatch(this::recurs);
            recurring.put(goal, known);
        }
        return known;
    }
}
