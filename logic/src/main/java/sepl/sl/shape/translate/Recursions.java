package sepl.sl.shape.translate;

import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import sepl.budget.Budget;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.And;
import sepl.sl.syntax.ast.Formula.Call;
import sepl.sl.syntax.ast.Formula.Exists;
import sepl.sl.syntax.ast.Formula.Fix;
import sepl.sl.syntax.ast.Formula.Named;
import sepl.sl.syntax.ast.Formula.PointsTo;
import sepl.sl.syntax.ast.Formula.Recursion;
import sepl.sl.syntax.ast.Formula.Star;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Predicate;

/** What the text of a fixpoint shows about its recursion. */
final class Recursions {
    private final Budget budget;
    private final Map<Predicate, Set<Predicate>> callees = new HashMap<>();

    Recursions(Budget budget) {
        this.budget = budget;
    }

    boolean isRecursive(Predicate predicate) {
        return reached(predicate).contains(predicate);
    }

    private Set<Predicate> reached(Predicate from) {
        return callees.computeIfAbsent(from, start -> {
            Set<Predicate> reached = new HashSet<>();
            Deque<Predicate> waiting = new ArrayDeque<>(List.of(start));
            while (!waiting.isEmpty()) {
                Formulas.forEachNode(waiting.pop().body(), budget, node -> {
                    if (node instanceof Call call && reached.add(call.predicate())) {
                        waiting.add(call.predicate());
                    }
                });
            }
            return reached;
        });
    }

    /** Whether each way back to the fixpoint leaves fewer cells. */
    boolean consumes(Fix fix) {
        return consumes(
                fix.body(), node -> node instanceof Recursion use && use.name().equals(fix.name()));
    }

    boolean consumes(Predicate predicate) {
        Set<Predicate> group = new HashSet<>(reached(predicate));
        group.removeIf(other -> !reached(other).contains(predicate));
        return group.stream()
                .allMatch(member ->
                        consumes(member.body(), node -> node instanceof Call call && group.contains(call.predicate())));
    }

    private boolean consumes(Formula body, java.util.function.Predicate<Formula> recurs) {
        return !Formulas.anyNode(body, budget, node -> !Connectives.addsNoCells(node))
                && isGuarded(body, recurs, Collections.newSetFromMap(new IdentityHashMap<>()));
    }

    private boolean needsCell(Formula formula) {
        budget.poll();
        boolean all = formula instanceof Exists
                || formula instanceof And
                || formula instanceof Star
                || formula instanceof Named;
        return formula instanceof PointsTo || (all && formula.parts().stream().anyMatch(this::needsCell));
    }

    /** A use is guarded by a cell that another part of a {@code *} takes, and not by one that its own part has. */
    private boolean isGuarded(Formula formula, java.util.function.Predicate<Formula> recurs, Set<Formula> seen) {
        budget.poll();
        if (!seen.add(formula)) {
            return true;
        }
        List<Formula> withCells = formula instanceof Star
                ? formula.parts().stream().filter(this::needsCell).limit(2).toList()
                : List.of();
        if (!withCells.isEmpty()) {
            return withCells.size() > 1 || isGuarded(withCells.get(0), recurs, seen);
        }
        return !recurs.test(formula) && formula.parts().stream().allMatch(part -> isGuarded(part, recurs, seen));
    }
}
