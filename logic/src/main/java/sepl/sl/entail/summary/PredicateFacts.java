package sepl.sl.entail.summary;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import sepl.sl.heap.Case;
import sepl.sl.heap.Instance;
import sepl.sl.heap.Lists;
import sepl.sl.heap.PureFact;
import sepl.sl.heap.SymbolicHeap;
import sepl.sl.heap.lowering.PredicateRules;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Kind;
import sepl.sl.syntax.ast.Operator;
import sepl.sl.syntax.ast.Predicate;
import sepl.sl.syntax.ast.Term;
import sepl.sl.syntax.ast.Term.Binary;

/** Facts of arithmetic that hold of a predicate's arguments: the guesses that every rule keeps (Flanagan and Leino 2001). */
public final class PredicateFacts {
    private static final int LARGEST_BOUND = 2;

    private final PredicateRules rules;
    private final PureSolver solver;
    private final Map<Predicate, List<PureFact>> known = new HashMap<>();

    public PredicateFacts(PredicateRules rules, PureSolver solver) {
        this.rules = rules;
        this.solver = solver;
    }

    public List<PureFact> of(Instance instance) {
        Predicate predicate = instance.predicate();
        if (!known.containsKey(predicate)) {
            rules.groups(predicate).stream()
                    .filter(group -> !known.containsKey(group.get(0)))
                    .forEach(this::compute);
        }
        List<PureFact> facts = requireNonNull(known.get(predicate));
        return facts.isEmpty() ? facts : PureFact.replace(facts, instance.bindings());
    }

    /** A heap's own facts, and those of its instances. */
    List<PureFact> of(SymbolicHeap heap) {
        List<PureFact> facts = new ArrayList<>(heap.facts());
        heap.instances().forEach(instance -> facts.addAll(of(instance)));
        return facts;
    }

    private void compute(List<Predicate> group) {
        group.forEach(each -> known.put(each, List.of()));
        group.forEach(each -> known.put(each, guesses(each)));
        boolean changed = true;
        while (changed) {
            changed = false;
            for (Predicate each : group) {
                List<PureFact> before = requireNonNull(known.get(each));
                List<PureFact> kept =
                        before.stream().filter(guess -> isKept(guess, each)).toList();
                changed |= kept.size() < before.size();
                known.put(each, kept);
            }
        }
    }

    private boolean isKept(PureFact guess, Predicate predicate) {
        return rules.of(predicate).stream().allMatch(rule -> solver.implies(of(rule.heap()), guess));
    }

    /** Of each parameter that a rule does arithmetic on: its kind, small lower bounds, its parity, and its order. */
    private List<PureFact> guesses(Predicate predicate) {
        Set<String> numeric = new HashSet<>();
        for (Case rule : rules.of(predicate)) {
            numeric.addAll(PureFact.integers(
                    of(rule.heap()).stream().filter(fact -> !fact.isAliasing()).toList()));
        }
        List<Term> integers = Formulas.variables(
                predicate.parameters().stream().filter(numeric::contains).toList());
        List<PureFact> guesses = new ArrayList<>();
        for (Term one : integers) {
            guesses.add(PureFact.hasKind(Kind.INT, one));
            for (int n = 0; n <= LARGEST_BOUND; n++) {
                guesses.add(PureFact.comparing(Operator.AT_LEAST, one, Term.of(n)));
                if (n < 2) {
                    guesses.add(PureFact.equal(new Binary(Operator.REMAINDER, one, Term.of(2)), Term.of(n)));
                }
            }
            for (Term other : Lists.minus(integers, List.of(one))) {
                guesses.add(PureFact.comparing(Operator.AT_MOST, one, other));
                guesses.add(PureFact.comparing(Operator.LESS, one, other));
            }
        }
        return guesses;
    }
}
