package sepl.sl.simplify;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.Comparison;
import sepl.sl.syntax.ast.Formula.HasKind;
import sepl.sl.syntax.ast.Formula.Not;
import sepl.sl.syntax.ast.Formula.PointsTo;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Kind;
import sepl.sl.syntax.ast.Operator;
import sepl.sl.syntax.ast.Rebuilder;
import sepl.sl.syntax.ast.Term;
import sepl.sl.syntax.ast.Term.Binary;
import sepl.sl.syntax.ast.Term.Variable;
import sepl.sl.syntax.ast.Term.Wildcard;

/** Eliminates the bound variables of a {@link Clause}. Each method says whether it changed the clause. */
final class Quantifiers {
    private static final int MOST_BOUNDS = 4;

    private final Clause clause;
    private final Simplifier simplifier;
    private final Survey survey;

    Quantifiers(Clause clause, Simplifier simplifier) {
        this.clause = clause;
        this.simplifier = simplifier;
        this.survey = simplifier.survey;
    }

    /** {@code exists x. x = E && P} is {@code P[E/x]}. Plain equations go first, then those that must be solved. */
    boolean applyOnePoint() {
        for (boolean solving : new boolean[] {false, true}) {
            for (int v = clause.variables.size() - 1; v >= 0; v--) {
                for (int i = 0; i < clause.pure.size(); i++) {
                    if (clause.pure.get(i) instanceof Comparison test
                            && test.operator() == Operator.EQUAL
                            && eliminate(clause.variables.get(v), i, test, solving)) {
                        simplifier.used(Rewrite.ONE_POINT);
                        return true;
                    }
                }
            }
        }
        return false;
    }

    private boolean eliminate(String variable, int index, Comparison equation, boolean solving) {
        if (!survey.reads(equation, variable)) {
            return false;
        }
        Term value = solving ? solved(variable, equation) : otherSide(variable, equation);
        if (value == null) {
            return false;
        }
        Term name = new Variable(variable);
        clause.pure.set(index, solving ? Formulas.and(new HasKind(Kind.INT, name), equation) : Formulas.defined(value));
        clause.replaceParts(part -> simplifier.substituter.replace(part, variable, value));
        clause.variables.remove(variable);
        return true;
    }

    private static @Nullable Term otherSide(String variable, Comparison equation) {
        Term name = new Variable(variable);
        if (!equation.terms().contains(name)) {
            return null;
        }
        Term other = equation.left().equals(name) ? equation.right() : equation.left();
        return other.mentions(variable) ? null : other;
    }

    private static @Nullable Term solved(String variable, Comparison equation) {
        Facts none = new Facts();
        if (equation.terms().stream().noneMatch(term -> none.kindOf(term) == Kind.INT)) {
            return null;
        }
        Sum difference = Sum.difference(equation);
        return difference.isUnitIn(variable) ? difference.solvedFor(variable).term() : null;
    }

    /** Drops a variable that only literals speak of, where it is plain when some value meets them. */
    boolean dropFreeWitness() {
        for (String variable : clause.variables) {
            List<Formula> about =
                    clause.parts().filter(part -> survey.reads(part, variable)).toList();
            List<Formula> rest = !about.isEmpty() && about.stream().allMatch(Facts::isLiteral)
                    ? consequences(variable, about)
                    : null;
            if (rest != null) {
                clause.pure.removeIf(part -> survey.reads(part, variable));
                clause.pure.addAll(rest);
                clause.variables.remove(variable);
                simplifier.used(Rewrite.WITNESS);
                return true;
            }
        }
        return false;
    }

    private static @Nullable List<Formula> consequences(String variable, List<Formula> literals) {
        Term name = new Variable(variable);
        Set<Kind> kinds = EnumSet.noneOf(Kind.class);
        List<Formula> rest = new ArrayList<>();
        List<Sum> bounds = new ArrayList<>();
        boolean avoids = false;
        for (Formula literal : literals) {
            Formula atom = Facts.atomOf(literal);
            if (literal instanceof HasKind test && test.term().equals(name)) {
                kinds.add(test.kind());
            } else if (literal instanceof Comparison test && test.operator().isOrder() && isLinearIn(variable, test)) {
                kinds.add(Kind.INT);
                bounds.add(Sum.atMostZero(test));
                test.terms()
                        .forEach(term -> rest.add(new HasKind(Kind.INT, term.replace(Map.of(variable, Term.of(0))))));
            } else if (atom instanceof Comparison test
                    && otherSide(variable, test) != null
                    && avoidsOneValue(literal, test)) {
                avoids = true;
                rest.add(
                        literal instanceof Not
                                ? Formulas.TRUE
                                : Formulas.defined(requireNonNull(otherSide(variable, test))));
            } else if (!literal.equals(Formulas.defined(name))) {
                return null;
            }
        }
        List<Sum> combined = Inequalities.without(name, bounds);
        if (kinds.size() > 1
                || bounds.size() > MOST_BOUNDS
                || (avoids && (kinds.contains(Kind.BOOL) || !combined.isEmpty()))) {
            return null;
        }
        combined.forEach(sum -> rest.add(AtomRules.balanced(sum, Operator.AT_MOST)));
        return rest;
    }

    private static boolean avoidsOneValue(Formula literal, Comparison test) {
        return test.operator() == (literal instanceof Not ? Operator.EQUAL : Operator.UNEQUAL);
    }

    /** Whether the variable is added or subtracted once, and stands in no product or quotient. */
    private static boolean isLinearIn(String variable, Comparison test) {
        List<Term> products = new ArrayList<>();
        test.terms()
                .forEach(side -> side.walk(term -> {
                    if (term instanceof Binary binary
                            && binary.operator() != Operator.PLUS
                            && binary.operator() != Operator.MINUS) {
                        products.add(term);
                    }
                }));
        return products.stream().noneMatch(term -> term.mentions(variable))
                && Sum.difference(test).isUnitIn(variable);
    }

    /** Drops the variables that nothing reads, and writes {@code _} for those that stand once, as a whole field. */
    void dropUnneeded() {
        clause.variables.removeIf(variable -> {
            List<Formula> about =
                    clause.parts().filter(part -> survey.reads(part, variable)).toList();
            Term name = new Variable(variable);
            boolean once = about.size() == 1 && about.get(0) instanceof PointsTo cell && cell.hasOnlyAsField(variable);
            if (once) {
                UnaryOperator<Term> blank = term -> term.equals(name) ? Wildcard.ANY : term;
                clause.replaceParts(part -> part instanceof PointsTo ? Rebuilder.mapTerms(part, blank) : part);
            }
            if (once || about.isEmpty()) {
                simplifier.used(once ? Rewrite.WILDCARD : Rewrite.UNUSED);
            }
            return once || about.isEmpty();
        });
    }
}
