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
import sepl.sl.syntax.ast.Formula.Recursion;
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
        List<Formula> parts = formula.parts();
        return switch (formula.form()) {
            case CONSTANT, EMP, COMPARISON, HAS_KIND, POINTS_TO, NAMED -> Map.of();
            case SUBSTITUTION, STAR, AND, OR, EXISTS, FORALL, TRANSFORM -> inAll(parts);
            case NOT -> negated(parts.get(0), "under a negation");
            case IMPLIES -> inImplication(parts, "on the left of `=>`");
            case WAND -> inImplication(parts, "on the left of `-*`");
            case IFF -> inEquivalence(parts);
            case FIX -> inFixpoint((Fix) formula);
            case RECURSION -> Map.of(new Key(((Recursion) formula).name(), false, false), new Use(formula, null));
            case CALL -> inCall((Call) formula);
        };
    }

    private Map<Key, Use> inAll(List<Formula> parts) {
        Map<Key, Use> uses = new LinkedHashMap<>();
        for (Formula part : parts) {
            uses(part).forEach(uses::putIfAbsent);
        }
        return uses;
    }

    private Map<Key, Use> inImplication(List<Formula> sides, String negation) {
        Map<Key, Use> uses = negated(sides.get(0), negation);
        uses(sides.get(1)).forEach(uses::putIfAbsent);
        return uses;
    }

    private Map<Key, Use> inEquivalence(List<Formula> sides) {
        Map<Key, Use> uses = new LinkedHashMap<>();
        for (Formula side : sides) {
            uses(side).forEach(uses::putIfAbsent);
            negated(side, "beside `<=>`, which reads it both ways").forEach(uses::putIfAbsent);
        }
        return uses;
    }

    private Map<Key, Use> inFixpoint(Fix fix) {
        Map<Key, Use> uses = inAll(fix.parts());
        Key negative = new Key(fix.name(), false, true);
        requirePositive(negative, uses.get(negative));
        uses.remove(new Key(fix.name(), false, false));
        return uses;
    }

    private Map<Key, Use> inCall(Call call) {
        if (!beingDefined.contains(call.predicate())) {
            return Map.of();
        }
        return Map.of(new Key(call.predicate().name(), true, false), new Use(call, null));
    }

    private Map<Key, Use> negated(Formula part, String negation) {
        Map<Key, Use> uses = new LinkedHashMap<>();
        uses(part)
                .forEach((key, use) -> uses.putIfAbsent(
                        new Key(key.name, key.predicate, !key.negative),
                        new Use(use.node, key.negative ? null : negation)));
        return uses;
    }
}
