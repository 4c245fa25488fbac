package sepl.sl.prover;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import sepl.sl.syntax.Formula;
import sepl.sl.syntax.Formula.Call;
import sepl.sl.syntax.Formula.Comparison;
import sepl.sl.syntax.Formula.HasKind;
import sepl.sl.syntax.Formulas;
import sepl.sl.syntax.Kind;
import sepl.sl.syntax.Operator;
import sepl.sl.syntax.Predicate;
import sepl.sl.syntax.Term;
import sepl.sl.syntax.Term.Binary;

/** Facts of arithmetic that hold of a predicate's arguments: the guesses that every rule keeps (Flanagan and Leino 2001). */
final class Invariants {
    private final Theory theory;
    private final Pure pure;
    private final Map<Predicate, List<Formula>> known = new HashMap<>();

    Invariants(Theory theory, Pure pure) {
        this.theory = theory;
        this.pure = pure;
    }

    List<Formula> of(Call call) {
        Predicate predicate = call.predicate();
        if (!known.containsKey(predicate)) {
            theory.groups(predicate).stream()
                    .filter(group -> !known.containsKey(group.get(0)))
                    .forEach(this::compute);
        }
        List<Formula> facts = requireNonNull(known.get(predicate));
        return facts.isEmpty()
                ? facts
                : SymbolicHeap.replace(facts, Formulas.bindings(predicate.parameters(), call.arguments()));
    }

    private void compute(List<Predicate> group) {
        group.forEach(each -> known.put(each, List.of()));
        group.forEach(each -> known.put(each, guesses(each)));
        for (boolean changed = true; changed; ) {
            changed = false;
            for (Predicate each : group) {
                List<Formula> before = requireNonNull(known.get(each));
                List<Formula> kept = before.stream()
                        .filter(guess ->
                                rules(each).stream().allMatch(rule -> pure.implies(facts(rule), List.of(), guess)))
                        .toList();
                changed |= kept.size() < before.size();
                known.put(each, kept);
            }
        }
    }

    private List<Case> rules(Predicate predicate) {
        return Objects.requireNonNullElse(theory.rules(predicate), List.of());
    }

    private List<Formula> facts(Case rule) {
        List<Formula> facts = new ArrayList<>(rule.heap().pure());
        rule.heap().calls().forEach(call -> facts.addAll(of(call)));
        return facts;
    }

    private List<Formula> guesses(Predicate predicate) {
        Set<String> numeric = new HashSet<>();
        for (Case rule : rules(predicate)) {
            numeric.addAll(Pure.integers(facts(rule).stream()
                    .filter(fact -> !Pure.isAliasOrApart(fact))
                    .toList()));
        }
        List<Term> integers = Formulas.variables(
                predicate.parameters().stream().filter(numeric::contains).toList());
        List<Formula> guesses = new ArrayList<>();
        for (Term one : integers) {
            guesses.add(new HasKind(Kind.INT, one));
            for (int n = 0; n < 3; n++) {
                guesses.add(new Comparison(Operator.AT_LEAST, one, Term.of(n)));
                guesses.addAll(
                        n == 2
                                ? List.of()
                                : List.of(Formulas.equal(new Binary(Operator.REMAINDER, one, Term.of(2)), Term.of(n))));
            }
            for (Term other :
                    integers.stream().filter(term -> !term.equals(one)).toList()) {
                guesses.add(new Comparison(Operator.AT_MOST, one, other));
                guesses.add(new Comparison(Operator.LESS, one, other));
            }
        }
        return guesses;
    }
}
