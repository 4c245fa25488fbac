package sepl.sl.syntax.ast;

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
import sepl.sl.syntax.ast.Formula.Transform;
import sepl.sl.syntax.ast.Formula.Wand;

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
