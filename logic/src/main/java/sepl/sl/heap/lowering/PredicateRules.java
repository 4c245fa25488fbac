package sepl.sl.heap.lowering;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.sl.heap.Case;
import sepl.sl.heap.Chunk;
import sepl.sl.heap.Environment;
import sepl.sl.heap.Instance;
import sepl.sl.heap.Sequent;
import sepl.sl.heap.SymbolicHeap;
import sepl.sl.syntax.ast.Fields;
import sepl.sl.syntax.ast.Fixpoint;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.Call;
import sepl.sl.syntax.ast.Formula.Fix;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Predicate;
import sepl.sl.syntax.ast.Term;
import sepl.sl.syntax.passes.Components;
import sepl.sl.syntax.passes.FreeVariables;
import sepl.sl.syntax.passes.FreshNames;

/** The rules of the predicates of one question: for each, the cases of its body. */
public final class PredicateRules {
    private final FreshNames names;
    private final Budget budget;
    private final Lowering lowering;
    private final Map<Predicate, Optional<List<Case>>> rules = new LinkedHashMap<>();
    private final Map<Predicate, Boolean> recursive = new HashMap<>();
    private final Set<Predicate> invented = new HashSet<>();
    private final Map<Predicate, Fix> fixpoints = new HashMap<>();
    private boolean reading;

    public PredicateRules(FreshNames names, Fields fields, Budget budget) {
        this.names = names;
        this.budget = budget;
        this.lowering = new Lowering(this, names, fields, budget);
    }

    /** The lowering that reads the bodies. Any other formula of the question must go through the same one. */
    public Lowering lowering() {
        return lowering;
    }

    /** A predicate that stands for a formula. Without rules it is opaque. */
    Predicate invent(String name, List<String> parameters, Formula meaning, @Nullable List<Case> cases) {
        Predicate predicate = new Predicate(names.numberedLike(name), parameters, Fixpoint.LEAST);
        predicate.define(meaning);
        rules.put(predicate, Optional.ofNullable(cases));
        invented.add(predicate);
        return predicate;
    }

    /** Notes that a predicate was made of a fixpoint which has no name outside its formula. */
    void standsFor(Predicate predicate, Fix fix) {
        fixpoints.put(predicate, fix);
    }

    /** That fixpoint, or a user's predicate whose whole body it is. Null for a predicate of any other origin. */
    @Nullable
    Formula origin(Predicate predicate) {
        Fix fix = fixpoints.get(predicate);
        if (fix == null) {
            return null;
        }
        return rules.keySet().stream()
                .filter(named -> Formulas.same(named.body(), fix)
                        && predicate.parameters().containsAll(named.parameters()))
                .findFirst()
                .map(named -> Instance.general(named).formula())
                .orElse(fix);
    }

    public boolean isInvented(Predicate predicate) {
        return invented.contains(predicate);
    }

    /** Whether it has no rules, so that it only matches itself. */
    public boolean isOpaque(Predicate predicate) {
        return read(predicate).isEmpty();
    }

    /** Empty for an opaque predicate too. */
    public List<Case> of(Predicate predicate) {
        return read(predicate).orElse(List.of());
    }

    /** A greatest fixpoint is opaque, unless each round takes a cell. Heaps are finite, so then it is the least too. */
    private Optional<List<Case>> read(Predicate predicate) {
        Optional<List<Case>> known = rules.get(predicate);
        if (known == null) {
            predicate.parameters().forEach(names::avoid);
            reading = true;
            List<Case> cases = lowering.cases(predicate.body(), Environment.EMPTY);
            reading = false;
            boolean least = predicate.fixpoint() == Fixpoint.LEAST
                    || cases.stream()
                            .map(Case::heap)
                            .allMatch(rule -> !rule.cells().isEmpty() || !mayRecurse(rule, predicate));
            known = least ? Optional.of(cases) : Optional.empty();
            rules.put(predicate, known);
        }
        return known;
    }

    /** Whether an instance in the rule can lead back to the predicate. This reads bodies, as the rules are not yet known. */
    private boolean mayRecurse(SymbolicHeap rule, Predicate predicate) {
        List<Predicate> reached = new ArrayList<>(
                rule.instances().stream().map(Instance::predicate).toList());
        for (int i = 0; i < reached.size(); i++) {
            Formulas.forEachNode(reached.get(i).body(), budget, node -> {
                if (node instanceof Call call && !reached.contains(call.predicate())) {
                    reached.add(call.predicate());
                }
            });
        }
        return reached.contains(predicate);
    }

    /** Whether a predicate's body is being lowered. */
    boolean isReading() {
        return reading;
    }

    /** What an opaque instance stands for, in terms of its parameters. Null also if that reads a variable with no value. */
    public @Nullable Formula meaning(Instance instance) {
        Predicate predicate = instance.predicate();
        boolean closed = isOpaque(predicate)
                && predicate.parameters().containsAll(new FreeVariables(budget).of(predicate.body()));
        return closed ? predicate.body() : null;
    }

    /** The rules for these arguments, with new bound variables. Empty for an opaque predicate too. */
    public List<Case> unfold(Instance instance) {
        Map<String, Term> values = instance.bindings();
        return of(instance.predicate()).stream()
                .map(rule -> rule.instantiated(values, names))
                .toList();
    }

    /** One sequent for each rule of an instance on the left, which must not be opaque. */
    public List<Sequent> unfoldLeft(Sequent goal, Instance instance) {
        if (isOpaque(instance.predicate())) {
            throw new IllegalArgumentException(instance.predicate().name() + " has no rules");
        }
        return goal.casesOf(instance, unfold(instance));
    }

    /** Those of the heap's instances that are not opaque. */
    public List<Instance> unfoldable(SymbolicHeap heap) {
        return heap.instances().stream()
                .filter(instance -> !isOpaque(instance.predicate()))
                .toList();
    }

    public List<Predicate> callees(Predicate predicate) {
        return of(predicate).stream()
                .flatMap(rule -> rule.heap().instances().stream())
                .map(Instance::predicate)
                .distinct()
                .toList();
    }

    /** It and all that it calls, in groups that call one another. Callees come first. */
    public List<List<Predicate>> groups(Predicate predicate) {
        return Components.calleesFirst(List.of(predicate), this::callees);
    }

    /** It and all that it calls. */
    public Stream<Predicate> reachable(Predicate predicate) {
        return groups(predicate).stream().flatMap(List::stream);
    }

    public boolean isRecursive(Predicate predicate) {
        if (!recursive.containsKey(predicate)) {
            for (List<Predicate> group : groups(predicate)) {
                for (Predicate each : group) {
                    recursive.put(each, group.size() > 1 || callees(each).contains(each));
                }
            }
        }
        return recursive.getOrDefault(predicate, false);
    }

    /** Whether it only names some cases, so that unfolding it loses nothing. */
    public boolean isAbbreviation(Chunk chunk) {
        return chunk instanceof Instance instance
                && !isOpaque(instance.predicate())
                && !isRecursive(instance.predicate());
    }
}
