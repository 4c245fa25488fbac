package sepl.sl.simplify;

import java.util.IdentityHashMap;
import sepl.budget.Budget;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.Named;
import sepl.sl.syntax.ast.Rebuilder;

/**
 * A formula that has grown large is <em>sealed</em>: it is wrapped, counts as one node, and is not entered again. That
 * keeps each step's work bounded, and keeps what the branches of a conditional share from being copied.
 */
public final class Seals {
    /** After a step, a formula larger than this is sealed. */
    static final int LARGEST_OPEN = 400;

    /** Before a conditional, a formula larger than this is sealed. */
    static final int LARGEST_COPIED = 160;

    /** A formula that already has a sealed part will not become short, so less work is spent on it. */
    private static final int LARGEST_AROUND_A_SEAL = 70;

    /** The label of a sealed formula. None leaves the calculus, as each result is {@link #unsealed} first. */
    private record Seal() implements Formula.Label {
        @Override
        public String text() {
            return "(sealed)";
        }
    }

    private final Budget budget;
    private final IdentityHashMap<Formula, Formula> unsealed = new IdentityHashMap<>();

    Seals(Budget budget) {
        this.budget = budget;
    }

    static boolean isSealed(Formula formula) {
        return formula instanceof Named named && named.label() instanceof Seal;
    }

    static Formula sealed(Formula formula) {
        return isSealed(formula) ? formula : new Named(new Seal(), formula);
    }

    /** The result of a rule, sealed if it is large. */
    public static Formula afterStep(Formula formula) {
        return sealedIfOver(LARGEST_OPEN, formula);
    }

    /** A formula that is about to be used twice, sealed if it is too large to copy. */
    public static Formula beforeCopying(Formula formula) {
        return sealedIfOver(LARGEST_COPIED, formula);
    }

    private static Formula sealedIfOver(int limit, Formula formula) {
        int size = Survey.size(formula, limit);
        return size > limit || (size > LARGEST_AROUND_A_SEAL && Survey.has(formula, Seals::isSealed))
                ? sealed(formula)
                : formula;
    }

    Formula unsealed(Formula formula) {
        if (formula.parts().isEmpty() || (formula instanceof Named && !isSealed(formula))) {
            return formula;
        }
        Formula result = unsealed.get(formula);
        if (result == null) {
            budget.poll();
            result = isSealed(formula) ? unsealed(formula.parts().get(0)) : Rebuilder.mapParts(formula, this::unsealed);
            unsealed.put(formula, result);
        }
        return result;
    }
}
