package sepl.regions.syntax;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import sepl.block.Binder;

/**
 * The integers that a run must try for a quantifier. Outside them its first two conjuncts decide the formula, as in
 * {@code forall i. 0 <= i && i < n => P} and {@code exists i. 0 <= i && i < n && P}.
 */
public record Bounds(Expr least, Expr greatest) {
    /** Null if the formula does not start with both. */
    public static @Nullable Bounds of(Expr.Quantifier quantifier) {
        Expr guard = quantifier.body();
        if (quantifier.isUniversal()) {
            if (!(guard instanceof Expr.Primitive implication) || implication.operator() != Operator.IMPLIES) {
                return null;
            }
            guard = implication.parts().get(0);
        }
        List<Expr> conjuncts = new ArrayList<>();
        addConjuncts(guard, conjuncts);
        Expr least = null;
        Expr greatest = null;
        for (Expr conjunct : conjuncts.subList(0, Math.min(2, conjuncts.size()))) {
            List<Expr> sides = ascending(conjunct);
            if (!sides.isEmpty() && isBound(sides.get(1), sides.get(0), quantifier.variable())) {
                least = sides.get(0);
            } else if (!sides.isEmpty() && isBound(sides.get(0), sides.get(1), quantifier.variable())) {
                greatest = sides.get(1);
            }
        }
        return least == null || greatest == null ? null : new Bounds(least, greatest);
    }

    private static void addConjuncts(Expr formula, List<Expr> conjuncts) {
        if (formula instanceof Expr.Primitive both && both.operator() == Operator.AND) {
            both.parts().forEach(part -> addConjuncts(part, conjuncts));
        } else {
            conjuncts.add(formula);
        }
    }

    /** The sides of an inequality, the smaller first, and nothing for any other formula. */
    private static List<Expr> ascending(Expr formula) {
        if (!(formula instanceof Expr.Primitive comparison)) {
            return List.of();
        }
        List<Expr> sides = comparison.parts();
        return switch (comparison.operator()) {
            case LESS, AT_MOST -> sides;
            case GREATER, AT_LEAST -> List.of(sides.get(1), sides.get(0));
            default -> List.of();
        };
    }

    private static boolean isBound(Expr subject, Expr bound, Binder variable) {
        return subject instanceof Expr.Variable && mentions(subject, variable) && !mentions(bound, variable);
    }

    private static boolean mentions(Expr expr, Binder variable) {
        return (expr instanceof Expr.Variable use && use.binder().equals(variable))
                || expr.parts().stream().anyMatch(part -> mentions(part, variable));
    }
}
