package sepl.sl.syntax.parse;

import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.Call;
import sepl.sl.syntax.ast.Formula.Fix;
import sepl.sl.syntax.ast.Formula.Iff;
import sepl.sl.syntax.ast.Formula.Implies;
import sepl.sl.syntax.ast.Formula.Named;
import sepl.sl.syntax.ast.Formula.Not;
import sepl.sl.syntax.ast.Formula.Recursion;
import sepl.sl.syntax.ast.Formula.Wand;
import sepl.sl.syntax.ast.Predicate;
import sepl.text.Refusal;
import sepl.text.Span;

/** Refuses a recursion that stands under an odd number of negations, since then there may be no fixpoint. */
final class Positivity {
    /**
     * A use of a recursion variable, or of a predicate that is being defined.
     *
     * @param negation the innermost reason for which it is negative, or null if it is positive
     */
    private record Use(Formula node, @Nullable String negation) {}

    /** One use is enough to keep for each name and sign. A record's own methods would add a fifth to sepl's start. */
    private record Key(String name, boolean predicate, boolean negative) {
        @Override
        public boolean equals(Object other) {
            return other instanceof Key key
                    && key.name.equals(name)
                    && key.predicate == predicate
                    && key.negative == negative;
        }

        @Override
        public int hashCode() {
            return name.hashCode();
        }
    }

    private final IdentityHashMap<Formula, Span> places;
    private final List<Predicate> beingDefined;
    private final Budget budget;
    private final IdentityHashMap<Formula, Map<Key, Use>> known = new IdentityHashMap<>();

    Positivity(IdentityHashMap<Formula, Span> places, List<Predicate> beingDefined, Budget budget) {
        this.places = places;
        this.beingDefined = beingDefined;
        this.budget = budget;
    }

    void check(Formula formula) {
        if (!places.isEmpty()) {
            uses(formula).forEach(this::requirePositive);
        }
    }

    private void requirePositive(Key key, @Nullable Use use) {
        if (use != null && key.negative) {
            throw new Refusal(
                    "`" + key.name + "` must occur positively, but here it stands " + use.negation,
                    places.get(use.node),
                    "a recursion needs an even number of negations around it, or it may have no fixpoint");
        }
    }

    private Map<Key, Use> uses(Formula formula) {
        Map<Key, Use> uses = known.get(formula);
        if (uses == null) {
            budget.poll();
            uses = compute(formula);
            known.put(formula, uses.isEmpty() ? Map.of() : uses);
        }
        return uses;
    }

    private Map<Key, Use> compute(Formula formula) {
        Map<Key, Use> uses = new LinkedHashMap<>();
        if (formula instanceof Recursion recursion) {
            uses.put(new Key(recursion.name(), false, false), new Use(formula, null));
        } else if (formula instanceof Call call && beingDefined.contains(call.predicate())) {
            uses.put(new Key(call.predicate().name(), true, false), new Use(formula, null));
        } else if (formula instanceof Not not) {
            addNegated(uses, not.body(), "under a negation");
        } else if (formula instanceof Implies || formula instanceof Wand) {
            addNegated(uses, formula.parts().get(0), "on the left of " + (formula instanceof Wand ? "`-*`" : "`=>`"));
            uses(formula.parts().get(1)).forEach(uses::putIfAbsent);
        } else if (!(formula instanceof Named)) {
            for (Formula part : formula.parts()) {
                uses(part).forEach(uses::putIfAbsent);
                if (formula instanceof Iff) {
                    addNegated(uses, part, "beside `<=>`, which reads it both ways");
                }
            }
        }
        if (formula instanceof Fix fix) {
            Key negative = new Key(fix.name(), false, true);
            requirePositive(negative, uses.get(negative));
            uses.remove(new Key(fix.name(), false, false));
        }
        return uses;
    }

    private void addNegated(Map<Key, Use> uses, Formula part, String negation) {
        uses(part)
                .forEach((key, use) -> uses.putIfAbsent(
                        new Key(key.name, key.predicate, !key.negative),
                        new Use(use.node, key.negative ? null : negation)));
    }
}
