package sepl.sl.simplify;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.And;
import sepl.sl.syntax.ast.Formula.Call;
import sepl.sl.syntax.ast.Formula.Comparison;
import sepl.sl.syntax.ast.Formula.Emp;
import sepl.sl.syntax.ast.Formula.Exists;
import sepl.sl.syntax.ast.Formula.Iff;
import sepl.sl.syntax.ast.Formula.Implies;
import sepl.sl.syntax.ast.Formula.Named;
import sepl.sl.syntax.ast.Formula.Not;
import sepl.sl.syntax.ast.Formula.Or;
import sepl.sl.syntax.ast.Formula.PointsTo;
import sepl.sl.syntax.ast.Formula.Quantifier;
import sepl.sl.syntax.ast.Formula.Star;
import sepl.sl.syntax.ast.Formula.Substitution;
import sepl.sl.syntax.ast.Formula.Wand;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Rebuilder;
import sepl.sl.syntax.ast.Term.Variable;
import sepl.sl.syntax.ast.Term.Wildcard;
import sepl.sl.syntax.passes.FieldReads;

/**
 * What a formula says of the rest of a heap that has one given cell. For a heap {@code h} with no cell at that
 * address, the remainder of {@code P} holds of {@code h} exactly when {@code P} holds of {@code h} with the cell.
 * It is null where it cannot be said without a wand.
 */
final class Remainder {
    private static final int LARGEST_BODY = 200;

    private final PointsTo cell;
    private final Simplifier simplifier;
    private boolean unfolding;

    /** The cell's address must be a location, and its fields must have values. */
    Remainder(PointsTo cell, Simplifier simplifier) {
        this.cell = cell;
        this.simplifier = simplifier;
    }

    static boolean isWhole(PointsTo cell) {
        return cell.exact() && !cell.fields().contains(Wildcard.ANY);
    }

    @Nullable
    Formula of(Formula formula, Facts facts) {
        if (simplifier.survey.isPure(formula)) {
            return formula;
        }
        if (!simplifier.spend(formula.parts().size() + 1)) {
            return null;
        }
        if (formula instanceof Emp) {
            return Formulas.FALSE;
        }
        if (formula instanceof PointsTo other) {
            return ofCell(other, facts);
        }
        if (formula instanceof Star star) {
            return ofStar(star.parts(), facts);
        }
        if (formula instanceof Call call) {
            return ofCall(call, facts);
        }
        if (formula instanceof Quantifier quantifier) {
            return ofQuantifier(quantifier, facts);
        }
        if (formula instanceof And
                || formula instanceof Or
                || formula instanceof Not
                || formula instanceof Implies
                || formula instanceof Iff) {
            return ofParts(formula, facts);
        }
        Formula opened = opened(formula);
        return opened == null ? null : of(opened, facts);
    }

    private @Nullable Formula opened(Formula formula) {
        if (formula instanceof Comparison test) {
            Set<String> names = new HashSet<>();
            return FieldReads.spelledOut(
                    test,
                    simplifier.fields,
                    read -> Survey.nameLike("v", name -> !simplifier.survey.reads(test, name) && names.add(name)));
        }
        if (formula instanceof Substitution substitution) {
            Formula pushed = simplifier.substituter.pushed(substitution);
            return pushed instanceof Substitution ? null : pushed;
        }
        return formula instanceof Named named && !Seals.isSealed(named) && isSmall(named.body()) ? named.body() : null;
    }

    private static boolean isSmall(Formula body) {
        return Survey.size(body, LARGEST_BODY) <= LARGEST_BODY;
    }

    private Formula ofCell(PointsTo other, Facts facts) {
        List<Formula> same = new ArrayList<>(List.of(Formulas.equal(other.address(), cell.address())));
        for (int i = 0; i < cell.fields().size(); i++) {
            if (!(other.fields().get(i) instanceof Wildcard)) {
                same.add(Formulas.equal(cell.fields().get(i), other.fields().get(i)));
            }
        }
        if (other.exact()) {
            same.add(Formulas.EMP);
        }
        return other.exact() || isHere(other, facts) ? Formulas.and(same) : Formulas.or(Formulas.and(same), other);
    }

