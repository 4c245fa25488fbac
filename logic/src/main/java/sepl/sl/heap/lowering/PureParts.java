package sepl.sl.heap.lowering;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.sl.heap.Environment;
import sepl.sl.heap.PureFact;
import sepl.sl.heap.PureFormulas;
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
import sepl.sl.syntax.ast.Formula.Transform;
import sepl.sl.syntax.ast.Formula.Wand;
import sepl.sl.syntax.ast.FormulaVisitor;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Rebuilder;

/** Finds the formulas that are Boolean combinations of comparisons that read no fields, and puts in the variables' terms. */
final class PureParts implements FormulaVisitor<Optional<Formula>, Integer> {
    /** A shared formula is walked as a tree here, so one that is nested deeper is taken for spatial. */
    private static final int DEEPEST = 20;

    private final Environment values;
    private final Budget budget;

    private PureParts(Environment values, Budget budget) {
        this.values = values;
        this.budget = budget;
    }

    /** Null if the formula is of another kind. */
    static @Nullable Formula of(Formula formula, Environment values, Budget budget) {
        return new PureParts(values, budget).of(formula, 0);
    }

    private @Nullable Formula of(Formula formula, int depth) {
        budget.poll();
        return formula.accept(this, depth).orElse(null);
    }

    private Optional<Formula> atom(Formula written) {
        if (values.lacksAny(PureFormulas.variables(written))) {
            return Optional.of(Formulas.FALSE);
        }
        Formula atom = PureFormulas.replace(written, values.terms());
        return Optional.of(
                PureFormulas.folded(atom instanceof Comparison test ? Formulas.withoutTruthValue(test) : atom));
    }

    private Optional<Formula> connective(Formula formula, int depth) {
        return depth > DEEPEST
                ? Optional.empty()
                : Optional.ofNullable(Rebuilder.tryMapParts(formula, part -> of(part, depth + 1)));
    }

    @Override
    public Optional<Formula> visitConstant(Constant constant, Integer depth) {
        return Optional.of(constant);
    }

    @Override
    public Optional<Formula> visitComparison(Comparison test, Integer depth) {
        return test.readsHeap() ? Optional.empty() : atom(test);
    }

    @Override
    public Optional<Formula> visitHasKind(HasKind test, Integer depth) {
        return atom(test);
    }

    @Override
    public Optional<Formula> visitNot(Not not, Integer depth) {
        return connective(not, depth)
                .map(pure -> PureFact.of(pure.parts().get(0)).negation().formula());
    }

    @Override
    public Optional<Formula> visitAnd(And and, Integer depth) {
        return connective(and, depth);
    }

    @Override
    public Optional<Formula> visitOr(Or or, Integer depth) {
        return connective(or, depth);
    }

    @Override
    public Optional<Formula> visitImplies(Implies implies, Integer depth) {
        return connective(implies, depth);
    }

    @Override
    public Optional<Formula> visitIff(Iff iff, Integer depth) {
        return connective(iff, depth);
    }

    @Override
    public Optional<Formula> visitEmp(Emp emp, Integer depth) {
        return Optional.empty();
    }

    @Override
    public Optional<Formula> visitPointsTo(PointsTo cell, Integer depth) {
        return Optional.empty();
    }

    @Override
    public Optional<Formula> visitStar(Star star, Integer depth) {
        return Optional.empty();
    }

    @Override
    public Optional<Formula> visitWand(Wand wand, Integer depth) {
        return Optional.empty();
    }

    @Override
    public Optional<Formula> visitSubstitution(Substitution substitution, Integer depth) {
        return Optional.empty();
    }

    @Override
    public Optional<Formula> visitExists(Exists exists, Integer depth) {
        return Optional.empty();
    }

    @Override
    public Optional<Formula> visitForall(Forall forall, Integer depth) {
        return Optional.empty();
    }

    @Override
    public Optional<Formula> visitFix(Fix fix, Integer depth) {
        return Optional.empty();
    }

    @Override
    public Optional<Formula> visitRecursion(Recursion recursion, Integer depth) {
        return Optional.empty();
    }

    @Override
    public Optional<Formula> visitCall(Call call, Integer depth) {
        return Optional.empty();
    }

    @Override
    public Optional<Formula> visitNamed(Named named, Integer depth) {
        return Optional.empty();
    }

    @Override
    public Optional<Formula> visitTransform(Transform transform, Integer depth) {
        return Optional.empty();
    }
}
