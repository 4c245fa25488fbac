package sepl.sl.prover;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sepl.sl.syntax.Formula;
import sepl.sl.syntax.Formula.Call;
import sepl.sl.syntax.Formula.PointsTo;
import sepl.sl.syntax.Formulas;
import sepl.sl.syntax.Predicate;
import sepl.sl.syntax.Term;
import sepl.sl.syntax.Term.Nil;

/**
 * Sums up a predicate by the ways in which its parameters can be equal, unequal and allocated (Brotherston, Fuhs,
 * Gorogiannis and Navarro Pérez 2014). Other facts are left out, so a heap with no consistent choice has no model.
 */
final class BasePairs {
    private static final int MOST_PAIRS = 1_100;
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

    private final Theory theory;
    private final Map<Predicate, List<Pair>> known = new HashMap<>();
    private final Map<Predicate, BitSet> sources = new HashMap<>();
    private long steps;

    BasePairs(Theory theory) {
        this.theory = theory;
    }

    List<Pair> of(Predicate predicate) {
        if (!known.containsKey(predicate)) {
            theory.groups(predicate).stream()
                    .filter(group -> !known.containsKey(group.get(0)))
                    .forEach(this::compute);
        }
        return requireNonNull(known.get(predicate));
    }

    /** The parameters that are allocated in some pair. */
    BitSet sources(Predicate predicate) {
        List<Pair> pairs = of(predicate);
        return sources.computeIfAbsent(predicate, same -> {
            BitSet all = new BitSet();
            pairs.forEach(pair -> all.or(pair.allocated));
            return all;
        });
    }

    boolean alwaysHasCells(Formula atom) {
        return atom instanceof PointsTo
                || (atom instanceof Call call && of(call.predicate()).stream().allMatch(Pair::hasCells));
    }

    /** Each round tries only the choices that use a pair from the round before. */
    private void compute(List<Predicate> group) {
        Map<Predicate, Set<Pair>> found = new HashMap<>();
        Map<Predicate, List<Pair>> latest = new HashMap<>();
        group.forEach(each -> known.put(each, new ArrayList<>()));
        steps = MOST_STEPS_OF_A_GROUP;
        boolean exact = group.stream().allMatch(each -> theory.rules(each) != null);
        for (boolean first = true; exact && (first || !latest.isEmpty()); first = false) {
            Map<Predicate, List<Pair>> added = new HashMap<>();
            for (Predicate each : group) {
                Set<Pair> pairs = found.computeIfAbsent(each, key -> new HashSet<>());
                for (Case rule : requireNonNull(theory.rules(each))) {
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
        for (Predicate each : exact ? List.<Predicate>of() : group) {
            known.put(each, List.of(project(new Aliasing(), Formulas.variables(each.parameters()), false)));
        }
    }

    /** False if there were too many choices to try, or {@code found} has said that it has too many pairs. */
    private boolean derive(
            Predicate predicate,
            Case rule,
            @Nullable Map<Predicate, List<Pair>> latest,
            java.util.function.Predicate<Pair> found) {
        Aliasing aliasing = start(Lists.join(rule.heap().pure(), rule.heap().atoms()));
        List<Call> calls = rule.heap().calls();
        List<Term> parameters = Formulas.variables(predicate.parameters());
        for (int i = latest == null ? -1 : 0; i < (latest == null ? 0 : calls.size()); i++) {
            List<Choice> choices = choices(calls, aliasing);
            if (latest != null) {
                choices.set(
                        i,
                        new Choice(
                                choices.get(i).numbers,
                                latest.getOrDefault(calls.get(i).predicate(), List.of())));
            }
            search(aliasing, choices, !rule.heap().cells().isEmpty(), (end, hasCells) -> {
                steps = found.test(project(end, parameters, hasCells)) ? steps : 0;
                return steps <= 0;
            });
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

    private static Aliasing start(List<Formula> parts) {
        Aliasing aliasing = new Aliasing();
        parts.forEach(aliasing::assume);
        return aliasing;
    }

    private List<Choice> choices(List<Call> calls, Aliasing aliasing) {
        List<Choice> choices = new ArrayList<>();
        calls.forEach(call -> choices.add(new Choice(numbers(call.arguments(), aliasing), of(call.predicate()))));
        return choices;
    }

    /** False only if these facts and separate atoms have no model. */
    boolean mayHaveModel(List<Formula> parts) {
        Aliasing aliasing = start(parts);
        List<Choice> choices = choices(new SymbolicHeap(List.of(), parts).calls(), aliasing);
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
            Choice left = forced || choices.size() == 1 || choice.pairs.size() > 64 ? choice : narrow(choice, aliasing);
            narrowed.add(left);
            fewest = fewest == null || left.pairs.size() < fewest.pairs.size() ? left : fewest;
        }
        narrowed.remove(fewest);
        for (Pair pair : requireNonNull(fewest).pairs) {
            theory.budget.poll();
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
