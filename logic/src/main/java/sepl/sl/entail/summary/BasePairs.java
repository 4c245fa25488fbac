package sepl.sl.entail.summary;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.sl.heap.Case;
import sepl.sl.heap.Cell;
import sepl.sl.heap.Chunk;
import sepl.sl.heap.Instance;
import sepl.sl.heap.SymbolicHeap;
import sepl.sl.heap.lowering.PredicateRules;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Predicate;
import sepl.sl.syntax.ast.Term;
import sepl.sl.syntax.ast.Term.Nil;

/**
 * Sums up a predicate by the ways in which its parameters can be equal, unequal and allocated (Brotherston, Fuhs,
 * Gorogiannis and Navarro Pérez 2014). Other facts are left out, so a heap with no consistent choice has no model.
 */
public final class BasePairs {
    private static final int MOST_PAIRS = 1_100;
    private static final int MOST_NARROWED = 64;
    private static final int MOST_STEPS = 20_000;
    private static final int MOST_STEPS_OF_A_GROUP = 300_000;

    /**
     * One way. Positions count the parameters, and then nil.
     *
     * @param same for each position, the first that it equals
     * @param apart the pairs of positions that differ, each as {@code first * size + second}
     */
    record Pair(List<Integer> same, BitSet apart, BitSet allocated, boolean hasCells) {
        void assume(int[] numbers, Aliasing aliasing) {
            for (int i = 0; i < numbers.length; i++) {
                aliasing.equate(numbers[i], numbers[same.get(i)]);
            }
            for (int i = apart.nextSetBit(0); i >= 0; i = apart.nextSetBit(i + 1)) {
                aliasing.separate(numbers[i / numbers.length], numbers[i % numbers.length]);
            }
            for (int i = allocated.nextSetBit(0); i >= 0; i = allocated.nextSetBit(i + 1)) {
                aliasing.allocate(numbers[i]);
            }
        }
    }

    /** A call, and the pairs that it may still take. */
    private static final class Choice {
        final int[] numbers;
        final List<Pair> pairs;

        Choice(int[] numbers, List<Pair> pairs) {
            this.numbers = numbers;
            this.pairs = pairs;
        }
    }

    private final PredicateRules rules;
    private final Budget budget;
    private final Map<Predicate, List<Pair>> known = new HashMap<>();
    private final Map<Predicate, BitSet> sources = new HashMap<>();
    private long steps;

    public BasePairs(PredicateRules rules, Budget budget) {
        this.rules = rules;
        this.budget = budget;
    }

    private List<Pair> of(Predicate predicate) {
        if (!known.containsKey(predicate)) {
            rules.groups(predicate).stream()
                    .filter(group -> !known.containsKey(group.get(0)))
                    .forEach(this::compute);
        }
        return requireNonNull(known.get(predicate));
    }

    /** The positions of the parameters that are allocated in some pair. */
    public BitSet sources(Predicate predicate) {
        List<Pair> pairs = of(predicate);
        return sources.computeIfAbsent(predicate, same -> {
            BitSet all = new BitSet();
            pairs.forEach(pair -> all.or(pair.allocated));
            return all;
        });
    }

    /** The terms at which a chunk may have a cell. */
    public List<Term> sources(Chunk chunk) {
        if (chunk instanceof Instance instance) {
            return sources(instance.predicate()).stream()
                    .mapToObj(instance.arguments()::get)
                    .toList();
        }
        return List.of(((Cell) chunk).address());
    }

    /** Whether the two may have a cell at the same term. */
    public boolean shareASource(Chunk first, Chunk second) {
        return !Collections.disjoint(sources(first), sources(second));
    }

    public boolean alwaysHasCells(Chunk chunk) {
        return chunk instanceof Cell
                || (chunk instanceof Instance instance
                        && of(instance.predicate()).stream().allMatch(Pair::hasCells));
    }

    /** Each round tries only the choices that use a pair from the round before. */
    private void compute(List<Predicate> group) {
        Map<Predicate, Set<Pair>> found = new HashMap<>();
        Map<Predicate, List<Pair>> latest = new HashMap<>();
        group.forEach(each -> known.put(each, new ArrayList<>()));
        steps = MOST_STEPS_OF_A_GROUP;
        boolean exact = group.stream().noneMatch(rules::isOpaque);
        for (boolean first = true; exact && (first || !latest.isEmpty()); first = false) {
            Map<Predicate, List<Pair>> added = new HashMap<>();
            for (Predicate each : group) {
                Set<Pair> pairs = found.computeIfAbsent(each, key -> new HashSet<>());
                for (Case rule : rules.of(each)) {
                    exact &= derive(each, rule, first ? null : latest, pair -> {
                        if (pairs.add(pair)) {
                            added.computeIfAbsent(each, key -> new ArrayList<>())
                                    .add(pair);
                        }
                        return pairs.size() <= MOST_PAIRS;
                    });
                }
            }
            added.forEach((each, pairs) -> requireNonNull(known.get(each)).addAll(pairs));
            latest = added;
        }
        if (!exact) {
            group.forEach(each -> known.put(each, List.of(anyWay(each))));
        }
    }

