package sepl.sl.shape.domain;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import sepl.sl.shape.domain.Union.Tolerance;

/**
 * An element of the abstract domain: the precise union (Sims 2007, section 3.5.2) of some clean graphs, its cases. The
 * thesis keeps them in one graph, whose table says that the nodes of two cases never both have values.
 */
public final class Shape {
    public static final Shape BOTTOM = new Shape(List.of());

    /** Past this many owners a graph is merged, even outside a fixpoint. */
    private static final int MOST_OWNERS = 48;

    public final List<ShapeGraph> cases;

    public Shape(List<ShapeGraph> cases) {
        this.cases = List.copyOf(cases);
    }

    /** Cleans the graphs, which are used up. */
    public static Shape of(List<ShapeGraph> graphs, Effort effort) {
        List<ShapeGraph> cases = new ArrayList<>();
        for (ShapeGraph graph : graphs) {
            effort.poll();
            ShapeGraph clean = Cleaning.of(graph);
            boolean large = clean != null && clean.owners().size() > MOST_OWNERS + clean.stack.size();
            Stream.ofNullable(large ? Merging.of(requireNonNull(clean)) : clean).forEach(cases::add);
        }
        return cases.size() > effort.mostCases ? new Shape(cases).reduced(effort) : new Shape(cases);
    }

    public static Shape top(Effort effort) {
        return new Shape(List.of(effort.top()));
    }

    /** Whether it has been found to have no state. */
    public boolean isBottom() {
        return cases.isEmpty();
    }

    public boolean isTop() {
        return cases.size() == 1
                && cases.get(0).open
                && cases.get(0).stack.isEmpty()
                && cases.get(0).owners().isEmpty();
    }

    /** Applies an operation to a copy of each case. */
    public Shape flatMap(Function<ShapeGraph, List<ShapeGraph>> operation, Effort effort) {
        List<ShapeGraph> results = new ArrayList<>();
        for (ShapeGraph graph : cases) {
            effort.poll();
            results.addAll(operation.apply(graph.copy()));
        }
        return of(results, effort);
    }

    public Shape map(Consumer<ShapeGraph> change, Effort effort) {
        return flatMap(
                graph -> {
                    change.accept(graph);
                    return List.of(graph);
                },
                effort);
    }

    public Shape union(Shape other, Effort effort) {
        return beside(other).reduced(effort);
    }

    /** The cases of both, as they are. */
    public Shape beside(Shape other) {
        return new Shape(Stream.concat(cases.stream(), other.cases.stream()).toList());
    }

    /** The most owners that a case has. */
    public int owners() {
        return cases.stream().mapToInt(graph -> graph.owners().size()).max().orElse(0);
    }

    /** True only if each state of the other is one of these. */
    public boolean includes(Shape other, Effort effort) {
        return other.cases.stream().allMatch(graph -> includes(cases, graph, effort));
    }

    static boolean includes(List<ShapeGraph> cases, ShapeGraph graph, Effort effort) {
        effort.poll();
        return cases.stream().anyMatch(each -> Union.includes(each, graph));
    }

    /** With as few cases as lose no precision, and then with no more than the effort allows. */
    public Shape reduced(Effort effort) {
        Shape shape = cases.size() > 4 * effort.mostCases ? this : new Shape(PreciseUnion.of(cases, effort));
        for (Tolerance tolerance : List.of(Tolerance.ALIKE, Tolerance.SIMILAR, Tolerance.ANY)) {
            if (shape.cases.size() > effort.mostCases) {
                shape = (tolerance == Tolerance.ALIKE ? shape : shape.merged(effort)).joined(tolerance, effort);
            }
        }
        return shape;
    }

    /** With the cells of each case merged into summaries. */
    public Shape merged(Effort effort) {
        List<ShapeGraph> merged = new ArrayList<>();
        for (ShapeGraph graph : cases) {
            effort.poll();
            Stream.ofNullable(Merging.of(graph)).forEach(merged::add);
        }
        return new Shape(merged);
    }

    /** With one case for all that are this much alike. */
    public Shape joined(Tolerance tolerance, Effort effort) {
        List<ShapeGraph> kept = new ArrayList<>();
        for (ShapeGraph graph : cases) {
            effort.poll();
            join(graph, kept, tolerance);
        }
        return new Shape(kept);
    }

    private static void join(ShapeGraph graph, List<ShapeGraph> kept, Tolerance tolerance) {
        for (int i = 0; i < kept.size(); i++) {
            ShapeGraph both = Union.of(kept.get(i), graph, tolerance);
            if (both != null) {
                kept.set(i, both);
                return;
            }
        }
        kept.add(graph);
    }
}
