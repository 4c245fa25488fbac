package sepl.sl.entail.lists;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import sepl.sl.entail.summary.PredicateFacts;
import sepl.sl.entail.summary.PureReasoner;
import sepl.sl.entail.summary.PureSolver;
import sepl.sl.heap.Case;
import sepl.sl.heap.Instance;
import sepl.sl.heap.Lists;
import sepl.sl.heap.PureFact;
import sepl.sl.heap.SymbolicHeap;
import sepl.sl.heap.lowering.PredicateRules;
import sepl.sl.syntax.ast.Fixpoint;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.Iff;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Kind;
import sepl.sl.syntax.ast.Operator;
import sepl.sl.syntax.ast.Predicate;
import sepl.sl.syntax.ast.Term;
import sepl.sl.syntax.ast.Term.Binary;
import sepl.sl.syntax.ast.Term.Variable;
import sepl.sl.syntax.passes.FreshNames;

/** Recognises the list-like predicates of one question, by their rules and never by their names. */
public final class ListLikePredicates {
    /** The amounts by which a counter may go down in a round. */
    private static final List<Integer> OFFSETS = List.of(1, -1, 2, -2, 3, -3, 4, -4);

    private final PredicateRules rules;
    private final PredicateFacts predicateFacts;
    private final PureReasoner pure;
    private final PureSolver solver;
    private final FreshNames names;
    private final Map<Predicate, Optional<ListLike>> views = new HashMap<>();
    private final Map<Predicate, ListLike> byRounds = new HashMap<>();

    public ListLikePredicates(
            PredicateRules rules,
            PredicateFacts predicateFacts,
            PureReasoner pure,
            PureSolver solver,
            FreshNames names) {
        this.rules = rules;
        this.predicateFacts = predicateFacts;
        this.pure = pure;
        this.solver = solver;
        this.names = names;
    }

    /** Whether {@link #expand} keeps the heap's meaning. */
    boolean areExact(SymbolicHeap heap) {
        return !heap.open()
                && heap.instances().stream()
                        .map(instance -> of(instance.predicate()))
                        .allMatch(view -> view != null && view.exact());
    }

    /** With each instance as its rounds and its base. Null if one is not list-like. */
    public @Nullable Case expand(Case written) {
        Case all = written.with(written.heap().without(written.heap().instances()));
        for (Instance instance : written.heap().instances()) {
            ListLike view = of(instance.predicate());
            if (view == null) {
                return null;
            }
            all = all.star(view.expand(instance, names));
        }
        return all;
    }

    /** The rounds that {@link #expand} has put in a heap. */
    public List<Rounds> rounds(SymbolicHeap expanded) {
        return expanded.instances().stream()
                .map(instance ->
                        requireNonNull(byRounds.get(instance.predicate())).rounds(instance, names))
                .toList();
    }

    private @Nullable ListLike of(Predicate predicate) {
        Optional<ListLike> view = views.computeIfAbsent(predicate, first -> Optional.ofNullable(recognise(first)));
        view.ifPresent(found -> byRounds.put(found.rounds(), found));
        return view.orElse(null);
    }

    /**
     * Null unless the predicate has a rule without instances, and one with a cell that calls only the predicate itself.
     * Of several such calls, as in a tree, all but the last take the base rule.
     */
    private @Nullable ListLike recognise(Predicate predicate) {
        List<Case> all = rules.of(predicate);
        Case base = all.stream()
                .filter(rule ->
                        rule.heap().instances().isEmpty() && !rule.heap().open())
                .findFirst()
                .orElse(null);
        Case step = all.stream()
                .filter(rule -> recursesAfterACell(rule.heap(), predicate))
                .findFirst()
                .orElse(null);
        if (base == null || step == null) {
            return null;
        }
        List<Instance> calls = step.heap().instances();
        for (Instance side : calls.subList(0, calls.size() - 1)) {
            step = step.without(side).star(base.instantiated(side.bindings(), names));
        }
        return view(predicate, base, step.solved(), all.size() == 2 && calls.size() == 1);
    }

    private static boolean recursesAfterACell(SymbolicHeap rule, Predicate predicate) {
        return !rule.open()
                && !rule.cells().isEmpty()
                && !rule.instances().isEmpty()
                && rule.instances().stream().allMatch(call -> call.predicate().equals(predicate));
    }

    private ListLike view(Predicate predicate, Case base, Case step, boolean exact) {
        Instance again = step.heap().instances().get(0);
        List<PureFact> facts = needed(step.heap().facts(), again);
        ListLike.Roles roles = new ListLike.Roles(new ArrayList<>(), new ArrayList<>(), new HashMap<>());
        List<Term> next = new ArrayList<>();
        again.bindings().forEach((parameter, argument) -> {
            if (argument.equals(new Variable(parameter))) {
                roles.steady().add(parameter);
                return;
            }
            List<PureFact> about = facts.stream()
                    .filter(fact -> fact.variables().stream()
                            .anyMatch(name -> name.equals(parameter) || argument.mentions(name)))
                    .toList();
            Integer offset = countdown(new Variable(parameter), argument, about, step);
            if (offset == null) {
                roles.moving().add(parameter);
                next.add(argument);
            } else {
                roles.counters().put(parameter, offset);
                facts.removeAll(about);
            }
        });
        Stride stride = new Stride(
                Formulas.variables(roles.moving()),
                next,
                SymbolicHeap.closed(facts, List.copyOf(step.heap().cells())),
                Lists.join(roles.moving(), step.bound()));
        return new ListLike(
                predicate, new Predicate(predicate.name(), List.of(), Fixpoint.LEAST), roles, stride, base, exact);
    }

    /** A fact that follows from the others, and from what always holds of the recursive call, adds nothing. */
    private List<PureFact> needed(List<PureFact> all, Instance again) {
        List<PureFact> facts = new ArrayList<>(all);
        for (PureFact fact : all) {
            List<PureFact> others = Lists.minus(facts, List.of(fact));
            if (!fact.compares(Operator::isEquality)
                    && solver.implies(Lists.join(others, predicateFacts.of(again)), fact)) {
                facts.remove(fact);
            }
        }
        return facts;
    }

    /** By how much a parameter goes down in a round, if it is an integer of which these facts say that alone. */
    private @Nullable Integer countdown(Term now, Term next, List<PureFact> about, Case step) {
        long uses = step.heap().chunks().stream()
                .flatMap(chunk -> chunk.terms().stream())
                .filter(term -> term.equals(now) || term.equals(next))
                .count();
        Instance any = Instance.general(step.heap().instances().get(0).predicate());
        if (!step.binds(next)
                || uses > 1
                || about.size() != 1
                || about.get(0).isAliasing()
                || !pure.entails(SymbolicHeap.of(any), PureFact.hasKind(Kind.INT, now))) {
            return null;
        }
        for (int offset : OFFSETS) {
            Formula counts = Formulas.equal(now, new Binary(Operator.PLUS, next, Term.of(offset)));
            if (solver.implies(List.of(), PureFact.of(new Iff(about.get(0).formula(), counts)))) {
                return offset;
            }
        }
        return null;
    }
}
