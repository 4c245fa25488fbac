package sepl.sl.calculus;

import static java.util.Objects.requireNonNull;

import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import sepl.budget.Budget;
import sepl.sl.simplify.Simplifier;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.Call;
import sepl.sl.syntax.ast.Formula.Fix;
import sepl.sl.syntax.ast.Formula.Recursion;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Predicate;
import sepl.sl.syntax.ast.Rebuilder;
import sepl.sl.syntax.passes.Components;

/**
 * Turns the fixpoints of loops into recursive predicates, so that a substitution becomes an argument. A predicate's
 * arguments must have values, so this keeps the meaning only under total stacks. A loop inside another gets a
 * predicate that is mutually recursive with the outer one, which means the same by Bekić's lemma.
 */
final class LoopPredicates {
    private final Simplifier simplifier;
    private final Budget budget;
    private final Set<String> loops = new HashSet<>();
    private final Map<String, Predicate> predicates = new LinkedHashMap<>();

    LoopPredicates(Simplifier simplifier, Budget budget) {
        this.budget = budget;
        this.simplifier = simplifier;
    }

    void add(String recursion) {
        loops.add(recursion);
    }

    /** Inside a loop the formula stays as it is, until the outermost one has been passed. */
    Formula called(Formula formula) {
        if (!simplifier.isClosed(formula)) {
            return formula;
        }
        return called(simplifier.unsealed(formula), new IdentityHashMap<>());
    }

    private Formula called(Formula formula, IdentityHashMap<Formula, Formula> done) {
        Formula result = done.get(formula);
        if (result == null) {
            budget.poll();
            if (formula instanceof Fix fix && loops.contains(fix.name())) {
                result = new Call(predicate(fix, done), Formulas.variables(fix.parameters()));
            } else if (formula instanceof Recursion again && loops.contains(again.name())) {
                result = new Call(requireNonNull(predicates.get(again.name())), again.arguments());
            } else {
                result = Rebuilder.mapParts(formula, part -> called(part, done));
            }
            done.put(formula, result);
        }
        return result;
    }

    /** The simplifier may have copied a fixpoint, but every copy means the same. */
    private Predicate predicate(Fix fix, IdentityHashMap<Formula, Formula> done) {
        Predicate predicate = predicates.get(fix.name());
        if (predicate == null) {
            predicate = new Predicate(fix.name(), fix.parameters(), fix.fixpoint());
            predicates.put(fix.name(), predicate);
            simplifier.keepFolded(predicate);
            predicate.define(called(fix.body(), done));
        }
        return predicate;
    }

    /** Those that the formula calls, directly or not, in groups that call one another. Callees come first. */
    List<List<Reading.Clause>> definitionsFor(Formula formula) {
        return Components.calleesFirst(callees(formula), predicate -> callees(predicate.body())).stream()
                .map(group -> group.stream()
                        .map(own -> new Reading.Clause(own, simplifier.unsealed(simplifier.simplify(own.body()))))
                        .toList())
                .toList();
    }

    private List<Predicate> callees(Formula formula) {
        Set<Predicate> callees = new LinkedHashSet<>();
        Formulas.forEachNode(formula, budget, node -> {
            if (node instanceof Call call && predicates.containsValue(call.predicate())) {
                callees.add(call.predicate());
            }
        });
        return List.copyOf(callees);
    }
}
