package sepl.sl.shape.translate;

import java.util.Set;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.And;
import sepl.sl.syntax.ast.Formula.Call;
import sepl.sl.syntax.ast.Formula.Comparison;
import sepl.sl.syntax.ast.Formula.Constant;
import sepl.sl.syntax.ast.Formula.Emp;
import sepl.sl.syntax.ast.Formula.Exists;
import sepl.sl.syntax.ast.Formula.Fix;
import sepl.sl.syntax.ast.Formula.Forall;
import sepl.sl.syntax.ast.Formula.HasKind;
import sepl.sl.syntax.ast.Formula.Iff;
import sepl.sl.syntax.ast.Formula.Implies;
import sepl.sl.syntax.ast.Formula.Named;
import sepl.sl.syntax.ast.Formula.Not;
import sepl.sl.syntax.ast.Formula.Or;
import sepl.sl.syntax.ast.Formula.PointsTo;
import sepl.sl.syntax.ast.Formula.Recursion;
import sepl.sl.syntax.ast.Formula.Star;
import sepl.sl.syntax.ast.Formula.Substitution;

/**
 * Classes of connectives for which the translation has a sharper rule. Each lists its members, so a connective that is
 * not listed gets the general rule, which is sound for all.
 */
final class Connectives {
    private static final Set<Class<? extends Formula>> PURE = Set.of(
            Constant.class,
            Comparison.class,
            HasKind.class,
            Substitution.class,
            Not.class,
            And.class,
            Or.class,
            Implies.class,
            Iff.class,
            Exists.class,
            Named.class);

    private Connectives() {}

    /** Whether it is local, and speaks of the heap only through its terms and parts. */
    static boolean isPure(Formula node) {
        return PURE.contains(node.getClass());
    }

    /** Whether its rule refines a given shape. The others make a shape of their own, which is then intersected. */
    static boolean isLocal(Formula node) {
        return isPure(node) || node instanceof Emp || node instanceof PointsTo;
    }

    /** Whether its parts are about the same heap or a part of it, and never a larger one. */
    static boolean addsNoCells(Formula node) {
        return isLocal(node)
                || node instanceof Star
                || node instanceof Forall
                || node instanceof Fix
                || node instanceof Recursion
                || node instanceof Call;
    }
}
