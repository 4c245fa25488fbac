package sepl.sl.simplify;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.And;
import sepl.sl.syntax.ast.Formula.Comparison;
import sepl.sl.syntax.ast.Formula.Exists;
import sepl.sl.syntax.ast.Formula.HasKind;
import sepl.sl.syntax.ast.Formula.Not;
import sepl.sl.syntax.ast.Formula.Or;
import sepl.sl.syntax.ast.Formula.PointsTo;
import sepl.sl.syntax.ast.Formula.Star;
import sepl.sl.syntax.ast.Formula.Wand;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Kind;
import sepl.sl.syntax.ast.Operator;
import sepl.sl.syntax.ast.Rebuilder;
import sepl.sl.syntax.ast.Term;
import sepl.sl.syntax.ast.Term.Variable;

/** Removes the wands that {@code cons} and {@code dispose} leave. Each method gives null if it does not apply. */
final class Wands {
    private final Simplifier simplifier;

    Wands(Simplifier simplifier) {
        this.simplifier = simplifier;
    }

    /** {@code !(E |-> F -* !P)}: the address is free, and {@code P} holds once that cell is put there. */
    @Nullable
    Formula withoutCell(Not not, Facts facts) {
        if (!(not.body() instanceof Wand wand) || !(wand.left() instanceof PointsTo cell) || !Remainder.isWhole(cell)) {
            return null;
        }
        Facts known = facts.given(cell);
        Formula before = wand.right() instanceof Not inner ? inner.body() : new Not(wand.right());
        Formula rest = new Remainder(cell, simplifier).of(before, known);
        if (rest == null) {
            return null;
        }
        List<Formula> parts = new ArrayList<>(List.of(new HasKind(Kind.LOC, cell.address())));
        cell.fields().forEach(field -> parts.add(Formulas.defined(field)));
        parts.add(rest);
        parts.add(new Not(Formulas.anyCell(cell.address(), simplifier.fields, false)));
        return Formulas.and(parts);
    }

    /**
     * {@code forall x. x |-> F -* P}, where {@code P} gains nothing from a location that is not new. Then it is enough
     * to ask for one that is, which differs from every other value and is stored nowhere.
     */
    @Nullable
    Formula atNewLocation(String variable, Formula body, Facts facts) {
        if (!(body instanceof Wand wand)
                || !(wand.left() instanceof PointsTo cell)
                || !Remainder.isWhole(cell)
                || !cell.address().equals(new Variable(variable))
                || !cell.fields().stream().allMatch(facts::isDefined)) {
            return null;
        }
        Facts known = facts.given(cell);
        Formula rest = new Remainder(cell, simplifier).of(wand.right(), known);
        return rest == null || Survey.size(rest) > Seals.LARGEST_OPEN
                ? null
                : forNew(simplifier.simplify(rest, known), variable, Set.of());
    }

    /** Replaces by {@code false} the atoms that a new location cannot meet, if all stand in positive places. */
    private @Nullable Formula forNew(Formula formula, String variable, Set<String> bound) {
        if (!simplifier.survey.reads(formula, variable)) {
            return formula;
        }
        Term name = new Variable(variable);
        if (formula instanceof PointsTo cell) {
            return cell.terms().contains(name) ? Formulas.FALSE : null;
        }
        if (formula instanceof Comparison test
                && test.operator() == Operator.EQUAL
                && test.terms().contains(name)) {
            Term other = test.left().equals(name) ? test.right() : test.left();
            return other.mentions(variable) || !Collections.disjoint(bound, other.variables()) ? null : Formulas.FALSE;
        }
        if (!(formula instanceof And
                || formula instanceof Or
                || formula instanceof Star
                || formula instanceof Exists)) {
            return null;
        }
        Set<String> inner = new HashSet<>(bound);
        if (formula instanceof Exists exists) {
            inner.add(exists.variable());
        }
        return Rebuilder.tryMapParts(formula, part -> forNew(part, variable, inner));
    }
}
