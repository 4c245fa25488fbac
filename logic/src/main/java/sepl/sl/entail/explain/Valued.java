package sepl.sl.entail.explain;

import java.util.ArrayList;
import java.util.Collection;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import sepl.budget.Budget;
import sepl.sl.heap.Lists;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.And;
import sepl.sl.syntax.ast.Formula.Call;
import sepl.sl.syntax.ast.Formula.Comparison;
import sepl.sl.syntax.ast.Formula.Exists;
import sepl.sl.syntax.ast.Formula.HasKind;
import sepl.sl.syntax.ast.Formula.Named;
import sepl.sl.syntax.ast.Formula.Not;
import sepl.sl.syntax.ast.Formula.Or;
import sepl.sl.syntax.ast.Formula.PointsTo;
import sepl.sl.syntax.ast.Formula.Star;
import sepl.sl.syntax.ast.Formula.Substitution;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Term;
import sepl.sl.syntax.ast.Term.Variable;

/** Under partial stacks, the variables that have a value wherever a formula holds. */
public final class Valued {
    private Valued() {}

    /** Those of which the formula's form shows it: an atom is false if one of its terms has no value. */
    public static Set<String> by(Formula formula, Budget budget) {
        return by(formula, new IdentityHashMap<>(), budget);
    }

    private static Set<String> by(Formula formula, IdentityHashMap<Formula, Set<String>> known, Budget budget) {
        Set<String> names = known.get(formula);
        if (names != null) {
            return names;
        }
        budget.poll();
        names = new LinkedHashSet<>();
        if (formula instanceof And || formula instanceof Star || formula instanceof Named) {
            for (Formula part : formula.parts()) {
                names.addAll(by(part, known, budget));
            }
        } else if (formula instanceof Or) {
            names.addAll(by(formula.parts().get(0), known, budget));
            for (Formula part : formula.parts()) {
                names.retainAll(by(part, known, budget));
            }
        } else if (formula instanceof Exists exists) {
            names.addAll(by(exists.body(), known, budget));
            names.remove(exists.variable());
        }
        boolean strict = formula instanceof Comparison
                || formula instanceof HasKind
                || formula instanceof PointsTo
                || formula instanceof Call
                || formula instanceof Substitution;
        if (strict) {
            for (Term term : formula.terms()) {
                term.addVariablesTo(names);
            }
        }
        known.put(formula, names);
        return names;
    }

    /** The formula, saying of each of these variables whether it has a value, unless it says so already. */
    public static Formula stated(Formula formula, Collection<String> variables, Set<String> valueless, Budget budget) {
        List<Formula> conjuncts = formula instanceof And ? formula.parts() : List.of(formula);
        Set<String> plain = by(formula, budget);
        List<Formula> facts = new ArrayList<>();
        for (String name : variables) {
            Formula hasValue = Formulas.defined(new Variable(name));
            if (valueless.contains(name)) {
                if (!conjuncts.contains(new Not(hasValue))) {
                    facts.add(new Not(hasValue));
                }
            } else if (!plain.contains(name)) {
                facts.add(hasValue);
            }
        }
        if (facts.isEmpty()) {
            return formula;
        }
        return Formulas.and(Formulas.isTrue(formula) ? facts : Lists.join(facts, conjuncts));
    }
}