    private boolean isHere(PointsTo other, Facts facts) {
        return facts.areSame(other.address(), cell.address());
    }

    private @Nullable Formula ofParts(Formula formula, Facts facts) {
        Facts known = formula instanceof And ? facts.copy() : facts;
        if (formula instanceof And) {
            formula.parts().stream().filter(Facts::isLiteral).forEach(known::assume);
        }
        return Rebuilder.tryMapParts(formula, part -> of(part, known));
    }

    private @Nullable Formula ofQuantifier(Quantifier formula, Facts facts) {
        String old = formula.variable();
        Survey survey = simplifier.survey;
        String name =
                Survey.nameLike(old, n -> !survey.reads(cell, n) && !facts.mentions(n) && !survey.reads(formula, n));
        Formula rest = of(simplifier.substituter.replace(formula.body(), old, new Variable(name)), facts);
        return rest == null ? null : formula.with(name, rest);
    }

    /** One of the parts has the cell. If one of them must have it, the others need not be considered. */
    private @Nullable Formula ofStar(List<Formula> parts, Facts facts) {
        for (int i = 0; i < parts.size(); i++) {
            if (needsTheCell(parts.get(i), facts)) {
                return withRemainderOf(i, parts, facts);
            }
        }
        List<Formula> cases = new ArrayList<>();
        for (int i = 0; i < parts.size(); i++) {
            Formula each = withRemainderOf(i, parts, facts);
            if (each == null) {
                return null;
            }
            cases.add(each);
        }
        return Formulas.or(cases);
    }

    private @Nullable Formula withRemainderOf(int index, List<Formula> parts, Facts facts) {
        Formula rest = of(parts.get(index), facts);
        if (rest == null) {
            return null;
        }
        List<Formula> changed = new ArrayList<>(parts);
        changed.set(index, rest);
        return Formulas.star(changed);
    }

    private boolean needsTheCell(Formula formula, Facts facts) {
        if (formula instanceof PointsTo other) {
            return isHere(other, facts);
        }
        if (formula instanceof Call call) {
            Formula body = unfolded(call, facts);
            return body != null && whileUnfolding(() -> needsTheCell(body, facts));
        }
        if (formula instanceof Exists exists) {
            return !simplifier.survey.reads(cell, exists.variable())
                    && needsTheCell(exists.body(), facts.without(exists.variable()));
        }
        return (formula instanceof Star || formula instanceof And)
                && formula.parts().stream().anyMatch(part -> needsTheCell(part, facts));
    }

    /** That the arguments have values is said again, since the facts may have it from this very call. */
    private @Nullable Formula ofCall(Call call, Facts facts) {
        Formula body = unfolded(call, facts);
        Formula rest = body == null ? null : whileUnfolding(() -> of(body, facts));
        if (rest == null) {
            return null;
        }
        simplifier.used(Rewrite.UNFOLD);
        List<Formula> parts = new ArrayList<>();
        call.arguments().forEach(argument -> parts.add(Formulas.defined(argument)));
        parts.add(rest);
        return Formulas.and(parts);
    }

    /**
     * One step only, and only of a predicate that has the cell's address as an argument. A wand in its body would ask
     * for another step, without end.
     */
    private @Nullable Formula unfolded(Call call, Facts facts) {
        boolean about = call.arguments().stream().anyMatch(argument -> facts.areSame(argument, cell.address()));
        Formula body = call.predicate().body();
        if (unfolding
                || !simplifier.mayUnfold(call)
                || !about
                || !isSmall(body)
                || Survey.has(body, Wand.class::isInstance)) {
            return null;
        }
        return simplifier.unfolded(call, facts);
    }

    private <T extends @Nullable Object> T whileUnfolding(Supplier<T> work) {
        unfolding = true;
        T result = work.get();
        unfolding = false;
        return result;
    }
}
