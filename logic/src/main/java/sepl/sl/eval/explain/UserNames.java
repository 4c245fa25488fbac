package sepl.sl.eval.explain;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import sepl.budget.Budget;
import sepl.sl.eval.machine.Expression;
import sepl.sl.model.Model;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.Fix;
import sepl.sl.syntax.ast.Formula.Quantifier;
import sepl.sl.syntax.ast.Formula.Substitution;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Term;

/** The names that the user has given a meaning, in a model and a formula. The names inside predicates must miss them. */
final class UserNames {
    private final Model model;
    private final Set<String> taken = new HashSet<>();
    private final Set<String> bound = new HashSet<>();
    private final Map<String, String> renamed = new HashMap<>();

    UserNames(Model model, Formula formula, Budget budget) {
        this.model = model;
        Formulas.forEachNode(formula, budget, node -> {
            node.terms().forEach(term -> term.addVariablesTo(taken));
            bound.addAll(boundBy(node));
        });
        taken.addAll(bound);
    }

    private static List<String> boundBy(Formula node) {
        return switch (node.form()) {
            case EXISTS, FORALL -> List.of(((Quantifier) node).variable());
            case SUBSTITUTION -> List.of(((Substitution) node).variable());
            case FIX -> ((Fix) node).parameters();
            case CONSTANT, EMP, COMPARISON, HAS_KIND, POINTS_TO, NOT, STAR, AND, OR, IMPLIES, WAND, IFF -> List.of();
            case RECURSION, CALL, NAMED, TRANSFORM -> List.of();
        };
    }

    String name(Expression.Slot slot) {
        return slot.origin().inDefinition() ? apart(slot.name()) : slot.name();
    }

    /** What to call a variable of a predicate's definition: its own name, with primes if that is the user's. */
    String apart(String name) {
        return renamed.computeIfAbsent(name, own -> {
            String free = own;
            while (taken.contains(free) || model.stack().containsKey(free) || model.locationNamed(free) >= 0) {
                free += "'";
            }
            taken.add(free);
            return free;
        });
    }

    /** Whether the term means the same all through the formula, since no binder there hides a variable of it. */
    boolean isNeverHidden(Term term) {
        return term.variables().stream().noneMatch(bound::contains);
    }
}
