package sepl.sl.syntax.passes;

import java.util.Collection;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import sepl.budget.Budget;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.Fix;
import sepl.sl.syntax.ast.Formula.Quantifier;
import sepl.sl.syntax.ast.Formula.Recursion;
import sepl.sl.syntax.ast.Formulas;

/**
 * The variables that a formula reads.
 *
 * <p>Fixpoints bind dynamically (Sims 2007, section 2.2.4): a use of {@code X} reads whatever its fixpoint reads, at
 * the place of the use. So for a formula inside a fixpoint the answer depends on what each enclosing fixpoint reads.
 */
public final class FreeVariables {
    /**
     * What a formula reads by itself, and the fixpoints that it goes back to.
     *
     * @param recursions for each free recursion variable, the variables that are set on every way to it
     */
    private record Reads(Set<String> variables, Map<String, Set<String>> recursions) {}

    /** After a set of more variables than this is made, the clock is read at once. */
    private static final int SLOW_TO_COPY = 64;

    private static final Reads NOTHING = new Reads(Set.of(), Map.of());

    private final IdentityHashMap<Formula, Reads> known = new IdentityHashMap<>();
    private final Budget budget;

    public FreeVariables(Budget budget) {
        this.budget = budget;
    }

    /** The variables that the formula's own text reads, in the order of their first use. */
    public Set<String> of(Formula formula) {
        return reads(formula).variables;
    }

    /** The variables that it reads, given those that each enclosing fixpoint reads. */
    public Set<String> of(Formula formula, Function<String, ? extends Collection<String>> readByFixpoint) {
        Reads reads = reads(formula);
        if (reads.recursions.isEmpty()) {
            return reads.variables;
        }
        Set<String> all = new LinkedHashSet<>(reads.variables);
        reads.recursions.forEach((name, set) -> {
            for (String variable : readByFixpoint.apply(name)) {
                if (!set.contains(variable)) {
                    all.add(variable);
                }
            }
        });
        return all;
    }

    /** The names of the enclosing fixpoints that the formula uses. */
    public Set<String> recursions(Formula formula) {
        return reads(formula).recursions.keySet();
    }

    private Reads reads(Formula formula) {
        Reads reads = known.get(formula);
        if (reads == null) {
            budget.poll();
            reads = compute(formula);
            known.put(formula, reads);
        }
        return reads;
    }

    private Reads compute(Formula formula) {
        Set<String> bound = new HashSet<>();
        List<Formula> parts = formula.parts();
        String variable = Formulas.boundBy(formula);
        if (variable != null) {
            bound.add(variable);
        }
        // A run of quantifiers is one step, or each of them would copy the set of its body.
        while (formula instanceof Quantifier && parts.get(0) instanceof Quantifier inner) {
            bound.add(inner.variable());
            parts = inner.parts();
        }
        Set<String> variables = new LinkedHashSet<>();
        Map<String, Set<String>> recursions = new LinkedHashMap<>();
        for (Formula part : parts) {
            Reads reads = reads(part);
            variables.addAll(reads.variables);
            reads.recursions.forEach((name, set) -> recursions.merge(name, union(set, bound), FreeVariables::common));
        }
        bound.forEach(variables::remove);
        formula.terms().forEach(term -> term.addVariablesTo(variables));
        if (formula instanceof Recursion recursion) {
            recursions.put(recursion.name(), Set.copyOf(recursion.parameters()));
        } else if (formula instanceof Fix fix) {
            recursions.remove(fix.name());
        }
        if (variables.size() > SLOW_TO_COPY) {
            budget.check();
        }
        return variables.isEmpty() && recursions.isEmpty() ? NOTHING : new Reads(variables, recursions);
    }

    private static Set<String> union(Set<String> first, Set<String> second) {
        if (first.containsAll(second)) {
            return first;
        }
        Set<String> all = new HashSet<>(first);
        all.addAll(second);
        return all;
    }

    private static Set<String> common(Set<String> first, Set<String> second) {
        Set<String> both = new HashSet<>(first);
        both.retainAll(second);
        return both;
    }
}
