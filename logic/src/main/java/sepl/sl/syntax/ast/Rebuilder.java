package sepl.sl.syntax.ast;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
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

/** Makes a node again with other subformulas or other terms. A node that would not change is kept, and so shared. */
public final class Rebuilder implements FormulaVisitor<Formula, Rebuilder.Contents> {
    private static final Rebuilder INSTANCE = new Rebuilder();

    /** What goes into the node, in the order of {@link Formula#parts} and {@link Formula#terms}. */
    public record Contents(List<Formula> parts, List<Term> terms) {}

    private Rebuilder() {}

    public static Formula mapParts(Formula formula, UnaryOperator<Formula> change) {
        List<Formula> parts = new ArrayList<>();
        boolean changed = false;
        for (Formula part : formula.parts()) {
            Formula result = change.apply(part);
            changed |= !Formulas.same(result, part);
            parts.add(result);
        }
        return changed ? formula.accept(INSTANCE, new Contents(parts, formula.terms())) : formula;
    }

    /** The same, but null as soon as the change gives null for a part. */
    public static @Nullable Formula tryMapParts(Formula formula, Function<Formula, @Nullable Formula> change) {
        Deque<Formula> parts = new ArrayDeque<>();
        for (Formula part : formula.parts()) {
            Formula result = change.apply(part);
            if (result == null) {
                return null;
            }
            parts.add(result);
        }
        return mapParts(formula, part -> parts.remove());
    }

    public static Formula mapTerms(Formula formula, UnaryOperator<Term> change) {
        List<Term> terms = new ArrayList<>(formula.terms());
        terms.replaceAll(change);
        return terms.equals(formula.terms()) ? formula : formula.accept(INSTANCE, new Contents(formula.parts(), terms));
    }

    @Override
    public Formula visitConstant(Constant constant, Contents with) {
        return constant;
    }

    @Override
    public Formula visitEmp(Emp emp, Contents with) {
        return emp;
    }

    @Override
    public Formula visitComparison(Comparison comparison, Contents with) {
        return new Comparison(comparison.operator(), with.terms.get(0), with.terms.get(1));
    }

    @Override
    public Formula visitHasKind(HasKind test, Contents with) {
        return new HasKind(test.kind(), with.terms.get(0));
    }

    @Override
    public Formula visitPointsTo(PointsTo cell, Contents with) {
        return new PointsTo(with.terms.get(0), with.terms.subList(1, with.terms.size()), cell.exact());
    }

    @Override
    public Formula visitSubstitution(Substitution substitution, Contents with) {
        return new Substitution(with.parts.get(0), with.terms.get(0), substitution.variable());
    }

    @Override
    public Formula visitNot(Not not, Contents with) {
        return new Not(with.parts.get(0));
    }

    @Override
    public Formula visitStar(Star star, Contents with) {
        return new Star(with.parts);
    }

    @Override
    public Formula visitAnd(And and, Contents with) {
        return new And(with.parts);
    }

    @Override
    public Formula visitOr(Or or, Contents with) {
        return new Or(with.parts);
    }

    @Override
    public Formula visitImplies(Implies implies, Contents with) {
        return new Implies(with.parts.get(0), with.parts.get(1));
    }

    @Override
    public Formula visitWand(Wand wand, Contents with) {
        return new Wand(with.parts.get(0), with.parts.get(1));
    }

    @Override
    public Formula visitIff(Iff iff, Contents with) {
        return new Iff(with.parts.get(0), with.parts.get(1));
    }

    @Override
    public Formula visitExists(Exists exists, Contents with) {
        return new Exists(exists.variable(), with.parts.get(0));
    }

    @Override
    public Formula visitForall(Forall forall, Contents with) {
        return new Forall(forall.variable(), with.parts.get(0));
    }

    @Override
    public Formula visitFix(Fix fix, Contents with) {
        return new Fix(fix.fixpoint(), fix.name(), fix.parameters(), with.parts.get(0));
    }

    @Override
    public Formula visitRecursion(Recursion recursion, Contents with) {
        return new Recursion(recursion.name(), recursion.parameters(), with.terms);
    }

    @Override
    public Formula visitCall(Call call, Contents with) {
        return new Call(call.predicate(), with.terms);
    }

    @Override
    public Formula visitNamed(Named named, Contents with) {
        return new Named(named.label(), with.parts.get(0));
    }

    @Override
    public Formula visitTransform(Transform transform, Contents with) {
        return new Transform(transform.transformer(), with.parts.get(0), transform.command());
    }
}
