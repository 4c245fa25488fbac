package sepl.sl.heap.lowering;

import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.sl.heap.Environment;
import sepl.sl.heap.PureFact;
import sepl.sl.heap.PureFormulas;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.And;
import sepl.sl.syntax.ast.Formula.Comparison;
import sepl.sl.syntax.ast.Formula.Constant;
import sepl.sl.syntax.ast.Formula.HasKind;
import sepl.sl.syntax.ast.Formula.Iff;
import sepl.sl.syntax.ast.Formula.Implies;
import sepl.sl.syntax.ast.Formula.Not;
import sepl.sl.syntax.ast.Formula.Or;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Rebuilder;

/** Finds the formulas that are Boolean combinations of comparisons that read no fields, and puts in the variables' terms. */
final class PureParts {
    /** A shared formula is walked as a tree here, so one that is nested deeper is taken for spatial. */
    private static final int DEEPEST = 20;

    private PureParts() {}

    /** Null for a formula of any other kind. That is always safe, since {@link Lowering} then decides about it. */
    static @Nullable Formula of(Formula formula, Environment values, Budget budget) {
        return of(formula, values, 0, budget);
    }

    private static @Nullable Formula of(Formula formula, Environment values, int depth, Budget budget) {
        budget.poll();
        if (formula instanceof Constant
                || formula instanceof HasKind
                || (formula instanceof Comparison test && !test.readsHeap())) {
            return atom(formula, values);
        }
        boolean connective = formula instanceof Not
                || formula instanceof And
                || formula instanceof Or
                || formula instanceof Implies
                || formula instanceof Iff;
        if (!connective || depth > DEEPEST) {
            return null;
        }
        Formula pure = Rebuilder.tryMapParts(formula, part -> of(part, values, depth + 1, budget));
        return pure instanceof Not not ? PureFact.of(not.body()).negation().formula() : pure;
    }

    private static Formula atom(Formula written, Environment values) {
        if (values.lacksAny(PureFormulas.variables(written))) {
            return Formulas.FALSE;
        }
        Formula atom = PureFormulas.replace(written, values.terms());
        return PureFormulas.folded(atom instanceof Comparison test ? Formulas.withoutTruthValue(test) : atom);
    }
}
