package sepl.sl.syntax;

import sepl.sl.syntax.Formula.And;
import sepl.sl.syntax.Formula.Call;
import sepl.sl.syntax.Formula.Comparison;
import sepl.sl.syntax.Formula.Constant;
import sepl.sl.syntax.Formula.Emp;
import sepl.sl.syntax.Formula.Exists;
import sepl.sl.syntax.Formula.Fix;
import sepl.sl.syntax.Formula.Forall;
import sepl.sl.syntax.Formula.HasKind;
import sepl.sl.syntax.Formula.Iff;
import sepl.sl.syntax.Formula.Implies;
import sepl.sl.syntax.Formula.Named;
import sepl.sl.syntax.Formula.Not;
import sepl.sl.syntax.Formula.Or;
import sepl.sl.syntax.Formula.PointsTo;
import sepl.sl.syntax.Formula.Recursion;
import sepl.sl.syntax.Formula.Star;
import sepl.sl.syntax.Formula.Substitution;
import sepl.sl.syntax.Formula.Transform;
import sepl.sl.syntax.Formula.Wand;

/** A pass over formulas, with one method for each connective. It hands an {@code A} down and an {@code R} up. */
public interface FormulaVisitor<R, A> {
    R visitConstant(Constant constant, A argument);

    R visitEmp(Emp emp, A argument);

    R visitComparison(Comparison comparison, A argument);

    R visitHasKind(HasKind test, A argument);

    R visitPointsTo(PointsTo cell, A argument);

    R visitSubstitution(Substitution substitution, A argument);

    R visitNot(Not not, A argument);

    R visitStar(Star star, A argument);

    R visitAnd(And and, A argument);

    R visitOr(Or or, A argument);

    R visitImplies(Implies implies, A argument);

    R visitWand(Wand wand, A argument);

    R visitIff(Iff iff, A argument);

    R visitExists(Exists exists, A argument);

    R visitForall(Forall forall, A argument);

    R visitFix(Fix fix, A argument);

    R visitRecursion(Recursion recursion, A argument);

    R visitCall(Call call, A argument);

    R visitNamed(Named named, A argument);

    /** Most passes run after the calculus has replaced these. */
    default R visitTransform(Transform transform, A argument) {
        throw new IllegalStateException(transform.transformer().word() + " has not been computed");
    }
}
