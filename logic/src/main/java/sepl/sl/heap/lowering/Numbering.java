package sepl.sl.heap.lowering;

import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import sepl.budget.Budget;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.Named;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Rebuilder;

/**
 * Gives two formulas one number if they are built alike from the same predicates. Their text would not do, since one
 * name can stand for several things: two {@code let}s, two fixpoints, or a predicate of the prelude and its successor.
 */
final class Numbering {
    private final Budget budget;
    private final IdentityHashMap<Formula, Integer> known = new IdentityHashMap<>();

    private final Map<Key, Integer> numbers = new HashMap<>();

    /** A node without its parts, and their numbers. So comparing two keys does not walk a shared formula. */
    private record Key(Formula node, List<Integer> parts) {}

    Numbering(Budget budget) {
        this.budget = budget;
    }

    int of(Formula formula) {
        if (formula instanceof Named named) {
            return of(named.body());
        }
        Integer number = known.get(formula);
        if (number == null) {
            budget.poll();
            Key key = new Key(
                    Rebuilder.mapParts(formula, part -> Formulas.TRUE),
                    formula.parts().stream().map(this::of).toList());
            number = numbers.computeIfAbsent(key, first -> numbers.size());
            known.put(formula, number);
        }
        return number;
    }
}
