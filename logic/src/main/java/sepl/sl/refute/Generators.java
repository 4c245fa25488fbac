package sepl.sl.refute;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import sepl.sl.heap.Case;
import sepl.sl.heap.Chunk;
import sepl.sl.heap.Instance;
import sepl.sl.heap.Lists;
import sepl.sl.heap.PureFact;
import sepl.sl.heap.lowering.PredicateRules;
import sepl.sl.syntax.ast.Fields;
import sepl.sl.syntax.ast.Fixpoint;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.Call;
import sepl.sl.syntax.ast.Formula.Exists;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Predicate;
import sepl.sl.syntax.ast.Term.Variable;
import sepl.sl.syntax.passes.Components;

/** Splits a formula into one that the evaluator can build heaps from, and one to check of those heaps. */
final class Generators {
    private final Predicate anyCells = new Predicate("anyCells", List.of(), Fixpoint.LEAST);
    private final Map<Predicate, Predicate> predicates = new HashMap<>();
    private final PredicateRules rules;
    private boolean exact = true;

    Generators(PredicateRules rules, Fields fields) {
        this.rules = rules;
        Formula oneMore =
                Formulas.star(Formulas.anyCell(new Variable("a"), fields.count(), true), new Call(anyCells, List.of()));
        anyCells.define(Formulas.or(Formulas.EMP, new Exists("a", oneMore)));
    }

    /** Whether the generators made so far mean just what their formulas do. Otherwise they allow more. */
    boolean isExact() {
        return exact;
    }

    Formula of(List<Case> cases) {
        return Formulas.or(cases.stream().map(this::of).toList());
    }

    private Formula of(Case each) {
        List<Formula> parts = new ArrayList<>();
        for (Chunk chunk : each.heap().chunks()) {
            parts.add(chunk instanceof Instance instance ? of(instance) : chunk.formula());
        }
        if (each.heap().open()) {
            parts.add(new Call(anyCells, List.of()));
        }
        return Formulas.exists(
                each.bound(),
                Formulas.and(Lists.plus(PureFact.formulas(each.heap().facts()), Formulas.star(parts))));
    }

    private Formula of(Instance instance) {
        Predicate predicate = instance.predicate();
        if (rules.isOpaque(predicate) || !consumesCells(predicate)) {
            exact = false;
            return hasNoCells(predicate) ? Formulas.EMP : new Call(anyCells, List.of());
        }
        Predicate made = predicates.get(predicate);
        if (made == null) {
            made = new Predicate(predicate.name(), predicate.parameters(), Fixpoint.LEAST);
            predicates.put(predicate, made);
            made.define(of(rules.of(predicate)));
        }
        return new Call(made, instance.arguments());
    }

    private boolean hasNoCells(Predicate predicate) {
        return rules.reachable(predicate)
                .allMatch(each -> !rules.isOpaque(each)
                        && rules.of(each).stream()
                                .map(Case::heap)
                                .allMatch(rule -> rule.cells().isEmpty() && !rule.open()));
    }

    /** Whether each way round its recursion passes a rule with a cell. */
    private boolean consumesCells(Predicate predicate) {
        Function<Predicate, List<Predicate>> unguarded = each -> rules.of(each).stream()
                .filter(rule -> rule.heap().cells().isEmpty())
                .flatMap(rule -> rule.heap().instances().stream().map(Instance::predicate))
                .toList();
        return Components.calleesFirst(List.of(predicate), unguarded).stream()
                .noneMatch(group -> group.contains(predicate)
                        && (group.size() > 1 || unguarded.apply(predicate).contains(predicate)));
    }
}
