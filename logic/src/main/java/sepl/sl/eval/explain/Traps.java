package sepl.sl.eval.explain;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import sepl.budget.Budget;
import sepl.document.Prose;
import sepl.sl.eval.Evaluator;
import sepl.sl.model.Model;
import sepl.sl.syntax.ast.Fixpoint;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.And;
import sepl.sl.syntax.ast.Formula.Comparison;
import sepl.sl.syntax.ast.Formula.Emp;
import sepl.sl.syntax.ast.Formula.Fix;
import sepl.sl.syntax.ast.Formula.Forall;
import sepl.sl.syntax.ast.Formula.HasKind;
import sepl.sl.syntax.ast.Formula.Iff;
import sepl.sl.syntax.ast.Formula.Implies;
import sepl.sl.syntax.ast.Formula.Not;
import sepl.sl.syntax.ast.Formula.PointsTo;
import sepl.sl.syntax.ast.Formula.Quantifier;
import sepl.sl.syntax.ast.Formula.Star;
import sepl.sl.syntax.ast.Formula.Transform;
import sepl.sl.syntax.ast.Formula.Wand;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Operator;
import sepl.sl.syntax.ast.Rebuilder;
import sepl.sl.syntax.ast.Term;
import sepl.sl.syntax.ast.Term.Variable;
import sepl.sl.syntax.passes.FreeVariables;
import sepl.sl.syntax.passes.FreshNames;

/** The classic traps. Each is named only after the mended formula has been evaluated, and gives the other verdict. */
final class Traps {
    private static final int LARGEST_FORMULA = 400;

    private final Evaluator evaluator;
    private final Model model;
    private final Budget budget;

    Traps(Evaluator evaluator, Model model, Budget budget) {
        this.evaluator = evaluator;
        this.model = model;
        this.budget = budget;
    }

    List<Prose> of(Formula formula, boolean truth) {
        if (size(formula, LARGEST_FORMULA) > LARGEST_FORMULA) {
            return List.of();
        }
        List<String> rebound = new ArrayList<>();
        if (flips(formula, node -> withoutRebinding(node, formula, rebound), truth)) {
            return List.of(Prose.of(
                    "`" + rebound.get(0) + "` is bound inside the fixpoint, and the next unfolding sees that binding;",
                    " with another name for it this is " + !truth));
        }
        if (flips(formula, Traps::otherFixpoint, truth)) {
            return List.of(Prose.of(
                    "with " + (truth ? "`mu` in place of `nu`" : "`nu` in place of `mu`") + " this is " + !truth));
        }
        return truth ? List.of() : ofFalse(formula);
    }

    private List<Prose> ofFalse(Formula formula) {
        if (flips(formula, Traps::negatedEquality, false)) {
            return List.of(Prose.of("with `!(... = ...)` in place of `!=` this is true"));
        }
        if (flips(formula, node -> node instanceof Star star ? new And(star.parts()) : node, false)) {
            return List.of(Prose.of("with && in place of * this is true"));
        }
        if (formula instanceof PointsTo cell
                && cell.exact()
                && evaluator
                        .evaluate(model, new PointsTo(cell.address(), cell.fields(), false))
                        .is(true)) {
            return List.of(Prose.of("`|->` describes the whole heap; with `~>` in its place this is true"));
        }
        if (formula instanceof And and
                && evaluator.evaluate(model, new Star(and.parts())).is(true)
                && isSpatial(and)) {
            return List.of(Prose.of("`&&` gives both sides the same heap; with `*` in its place this is true"));
        }
        return isTight(formula)
                        && evaluator
                                .evaluate(model, Formulas.star(formula, Formulas.TRUE))
                                .is(true)
                ? List.of(Prose.of("the formula describes only a part of the heap; with `* true` added it is true"))
                : List.of();
    }

    private static boolean isSpatial(And and) {
        return and.parts().stream()
                .noneMatch(part -> part instanceof Comparison || part instanceof HasKind || part instanceof Emp);
    }

    /** Whether adding {@code * true} leaves the formula quick to evaluate. */
    private static boolean isTight(Formula formula) {
        return !(formula instanceof Not
                        || formula instanceof Wand
                        || formula instanceof Forall
                        || formula instanceof Implies
                        || formula instanceof Iff
                        || formula instanceof Fix)
                && formula.parts().stream().allMatch(Traps::isTight);
    }

    /** A wlp or an sp counts as too large: the user did not write what it stands for. */
    private static int size(Formula formula, int most) {
        int size = formula instanceof Transform ? most + 1 : 1;
        for (Formula part : formula.parts()) {
            size += size > most ? 0 : size(part, most - size);
        }
        return size;
    }

    private boolean flips(Formula formula, UnaryOperator<Formula> change, boolean truth) {
        Formula changed = everywhere(formula, change);
        return !Formulas.same(changed, formula)
                && evaluator.evaluate(model, changed).is(!truth);
    }

    private static Formula everywhere(Formula formula, UnaryOperator<Formula> change) {
        return change.apply(Rebuilder.mapParts(formula, part -> everywhere(part, change)));
    }

    private static Formula otherFixpoint(Formula node) {
        if (!(node instanceof Fix fix)) {
            return node;
        }
        Fixpoint other = fix.fixpoint() == Fixpoint.LEAST ? Fixpoint.GREATEST : Fixpoint.LEAST;
        return new Fix(other, fix.name(), fix.parameters(), fix.body());
    }

    private static Formula negatedEquality(Formula node) {
        return node instanceof Comparison test && test.operator() == Operator.UNEQUAL && !test.readsHeap()
                ? new Not(Formulas.equal(test.left(), test.right()))
                : node;
    }

    /** Renames the variables that a fixpoint both reads and binds around a use of itself. */
    private Formula withoutRebinding(Formula node, Formula whole, List<String> rebound) {
        if (!(node instanceof Fix fix)) {
            return node;
        }
        FreeVariables free = new FreeVariables(budget);
        FreshNames names = FreshNames.missing(whole, budget);
        return everywhere(fix, inner -> {
            if (!(inner instanceof Quantifier quantifier)
                    || !free.of(fix).contains(quantifier.variable())
                    || !free.recursions(inner).contains(fix.name())) {
                return inner;
            }
            String variable = quantifier.variable();
            rebound.add(variable);
            String fresh = names.like(variable);
            Map<String, Term> renaming = Map.of(variable, new Variable(fresh));
            return quantifier.with(
                    fresh,
                    everywhere(quantifier.body(), part -> Rebuilder.mapTerms(part, term -> term.replace(renaming))));
        });
    }
}
