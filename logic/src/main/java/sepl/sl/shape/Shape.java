package sepl.sl.shape;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sepl.sl.shape.Union.Tolerance;

/**
 * An element of the abstract domain: the precise union (Sims 2007, section 3.5.2) of some clean graphs, its cases. The
 * thesis keeps them in one graph, whose table says that the nodes of two cases never both have values.
 */
public final class Shape {
    static final Shape BOTTOM = new Shape(List.of());

    /** Past this many owners a graph is merged, even outside a fixpoint. */
    private static final int MOST_OWNERS = 48;

    final List<ShapeGraph> cases;

    Shape(List<ShapeGraph> cases) {
        this.cases = List.copyOf(cases);
    }

    /** Cleans the graphs, which are used up. */
    static Shape of(List<ShapeGraph> graphs, Effort effort) {
        List<ShapeGraph> cases = new ArrayList<>();
        for (ShapeGraph graph : graphs) {
            effort.poll();
            ShapeGraph clean = Cleaning.of(graph);
            boolean large = clean != null && clean.owners().size() > MOST_OWNERS + clean.stack.size();
            Stream.ofNullable(large ? Merging.of(requireNonNull(clean)) : clean).forEach(cases::add);
        }
        return cases.size() > effort.mostCases ? new Shape(cases).reduced(effort) : new Shape(cases);
    }

    static Shape top(Effort effort) {
        return new Shape(List.of(effort.top()));
    }

    /** Whether it has been found to have no state. */
    public boolean isBottom() {
        return cases.isEmpty();
    }

    boolean isTop() {
        return cases.size() == 1
                && cases.get(0).open
                && cases.get(0).stack.isEmpty()
                && cases.get(0).owners().isEmpty();
    }

    /** Applies an operation to a copy of each case. */
    Shape flatMap(Function<ShapeGraph, List<ShapeGraph>> operation, Effort effort) {
        List<ShapeGraph> results = new ArrayList<>();
        for (ShapeGraph graph : cases) {
            effort.poll();
            results.addAll(operation.apply(graph.copy()));
        }
        return of(results, effort);
    }

    Shape map(Consumer<ShapeGraph> change, Effort effort) {
        return flatMap(
                graph -> {
                    change.accept(graph);
                    return List.of(graph);
                },
                effort);
    }

    Shape union(Shape other, Effort effort) {
        return beside(other).reduced(effort);
    }

    /** The cases of both, as they are. */
    Shape beside(Shape other) {
        return new Shape(Stream.concat(cases.stream(), other.cases.stream()).toList());
    }

    /** The most owners that a case has. */
    int owners() {
        return cases.stream().mapToInt(graph -> graph.owners().size()).max().orElse(0);
    }

    /** True only if each state of the other is one of these. */
    boolean includes(Shape other, Effort effort) {
        return other.cases.stream().allMatch(graph -> includes(cases, graph, effort));
    }

    static boolean includes(List<ShapeGraph> cases, ShapeGraph graph, Effort effort) {
        effort.poll();
        return cases.stream().anyMatch(each -> Union.includes(each, graph));
    }

    /** With as few cases as lose no precision, and then with no more than the effort allows. */
    Shape reduced(Effort effort) {
        Shape shape = cases.size() > 4 * effort.mostCases ? this : exact(effort);
        for (Tolerance tolerance : List.of(Tolerance.ALIKE, Tolerance.SIMILAR, Tolerance.ANY)) {
            if (shape.cases.size() > effort.mostCases) {
                shape = (tolerance == Tolerance.ALIKE ? shape : shape.merged(effort)).joined(tolerance, effort);
            }
        }
        return shape;
    }

    private Shape exact(Effort effort) {
        List<ShapeGraph> kept = new ArrayList<>();
        cases.forEach(graph -> addExactly(graph, kept, effort));
        return new Shape(kept);
    }

