package sepl.sl.shape.domain;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import sepl.sl.shape.domain.Union.Tolerance;

/** The precise union (Sims 2007, section 3.5.2): two cases become one only where that adds no state. */
final class PreciseUnion {
    private PreciseUnion() {}

    /** The same states, in as few cases as can be found. */
    static List<ShapeGraph> of(List<ShapeGraph> cases, Effort effort) {
        List<ShapeGraph> kept = new ArrayList<>();
        cases.forEach(graph -> add(graph, kept, effort));
        return kept;
    }

    private static void add(ShapeGraph graph, List<ShapeGraph> kept, Effort effort) {
        if (Shape.includes(kept, graph, effort)) {
            return;
        }
        kept.removeIf(each -> Union.includes(graph, each));
        for (int i = 0; i < kept.size(); i++) {
            ShapeGraph both = joined(kept.get(i), graph);
            if (both != null) {
                kept.remove(i);
                add(both, kept, effort);
                return;
            }
        }
        kept.add(graph);
    }

    /** One graph for two that differ in the kind of one node, if it has no states but theirs. */
    private static @Nullable ShapeGraph joined(ShapeGraph first, ShapeGraph second) {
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
        ValueSet own = first.values(first.extend(variable));
        ValueSet others = second.values(second.extend(variable)).without(own);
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
                NodeSum excess = NodeSum.node(both.extend(entry.getKey())).minus(NodeSum.constant(most));
                return hasPart(lower, both, part -> part.assume(excess))
                                && hasPart(
                                        upper,
                                        both,
                                        part -> part.assume(NodeSum.constant(1).minus(excess)))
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
}
