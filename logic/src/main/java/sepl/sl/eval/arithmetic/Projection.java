package sepl.sl.eval.arithmetic;

import static java.util.Objects.requireNonNull;

import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.sl.syntax.ast.Operator;

/**
 * Says for which values of the outer unknowns a conjunction has a solution in the inner ones. The easy cases are
 * settled here, exactly, so that most questions never load the solver.
 */
public final class Projection {
    private static final int MOST_COMBINATIONS = 16;

    private final long firstInner;
    private final Budget budget;
    private final Set<Entry> entries = new LinkedHashSet<>();
    private final Map<Unknown, Set<Entry>> occurrences = new LinkedHashMap<>();
    private final Deque<Unknown> waiting = new ArrayDeque<>();
    private boolean contradicted;

    /** A conjunct, compared by identity. */
    private static final class Entry {
        final Condition condition;

        Entry(Condition condition) {
            this.condition = condition;
        }
    }

    private Projection(long firstInner, Budget budget) {
        this.firstInner = firstInner;
        this.budget = budget;
    }

    public static Condition of(List<Condition> conjuncts, long firstInner, Budget budget) {
        Projection projection = new Projection(firstInner, budget);
        conjuncts.forEach(projection::add);
        return projection.result();
    }

    private void add(Condition condition) {
        budget.poll();
        if (condition instanceof Condition.Junction junction && junction.conjunction()) {
            junction.parts().forEach(this::add);
            return;
        }
        contradicted |= condition.is(false);
        Entry entry = new Entry(condition);
        entries.add(entry);
        for (Unknown unknown : condition.unknowns()) {
            if (unknown.id >= firstInner) {
                occurrences.computeIfAbsent(unknown, u -> new LinkedHashSet<>()).add(entry);
            }
        }
    }

    private Condition result() {
        waiting.addAll(occurrences.keySet());
        while (!waiting.isEmpty() && !contradicted) {
            budget.poll();
            eliminate(waiting.removeLast());
        }
        if (contradicted) {
            return Condition.of(false);
        }
        occurrences.values().removeIf(Set::isEmpty);
        occurrences.keySet().forEach(unknown -> unknown.quantified = true);
        Condition rest =
                Condition.all(entries.stream().map(entry -> entry.condition).toList());
        return occurrences.isEmpty() ? rest : new Condition.Some(List.copyOf(occurrences.keySet()), rest);
    }

    private void eliminate(Unknown unknown) {
        List<Entry> own = List.copyOf(requireNonNull(occurrences.get(unknown)));
        List<IntegerSum> lower = new ArrayList<>();
        List<IntegerSum> upper = new ArrayList<>();
        List<IntegerSum> unequal = new ArrayList<>();
        for (Entry entry : own) {
            if (!(entry.condition instanceof Condition.Relation relation) || relation.operator() == Operator.EQUAL) {
                return;
            }
            IntegerSum sum = relation.sum();
            if (relation.operator() == Operator.UNEQUAL) {
                unequal.add(sum);
            } else if (sum.coefficientOf(unknown).signum() > 0) {
                upper.add(sum);
            } else {
                lower.add(sum);
            }
        }
        List<Condition> without = without(unknown, lower, upper, unequal);
        if (without != null) {
            own.forEach(this::remove);
            without.forEach(this::add);
        }
    }

    private static @Nullable List<Condition> without(
            Unknown unknown, List<IntegerSum> lower, List<IntegerSum> upper, List<IntegerSum> unequal) {
        if (lower.isEmpty() || upper.isEmpty()) {
            return List.of();
        }
        if (Stream.of(lower, upper, unequal).flatMap(List::stream).allMatch(sum -> sum.size() == 1)) {
            return List.of(Condition.of(
                    hasValue(Stream.concat(lower.stream(), upper.stream()).toList(), unequal)));
        }
        return unequal.isEmpty() ? fourierMotzkin(unknown, lower, upper) : null;
    }

    private static boolean hasValue(List<IntegerSum> bounds, List<IntegerSum> unequal) {
        Interval range = Interval.ALL;
        for (IntegerSum bound : bounds) {
            range = range.narrowed(bound);
        }
        return range.escapes(
                unequal.stream().map(sum -> sum.solvedFor(0).constant()).collect(Collectors.toSet()));
    }

    /** Exact on the integers when one bound of each pair has a coefficient of 1 or -1 (Pugh 1991). */
    private static @Nullable List<Condition> fourierMotzkin(
            Unknown unknown, List<IntegerSum> lower, List<IntegerSum> upper) {
        if ((long) lower.size() * upper.size() > MOST_COMBINATIONS) {
            return null;
        }
        List<Condition> combined = new ArrayList<>();
        for (IntegerSum below : lower) {
            for (IntegerSum above : upper) {
                BigInteger a = below.coefficientOf(unknown).negate();
                BigInteger b = above.coefficientOf(unknown);
                if (!a.equals(BigInteger.ONE) && !b.equals(BigInteger.ONE)) {
                    return null;
                }
                combined.add(Condition.compare(below.times(b).plus(above.times(a)), Operator.AT_MOST));
            }
        }
        return combined;
    }

    private void remove(Entry entry) {
        entries.remove(entry);
        for (Unknown unknown : entry.condition.unknowns()) {
            Set<Entry> others = occurrences.get(unknown);
            if (others != null && others.remove(entry) && !others.isEmpty() && others.size() <= MOST_COMBINATIONS) {
                waiting.add(unknown);
            }
        }
    }
}
