package sepl.sl.eval.compile;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import sepl.budget.Budget;
import sepl.sl.eval.goals.CellWand;
import sepl.sl.eval.goals.Invocation;
import sepl.sl.eval.goals.Separation;
import sepl.sl.eval.goals.Septraction;
import sepl.sl.eval.machine.Goal;
import sepl.sl.eval.machine.Procedure;
import sepl.sl.eval.machine.Traits;
import sepl.sl.syntax.ast.Fixpoint;
import sepl.sl.syntax.passes.Components;

/**
 * Finds the recursions, the traits of every goal, and which recursions need a table.
 *
 * <p>A recursion that gives up a cell each time round ends on a finite heap. Its least and greatest fixpoints are
 * then the same, and plain unfolding decides it.
 */
final class RecursionAnalysis {
    private static final int COUNTING_ROUNDS = 3;

    private final List<Procedure> procedures;
    private final Budget budget;
    private boolean anyTabled;

    RecursionAnalysis(List<Procedure> procedures, Budget budget) {
        this.procedures = procedures;
        this.budget = budget;
    }

    /** Whether any recursion needs a table. */
    boolean run() {
        for (List<Procedure> component : Components.calleesFirst(procedures, procedure -> procedure.callees)) {
            Procedure first = component.get(0);
            if (component.size() == 1 && !first.callees.contains(first)) {
                first.traits = analyse(first.body());
            } else {
                analyseRecursion(component);
            }
        }
        return anyTabled;
    }

    private void analyseRecursion(List<Procedure> component) {
        Procedure head = component.stream()
                .filter(procedure -> procedure.fixpoint != null)
                .min(Comparator.comparing(procedure -> procedure.number))
                .orElseThrow();
        component.forEach(procedure -> procedure.head = head);
        settle(component);
        if (component.stream().noneMatch(each -> each.fixpoint == Fixpoint.GREATEST || each.traits.pure())) {
            countByInduction(component);
        }
        Map<Procedure, List<Procedure>> unguarded = new HashMap<>();
        boolean grows = false;
        for (Procedure procedure : component) {
            List<Procedure> callees = new ArrayList<>();
            grows |= !collectUnguarded(procedure.body(), procedure, false, false, callees);
            unguarded.put(procedure, callees);
        }
        if (grows || hasCycle(component, unguarded)) {
            anyTabled = true;
            for (Procedure procedure : component) {
                procedure.tabled = procedure.fixpoint != null;
                procedure.grows = grows;
                boolean pure = procedure.traits.pure();
                procedure.traits = procedure.traits.meet(new Traits(true, true, pure, false, true, 0));
            }
            settle(component);
        }
    }

    /** Flags only fall, so they come to rest. Each round's counts of cells are sound, so a few rounds are enough. */
    private void settle(List<Procedure> component) {
        boolean changed = true;
        for (int round = 0; changed || round < COUNTING_ROUNDS; round++) {
            changed = false;
            for (Procedure procedure : component) {
                Traits next = analyse(procedure.body()).meet(procedure.traits);
                changed |= !next.hasSameFlags(procedure.traits);
                procedure.traits = next;
            }
        }
        component.forEach(procedure -> analyse(procedure.body()));
    }

    /** A least fixpoint has a cell if its body has one whenever the recursion does, as in {@code x |-> y || p * p}. */
    private void countByInduction(List<Procedure> component) {
        List<Procedure> assumed = new ArrayList<>(component);
        assumed.removeIf(procedure -> procedure.traits.cells() > 0);
        assumed.forEach(procedure -> procedure.traits = procedure.traits.withCells(1));
        for (List<Procedure> refuted = assumed; !refuted.isEmpty(); assumed.removeAll(refuted)) {
            refuted = assumed.stream()
                    .filter(procedure -> analyse(procedure.body()).cells() == 0)
                    .toList();
            refuted.forEach(procedure -> procedure.traits = procedure.traits.withCells(0));
        }
        settle(component);
    }

    private Traits analyse(Goal goal) {
        budget.poll();
        goal.parts().forEach(this::analyse);
        return goal.analysed().traits;
    }

    private static boolean hasCycle(List<Procedure> component, Map<Procedure, List<Procedure>> calls) {
        return calls.entrySet().stream().anyMatch(entry -> entry.getValue().contains(entry.getKey()))
                || Components.calleesFirst(component, calls::get).size() < component.size();
    }

    /** Collects the recursive calls whose heap is no smaller than the caller's. False if one's may be larger. */
    private boolean collectUnguarded(
            Goal goal, Procedure caller, boolean smaller, boolean larger, List<Procedure> calls) {
        budget.poll();
        if (goal instanceof Invocation call && call.procedure.recursWith(caller)) {
            if (!smaller) {
                calls.add(call.procedure);
            }
            return !larger;
        }
        boolean extended = larger || goal instanceof CellWand || goal instanceof Septraction;
        for (Goal part : goal.parts()) {
            boolean guarded = smaller || (goal instanceof Separation && goal.traits.cells() > part.traits.cells());
            if (!collectUnguarded(part, caller, guarded, extended, calls)) {
                return false;
            }
        }
        return true;
    }
}
