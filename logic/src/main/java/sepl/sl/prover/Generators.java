package sepl.sl.prover;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import sepl.sl.syntax.Components;
import sepl.sl.syntax.Fixpoint;
import sepl.sl.syntax.Formula;
import sepl.sl.syntax.Formula.Call;
import sepl.sl.syntax.Formula.Exists;
import sepl.sl.syntax.Formulas;
import sepl.sl.syntax.Predicate;
import sepl.sl.syntax.Term;
import sepl.sl.syntax.Term.Variable;

/** Splits a formula into one that the evaluator can build heaps from, and one to check of those heaps. */
final class Generators {
    private final Predicate anyCells = new Predicate("anyCells", List.of(), Fixpoint.LEAST);
    private final Map<Predicate, Predicate> predicates = new HashMap<>();
    private final Theory theory;
    private boolean exact = true;

    Generators(Theory theory) {
        this.theory = theory;
        Formula oneMore = Formulas.star(
                Formulas.anyCell(new Variable("a"), theory.fields.count(), true), new Call(anyCells, List.of()));
        anyCells.define(Formulas.or(Formulas.EMP, new Exists("a", oneMore)));
    }

    /** Whether the generators made so far mean just what their formulas do. Otherwise they allow more. */
    boolean isExact() {
        return exact;
    }

    Formula of(Formula formula, Map<String, Term> values) {
        return Formulas.or(
                theory.lowering.cases(formula, values).stream().map(this::of).toList());
    }

    private Formula of(Case each) {
        List<Formula> atoms = each.heap().atoms().stream().map(this::atom).toList();
        return Formulas.exists(
                each.bound(), Formulas.and(Lists.join(each.heap().pure(), List.of(Formulas.star(atoms)))));
    }

    private Formula atom(Formula atom) {
        if (!(atom instanceof Call call)) {
            return Formulas.isTrue(atom) ? new Call(anyCells, List.of()) : atom;
        }
        List<Case> rules = theory.rules(call.predicate());
        if (rules == null || !consumesCells(call.predicate())) {
            exact = false;
            return hasNoCells(call.predicate()) ? Formulas.EMP : new Call(anyCells, List.of());
        }
        Predicate made = predicates.get(call.predicate());
        if (made == null) {
            made = new Predicate(call.predicate().name(), call.predicate().parameters(), Fixpoint.LEAST);
            predicates.put(call.predicate(), made);
            made.define(Formulas.or(rules.stream().map(this::of).toList()));
        }
        return new Call(made, call.arguments());
    }

    private boolean hasNoCells(Predicate predicate) {
        return theory.groups(predicate).stream()
                .flatMap(List::stream)
                .map(theory::rules)
                .allMatch(rules -> rules != null
                        && rules.stream()
                                .allMatch(rule -> rule.heap().atoms().size()
                                        == rule.heap().calls().size()));
    }

    /** Whether each way round its recursion passes a rule with a cell. */
    private boolean consumesCells(Predicate predicate) {
        Function<Predicate, List<Predicate>> unguarded =
                each -> Objects.requireNonNullElse(theory.rules(each), List.<Case>of()).stream()
                        .filter(rule -> rule.heap().cells().isEmpty())
                        .flatMap(rule -> rule.heap().calls().stream().map(Call::predicate))
                        .toList();
        return Components.calleesFirst(List.of(predicate), unguarded).stream()
                .noneMatch(group -> group.contains(predicate)
                        && (group.size() > 1 || unguarded.apply(predicate).contains(predicate)));
    }
}
