package sepl.sl.prover;

import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import sepl.budget.Budget;
import sepl.sl.syntax.Formula;
import sepl.sl.syntax.Formula.Named;
import sepl.sl.syntax.Formula.Recursion;
import sepl.sl.syntax.Rebuilder;

/**
 * Gives two formulas one number if they are built alike from the same predicates. Their text would not do, since one
 * name can stand for several things: two {@code let}s, two fixpoints, or a predicate of the prelude and its successor.
 */
final class Numbering {
    private final Budget budget;
    private final IdentityHashMap<Formula, Integer> known = new IdentityHashMap<>();

    /** A key has the numbers of its parts in their places, so comparing two does not walk a shared formula. */
    private final Map<Formula, Integer> numbers = new HashMap<>();

    Numbering(Budget budget) {
        this.budget = budget;
    }

    int of(Formula formula) {
        Integer number = known.get(formula);
        if (number == null) {
            budget.poll();
            number = formula instanceof Named named
                    ? of(named.body())
                    : numbers.computeIfAbsent(Rebuilder.mapParts(formula, this::standIn), key -> numbers.size());
            known.put(formula, number);
        }
        return number;
    }

    private Formula standIn(Formula part) {
        return new Recursion(Integer.toString(of(part)), List.of(), List.of());
    }
}
