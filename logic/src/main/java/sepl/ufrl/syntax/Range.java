package sepl.ufrl.syntax;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import sepl.ufrl.syntax.Term.Binder;
import sepl.ufrl.syntax.Term.Quantified;

/**
 * Finitely many values outside which a binder's guard is false: those between two bounds, or those in a sequence or
 * among the keys of a map.
 */
public record Range(
        @Nullable Term low, @Nullable Term high, @Nullable Term collection) {
    /** Null if the guard shows no such range. */
    public static @Nullable Range of(Quantified quantified) {
        Set<Var> bound = new HashSet<>();
        Term body = quantified;
        while (body instanceof Quantified inner && inner.binder() == quantified.binder()) {
            bound.add(inner.variable());
            body = inner.body();
        }
        List<Term> guards =
                new ArrayList<>(quantified.binder() == Binder.EXISTS ? Terms.operands(Op.AND, body) : List.of());
        while (quantified.binder() == Binder.FORALL
                ? body.is(Op.IMPLIES)
                : body.is(Op.IF) && (body.part(2).is(Op.EMPTY) || body.part(2).is(Op.EMPTY_MAP))) {
            guards.addAll(Terms.operands(Op.AND, body.part(0)));
            body = body.part(1);
        }
        Var variable = quantified.variable();
        for (Term guard : guards) {
            if (guard.is(Op.MEMBER)
                    && guard.part(0).equals(variable)
                    && Collections.disjoint(Terms.free(guard.part(1)), bound)) {
                return new Range(null, null, guard.part(1));
            }
        }
        Term low = limit(variable, false, guards, bound, new HashSet<>());
        Term high = limit(variable, true, guards, bound, new HashSet<>());
        return low == null || high == null ? null : new Range(low, high, null);
    }

    private static @Nullable Term limit(
            Term variable, boolean upper, List<Term> guards, Set<Var> bound, Set<Term> seen) {
        if (!seen.add(variable)) {
            return null;
        }
        for (Term guard : guards) {
            boolean rising = guard.is(Op.LESS) || guard.is(Op.AT_MOST);
            int side = rising == upper ? 0 : 1;
            if ((rising || guard.is(Op.GREATER) || guard.is(Op.AT_LEAST))
                    && guard.part(side).equals(variable)) {
                Term other = guard.part(1 - side);
                Term limit = Collections.disjoint(Terms.free(other), bound)
                        ? other
                        : other instanceof Var ? limit(other, upper, guards, bound, seen) : null;
                if (limit != null) {
                    return limit;
                }
            }
        }
        return null;
    }
}
