package sepl.sl.simplify;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.Comparison;
import sepl.sl.syntax.ast.Formula.Constant;
import sepl.sl.syntax.ast.Formula.HasKind;
import sepl.sl.syntax.ast.Formula.Not;
import sepl.sl.syntax.ast.Formula.Or;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Kind;
import sepl.sl.syntax.ast.Operator;
import sepl.sl.syntax.ast.Term.Truth;

/** Drops the cases of a disjunction that others cover, and merges those that differ in one test. */
final class Disjunctions {
    private static final int MOST_CASES = 32;

    private final Simplifier simplifier;
    private final Facts facts;

    Disjunctions(Simplifier simplifier, Facts facts) {
        this.simplifier = simplifier;
        this.facts = facts;
    }

    Formula simplify(Or or) {
        List<Formula> cases = new ArrayList<>();
        for (Formula part : or.parts()) {
            Formula result = simplifier.simplify(part, facts);
            if (result instanceof Constant constant) {
                simplifier.used(Rewrite.FOLD);
                if (constant.value()) {
                    return result;
                }
            } else if (result instanceof Or) {
                cases.addAll(result.parts());
            } else {
                cases.add(result);
            }
        }
        while (cases.size() <= MOST_CASES && mergeTwo(cases)) {
            simplifier.used(Rewrite.MERGE);
        }
        return Formulas.or(cases);
    }

    private boolean mergeTwo(List<Formula> cases) {
        for (int i = 0; i < cases.size(); i++) {
            for (int j = i + 1; j < cases.size(); j++) {
                Formula merged = merged(cases.get(i), cases.get(j));
                if (merged != null) {
                    cases.set(i, merged);
                    cases.remove(j);
                    return true;
                }
            }
        }
        return false;
    }

    private @Nullable Formula merged(Formula first, Formula second) {
        List<Formula> onlyFirst = new ArrayList<>(Survey.conjuncts(first));
        List<Formula> onlySecond = new ArrayList<>();
        List<Formula> common = new ArrayList<>();
        for (Formula part : Survey.conjuncts(second)) {
            int twin = IntStream.range(0, onlyFirst.size())
                    .filter(i -> Survey.alike(onlyFirst.get(i), part))
                    .findFirst()
                    .orElse(-1);
            if (twin < 0) {
                onlySecond.add(part);
            } else {
                common.add(onlyFirst.remove(twin));
            }
        }
        if (onlyFirst.size() <= 2 && follow(onlyFirst, second)) {
            return first;
        }
        if (onlySecond.size() <= 2 && follow(onlySecond, first)) {
            return second;
        }
        Formula either =
                onlyFirst.size() == 1 && onlySecond.size() == 1 ? either(onlyFirst.get(0), onlySecond.get(0)) : null;
        if (either == null) {
            return null;
        }
        common.add(0, either);
        return simplifier.simplify(Formulas.and(common), facts);
    }

    private boolean follow(List<Formula> parts, Formula from) {
        if (!parts.stream().allMatch(Facts::isAtom)) {
            return false;
        }
        Facts known = facts.given(from);
        return parts.stream().allMatch(atom -> Boolean.TRUE.equals(known.decide(atom)));
    }

    /** One formula for the disjunction of two that between them cover every fit value. */
    private @Nullable Formula either(Formula first, Formula second) {
        if (isNegationOf(first, second) || isNegationOf(second, first)) {
            return Formulas.TRUE;
        }
        if (!(first instanceof Comparison one)
                || !(second instanceof Comparison other)
                || !Facts.isAtom(one)
                || !Facts.isAtom(other)) {
            return null;
        }
        if (one.operator() == Operator.EQUAL
                && one.right() instanceof Truth truth
                && other.equals(Formulas.equal(one.left(), new Truth(!truth.value())))) {
            return new HasKind(Kind.BOOL, one.left());
        }
        Formula fit = AtomRules.hasValue(one.asTerm());
        Facts known = facts.given(fit);
        known.assume(one.opposite());
        Facts converse = facts.copy();
        converse.assume(other);
        return converse.hasFitSides(one) && Boolean.TRUE.equals(known.decide(other)) ? fit : null;
    }

    private static boolean isNegationOf(Formula first, Formula second) {
        return first instanceof Not not && Survey.alike(not.body(), second);
    }
}