    /** The pair that says nothing, for a predicate that is opaque or has too many. */
    private static Pair anyWay(Predicate predicate) {
        return project(new Aliasing(), Formulas.variables(predicate.parameters()), false);
    }

    /** False if there were too many choices to try, or {@code found} has said that it has too many pairs. */
    private boolean derive(
            Predicate predicate,
            Case rule,
            @Nullable Map<Predicate, List<Pair>> latest,
            java.util.function.Predicate<Pair> found) {
        Aliasing aliasing = start(rule.heap());
        List<Instance> calls = rule.heap().instances();
        List<Term> parameters = Formulas.variables(predicate.parameters());
        boolean ownCells = !rule.heap().cells().isEmpty();
        BiPredicate<Aliasing, Boolean> keep = (end, hasCells) -> {
            if (!found.test(project(end, parameters, hasCells))) {
                steps = 0;
            }
            return steps <= 0;
        };
        if (latest == null) {
            search(aliasing, choices(calls, aliasing), ownCells, keep);
            return steps > 0;
        }
        for (int i = 0; i < calls.size(); i++) {
            List<Choice> choices = choices(calls, aliasing);
            List<Pair> newPairs = latest.getOrDefault(calls.get(i).predicate(), List.of());
            choices.set(i, new Choice(choices.get(i).numbers, newPairs));
            search(aliasing, choices, ownCells, keep);
        }
        return steps > 0;
    }

    private static int[] numbers(List<Term> arguments, Aliasing aliasing) {
        return Stream.concat(arguments.stream(), Stream.of(Nil.NIL))
                .mapToInt(aliasing::number)
                .toArray();
    }

    private static Pair project(Aliasing aliasing, List<Term> parameters, boolean hasCells) {
        int[] numbers = numbers(parameters, aliasing);
        List<Integer> same = new ArrayList<>();
        BitSet apart = new BitSet();
        BitSet allocated = new BitSet();
        for (int i = 0; i < numbers.length; i++) {
            int first = 0;
            while (aliasing.find(numbers[first]) != aliasing.find(numbers[i])) {
                first++;
            }
            same.add(first);
            allocated.set(i, first == i && aliasing.isAllocated(numbers[i]));
            for (int j = 0; first == i && j < i; j++) {
                apart.set(j * numbers.length + i, same.get(j) == j && aliasing.areApart(numbers[i], numbers[j]));
            }
        }
        return new Pair(same, apart, allocated, hasCells);
    }

    private static Aliasing start(SymbolicHeap heap) {
        Aliasing aliasing = new Aliasing();
        aliasing.assume(heap);
        return aliasing;
    }

    private List<Choice> choices(List<Instance> calls, Aliasing aliasing) {
        List<Choice> choices = new ArrayList<>();
        calls.forEach(call -> choices.add(new Choice(numbers(call.arguments(), aliasing), of(call.predicate()))));
        return choices;
    }

    /** False only if the heap has no model. */
    public boolean mayHaveModel(SymbolicHeap heap) {
        Aliasing aliasing = start(heap);
        List<Choice> choices = choices(heap.instances(), aliasing);
        steps = MOST_STEPS;
        return search(aliasing, choices, false, (end, hasCells) -> true);
    }

    /** Takes the call with the fewest pairs left. True if {@code done} has said to stop, or the steps have run out. */
    private boolean search(
            Aliasing aliasing, List<Choice> choices, boolean hasCells, BiPredicate<Aliasing, Boolean> done) {
        if (!aliasing.isConsistent() || choices.isEmpty()) {
            return aliasing.isConsistent() && done.test(aliasing, hasCells);
        }
        List<Choice> narrowed = new ArrayList<>();
        Choice fewest = null;
        for (Choice choice : choices) {
            boolean forced = fewest != null && fewest.pairs.size() <= 1;
            Choice left = forced || choices.size() == 1 || choice.pairs.size() > MOST_NARROWED
                    ? choice
                    : narrow(choice, aliasing);
            narrowed.add(left);
            fewest = fewest == null || left.pairs.size() < fewest.pairs.size() ? left : fewest;
        }
        narrowed.remove(fewest);
        for (Pair pair : requireNonNull(fewest).pairs) {
            budget.poll();
            Aliasing next = aliasing.copy();
            pair.assume(fewest.numbers, next);
            if (--steps <= 0 || search(next, narrowed, hasCells || pair.hasCells, done)) {
                return true;
            }
        }
        return false;
    }

    private static Choice narrow(Choice choice, Aliasing aliasing) {
        List<Pair> possible = new ArrayList<>();
        for (Pair pair : choice.pairs) {
            Aliasing tried = aliasing.copy();
            pair.assume(choice.numbers, tried);
            if (tried.isConsistent()) {
                possible.add(pair);
            }
        }
        return new Choice(choice.numbers, possible);
    }
}
