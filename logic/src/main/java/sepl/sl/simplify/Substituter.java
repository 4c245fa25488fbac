package sepl.sl.simplify;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.Call;
import sepl.sl.syntax.ast.Formula.Fix;
import sepl.sl.syntax.ast.Formula.Named;
import sepl.sl.syntax.ast.Formula.Quantifier;
import sepl.sl.syntax.ast.Formula.Recursion;
import sepl.sl.syntax.ast.Formula.Substitution;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Rebuilder;
import sepl.sl.syntax.ast.Term;
import sepl.sl.syntax.ast.Term.Variable;

/**
 * Pushes a substitution into a formula (Sims 2007, section 2.2.5), given that its terms have values. At a fixpoint, a
 * recursion variable or a sealed part it stays postponed.
 */
final class Substituter {
    /** A larger term is not copied. */
    private static final int LARGEST_TERM = 40;

    private final Survey survey;

    Substituter(Survey survey) {
        this.survey = survey;
    }

    /** Whether {@link #replace} would do nothing but postpone it. */
    private boolean isStuck(Formula body, String variable, Term value) {
        if (!survey.reads(body, variable) || value.equals(new Variable(variable))) {
            return false;
        }
        if (value.size() > LARGEST_TERM || body instanceof Fix) {
            return true;
        }
        if (body instanceof Named named) {
            return Seals.isSealed(named) || Survey.size(named.body(), Seals.LARGEST_COPIED) > Seals.LARGEST_COPIED;
        }
        if (body instanceof Substitution inner) {
            return !inner.variable().equals(variable)
                    && survey.reads(inner.body(), variable)
                    && (value.mentions(inner.variable()) || isStuck(inner.body(), variable, value));
        }
        return body instanceof Recursion recursion
                && survey.reads(new Recursion(recursion.name(), recursion.parameters(), List.of()), variable);
    }

    Formula replace(Formula formula, String variable, Term value) {
        return replaceIn(formula instanceof Substitution inner ? pushed(inner) : formula, variable, value);
    }

    /** If the body is itself a substitution, that one must be stuck. */
    private Formula replaceIn(Formula body, String variable, Term value) {
        if (!survey.reads(body, variable) || value.equals(new Variable(variable))) {
            return body;
        }
        if (isStuck(body, variable, value)) {
            return new Substitution(body, value, variable);
        }
        if (body instanceof Named named) {
            return replace(named.body(), variable, value);
        }
        if (body instanceof Quantifier quantifier && value.mentions(quantifier.variable())) {
            String bound = quantifier.variable();
            Formula inside = quantifier.body();
            String fresh = Survey.nameLike(
                    bound, name -> !value.mentions(name) && !survey.reads(inside, name) && !name.equals(variable));
            Formula renamed = replace(replace(inside, bound, new Variable(fresh)), variable, value);
            return variable.equals(bound) ? body : quantifier.with(fresh, renamed);
        }
        Formula own = Rebuilder.mapTerms(body, term -> term.replace(Map.of(variable, value)));
        if (variable.equals(Formulas.boundBy(body))) {
            return own;
        }
        if (own instanceof Substitution) {
            return Rebuilder.mapParts(own, part -> replaceIn(part, variable, value));
        }
        return Rebuilder.mapParts(own, part -> replace(part, variable, value));
    }

    /** {@code P[E/x]} as {@code E = E && P{E/x}}, unless it is stuck. */
    Formula pushed(Substitution substitution) {
        Formula body = substitution.body() instanceof Substitution inner ? pushed(inner) : substitution.body();
        Term value = substitution.value();
        if (isStuck(body, substitution.variable(), value)) {
            return Rebuilder.mapParts(substitution, old -> body);
        }
        Formula replaced = replaceIn(body, substitution.variable(), value);
        return value.isLiteral() ? replaced : Formulas.and(Formulas.defined(value), replaced);
    }

    /** The body of a predicate for these arguments, with the condition that they have values. */
    Formula unfolded(Call call) {
        List<String> parameters = call.predicate().parameters();
        Formula body = call.predicate().body();
        List<Formula> parts = new ArrayList<>();
        List<String> standIns = new ArrayList<>();
        for (String parameter : parameters) {
            String standIn = Survey.nameLike(
                    parameter + "_",
                    name -> !parameters.contains(name) && !standIns.contains(name) && !survey.reads(call, name));
            standIns.add(standIn);
            body = replace(body, parameter, new Variable(standIn));
        }
        for (int i = 0; i < parameters.size(); i++) {
            body = replace(body, standIns.get(i), call.arguments().get(i));
            parts.add(Formulas.defined(call.arguments().get(i)));
        }
        parts.add(body);
        return Formulas.and(parts);
    }
}
