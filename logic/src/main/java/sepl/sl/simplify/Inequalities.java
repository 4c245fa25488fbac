package sepl.sl.simplify;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import sepl.sl.syntax.ast.Term;

/** Refutes small systems of linear inequalities by Fourier and Motzkin's elimination. */
final class Inequalities {
    private static final int MOST_RELEVANT = 12;
    private static final int MOST_DERIVED = 60;

    /** How often the known sums are searched for those that share a term with the ones taken so far. */
    private static final int RELEVANCE_PASSES = 3;

    private Inequalities() {}

    /** Whether no integers make the extra sums and the known ones all at most zero. False may mean "cannot tell". */
    static boolean refutes(List<Sum> known, List<Sum> extra) {
        List<Sum> system = new ArrayList<>(extra);
        Set<Term> terms = new LinkedHashSet<>();
        extra.forEach(sum -> terms.addAll(sum.factors().keySet()));
        List<Sum> others = new ArrayList<>(known);
        for (int pass = 0; pass < RELEVANCE_PASSES; pass++) {
            for (int i = others.size() - 1; i >= 0 && system.size() < MOST_RELEVANT; i--) {
                if (!Collections.disjoint(terms, others.get(i).factors().keySet())) {
                    terms.addAll(others.get(i).factors().keySet());
                    system.add(others.remove(i));
                }
            }
        }
        system.replaceAll(Sum::tightened);
        for (Term term : terms) {
            if (hasContradiction(system)) {
                return true;
            }
            system = without(term, system);
        }
        return hasContradiction(system);
    }

    private static boolean hasContradiction(List<Sum> system) {
        return system.stream()
                .anyMatch(sum -> sum.isConstant() && sum.constant().signum() > 0);
    }

    /** What follows for the other terms. A few of the consequences are left out if there are very many. */
    static List<Sum> without(Term term, List<Sum> system) {
        List<Sum> result = new ArrayList<>();
        for (Sum upper : system) {
            BigInteger above = upper.factor(term);
            if (above.signum() == 0) {
                result.add(upper);
            }
            if (above.signum() <= 0) {
                continue;
            }
            for (Sum lower : system) {
                BigInteger below = lower.factor(term).negate();
                if (below.signum() > 0 && result.size() < MOST_DERIVED) {
                    result.add(upper.times(below).plus(lower.times(above)).tightened());
                }
            }
        }
        return result;
    }
}
