package sepl.sl.shape.domain;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import sepl.sl.shape.domain.Union.Tolerance;
import sepl.sl.syntax.ast.Term;

/**
 * Stabilisation (Sims 2007, section 3.5.4): an ascending chain that ends. Merging bounds the nodes of a case, cases that
 * are alike are joined, and their numbers are widened. A chain that is slow to end gets coarser, and at last is top.
 */
public final class Stabilisation {
    private static final int JOINS_BEFORE_WIDENING = 2;

    /** What a summary holds cannot be narrowed later, so its bounds first get time to follow those of the variables. */
    private static final int JOINS_BEFORE_WIDENING_FIELDS = 8;

    private static final int ROUNDS_PER_TOLERANCE = 30;
    private static final int MOST_THRESHOLDS = 8;

    private final Effort effort;
    private final NavigableSet<Long> thresholds;
    private final List<ShapeGraph> cases = new ArrayList<>();
    private final IdentityHashMap<ShapeGraph, Integer> joins = new IdentityHashMap<>();
    private Tolerance tolerance = Tolerance.ALIKE;
    private int rounds;
    private boolean widened;

    /** Widening stops at the literals of these terms. */
    Stabilisation(List<Term> terms, Effort effort) {
        this.effort = effort;
        NavigableSet<Long> literals = new TreeSet<>(List.of(0L));
        terms.forEach(whole -> whole.walk(term -> {
            if (term instanceof Term.Numeral numeral
                    && numeral.value().bitLength() < Numbers.BITS - 1
                    && literals.size() < MOST_THRESHOLDS) {
                literals.add(numeral.value().longValue());
            }
        }));
        this.thresholds = new TreeSet<>();
        literals.forEach(value -> thresholds.addAll(List.of(value - 1, value, -value, -value - 1)));
    }

    Shape shape() {
        return new Shape(cases);
    }

    /** Whether the last round widened some bound. */
    boolean hasWidened() {
        return widened;
    }

    /** Takes in a merged shape, and gives the cases that are new or have grown. With none, the chain has ended. */
    Shape add(Shape merged) {
        List<ShapeGraph> before = List.copyOf(cases);
        widened = false;
        if (++rounds > 3 * ROUNDS_PER_TOLERANCE) {
            if (!shape().isTop()) {
                cases.clear();
                cases.add(effort.top());
            }
        } else {
            if (rounds % ROUNDS_PER_TOLERANCE == 0) {
                coarsen();
            }
            merged.joined(Tolerance.ALIKE, effort).cases.forEach(this::add);
        }
        return new Shape(cases.stream().filter(graph -> !before.contains(graph)).toList());
    }

    private void add(ShapeGraph graph) {
        if (Shape.includes(cases, graph, effort)) {
            return;
        }
        ShapeGraph grown = graph;
        for (ShapeGraph old : cases) {
            int count = joins.getOrDefault(old, 0);
            boolean widens = count >= JOINS_BEFORE_WIDENING;
            boolean sparesFields = count < JOINS_BEFORE_WIDENING_FIELDS;
            Union.Combination widening = (a, b, fields) -> a.widened(b, thresholds, sparesFields ? fields : Set.of());
            ShapeGraph both = widens ? Union.of(old, graph, tolerance, widening) : Union.of(old, graph, tolerance);
            if (both != null) {
                if (both.hasFormOf(old) && old.numbers.includes(both.numbers)) {
                    return;
                }
                widened |= widens;
                joins.put(both, count + 1);
                cases.remove(old);
                grown = both;
                break;
            }
        }
        ShapeGraph added = grown;
        cases.removeIf(old -> Union.includes(added, old));
        cases.add(added);
        if (cases.size() > effort.mostCases) {
            coarsen();
        }
    }

    private void coarsen() {
        tolerance = tolerance == Tolerance.ALIKE ? Tolerance.SIMILAR : Tolerance.ANY;
        List<ShapeGraph> fewer = shape().joined(tolerance, effort).cases;
        cases.clear();
        cases.addAll(fewer);
    }

    /** The next element of a descending chain, with its numbers narrowed against those of the last. */
    public static Shape narrowed(Shape last, Shape next, Effort effort) {
        List<ShapeGraph> narrowed = new ArrayList<>();
        for (ShapeGraph graph : next.cases) {
            effort.poll();
            narrowed.add(last.cases.stream()
                    .filter(old -> old.hasFormOf(graph) && old.numbers.includes(graph.numbers))
                    .flatMap(old -> Stream.ofNullable(
                            Union.of(old, graph, Tolerance.ALIKE, (a, b, summarised) -> a.narrowed(b))))
                    .findFirst()
                    .orElse(graph));
        }
        return new Shape(narrowed);
    }
}