    private static void addExactly(ShapeGraph graph, List<ShapeGraph> kept, Effort effort) {
        if (includes(kept, graph, effort)) {
            return;
        }
        kept.removeIf(each -> Union.includes(graph, each));
        for (int i = 0; i < kept.size(); i++) {
            ShapeGraph both = exactUnion(kept.get(i), graph);
            if (both != null) {
                kept.remove(i);
                addExactly(both, kept, effort);
                return;
            }
        }
        kept.add(graph);
    }

    /** One graph for two that differ in the kind of one node, if it has no states but theirs. */
    private static @Nullable ShapeGraph exactUnion(ShapeGraph first, ShapeGraph second) {
        if (!first.stack.keySet().equals(second.stack.keySet())) {
            return null;
        }
        String variable = null;
        for (String each : first.stack.keySet()) {
            if (!first.values(first.extend(each)).equals(second.values(second.extend(each)))) {
                if (variable != null
                        && (first.extend(each) != first.extend(variable)
                                || second.extend(each) != second.extend(variable))) {
                    return null;
                }
                variable = each;
            }
        }
        if (variable == null) {
            return first.hasFormOf(second) ? adjacent(first, second) : null;
        }
        ShapeGraph both = Union.of(first, second, Tolerance.SIMILAR);
        if (both == null || !both.stack.containsKey(variable)) {
            return null;
        }
        int node = both.extend(variable);
        Values own = first.values(first.extend(variable));
        Values others = second.values(second.extend(variable)).without(own);
        return hasPart(first, both, part -> part.restrict(node, own))
                        && hasPart(second, both, part -> part.restrict(node, others))
                ? both
                : null;
    }

    /** The same for two graphs of one form, where the range of some variable in one goes on in the other. */
    private static @Nullable ShapeGraph adjacent(ShapeGraph first, ShapeGraph second) {
        for (Map.Entry<String, Integer> entry : first.stack.entrySet()) {
            int node = entry.getValue();
            boolean rises = first.numbers.bound(node, Numbers.ZERO) < second.numbers.bound(node, Numbers.ZERO);
            ShapeGraph lower = rises ? first : second;
            ShapeGraph upper = rises ? second : first;
            long most = lower.numbers.bound(node, Numbers.ZERO);
            if (first.isInteger(node)
                    && most != Numbers.UNBOUNDED
                    && upper.numbers.bound(Numbers.ZERO, node) == -most - 1) {
                ShapeGraph both = Union.of(first, second, Tolerance.ALIKE);
                if (both == null) {
                    return null;
                }
                Linear excess = Linear.node(both.extend(entry.getKey())).minus(Linear.constant(most));
                return hasPart(lower, both, part -> part.assume(excess))
                                && hasPart(
                                        upper,
                                        both,
                                        part -> part.assume(Linear.constant(1).minus(excess)))
                        ? both
                        : null;
            }
        }
        return null;
    }

    private static boolean hasPart(ShapeGraph graph, ShapeGraph whole, Consumer<ShapeGraph> restriction) {
        ShapeGraph part = whole.copy();
        restriction.accept(part);
        ShapeGraph clean = Cleaning.of(part);
        return clean == null || Union.includes(graph, clean);
    }

    /** With the cells of each case merged into summaries. */
    Shape merged(Effort effort) {
        List<ShapeGraph> merged = new ArrayList<>();
        for (ShapeGraph graph : cases) {
            effort.poll();
            Stream.ofNullable(Merging.of(graph)).forEach(merged::add);
        }
        return new Shape(merged);
    }

    /** With one case for all that are this much alike. */
    Shape joined(Tolerance tolerance, Effort effort) {
        List<ShapeGraph> kept = new ArrayList<>();
        for (ShapeGraph graph : cases) {
            effort.poll();
            ShapeGraph both = null;
            for (int i = 0; both == null && i < kept.size(); i++) {
                both = Union.of(kept.get(i), graph, tolerance);
                kept.set(i, both == null ? kept.get(i) : both);
            }
            kept.addAll(both == null ? List.of(graph) : List.of());
        }
        return new Shape(kept);
    }
}
