package sepl.sl.shape.domain;

import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;
import sepl.sl.shape.domain.Numbers.Source;
import sepl.sl.shape.domain.ShapeGraph.Pair;

/**
 * Cleaning (Sims 2007, appendix D): lets the components of a graph refine each other, finds out if it has no state,
 * drops the nodes that nothing holds, and numbers the rest in a fixed order, so that like graphs become equal.
 */
public final class Cleaning {
    private final ShapeGraph old;
    private final ShapeGraph clean;
    private final Map<Integer, Integer> names = new LinkedHashMap<>();
    private final Deque<Integer> waiting = new ArrayDeque<>();
    private final NavigableMap<Integer, Source> sources = new TreeMap<>();

    private Cleaning(ShapeGraph old) {
        this.old = old;
        this.clean = new ShapeGraph(old.fields, old.numbers);
    }

    /** Null if it has no state. The graph that is given may be changed. */
    public static @Nullable ShapeGraph of(ShapeGraph graph) {
        if (graph.isBottom()) {
            return null;
        }
        spreadWebs(graph);
        List.copyOf(graph.apart)
                .forEach(pair -> applyEntry(graph, graph.find(pair.first()), graph.find(pair.second())));
        List.copyOf(graph.summaries.keySet()).forEach(root -> applySize(graph, root));
        applyHeapBound(graph);
        if (graph.isBottom()) {
            return null;
        }
        simplifySummaries(graph);
        return new Cleaning(graph).renumbered();
    }

    /** A web at a known cell passes on to that cell's links. */
    private static void spreadWebs(ShapeGraph graph) {
        Set<Integer> done = new HashSet<>();
        for (boolean again = !graph.webs.isEmpty(); again && !graph.isBottom(); ) {
            again = false;
            for (int node : List.copyOf(graph.webs.keySet())) {
                Web web = graph.webs.get(node);
                if (web != null && !web.isPending() && graph.cells.containsKey(node) && done.add(node)) {
                    again = true;
                    for (int i = 0; i < graph.fields; i++) {
                        graph.restrict(graph.cell(node).get(i), web.fields().get(i));
                        if (web.links().contains(i)) {
                            graph.webs.putIfAbsent(graph.cell(node).get(i), web);
                        }
                    }
                }
            }
        }
        graph.webs
                .keySet()
                .removeIf(node -> done.contains(node) || !graph.values(node).meets(ValueSet.CELL));
    }

    /** What follows for atoms and integers from an entry of the table. */
    private static void applyEntry(ShapeGraph graph, int a, int b) {
        for (int[] ends : new int[][] {{a, b}, {b, a}}) {
            if (graph.values(ends[0]).isOneAtom()) {
                graph.restrict(ends[1], graph.values(ends[1]).without(graph.values(ends[0])));
            } else if (graph.isInteger(a) && graph.isInteger(b) && graph.numbers.bound(ends[0], ends[1]) == 0) {
                graph.assume(NodeSum.node(ends[0]).minus(NodeSum.node(ends[1])).plus(NodeSum.constant(1)));
            }
        }
    }

    private static void applySize(ShapeGraph graph, int root) {
        Summary summary = graph.summaries.get(root);
        if (summary != null && graph.numbers.bound(summary.size(), Numbers.ZERO) <= 0) {
            graph.restrict(root, ValueSet.NIL);
        } else if (summary != null && graph.numbers.bound(Numbers.ZERO, summary.size()) < 0) {
            graph.restrict(root, ValueSet.CELL);
        }
    }

    /** Where ho is not full, a pointer that is outside every owner has no cell. */
    private static void applyHeapBound(ShapeGraph graph) {
        List<Integer> owners = graph.owners();
        for (int i = ShapeGraph.CONSTANTS.size(); !graph.open && i < graph.nodes(); i++) {
            int node = i;
            if (graph.find(node) == node
                    && graph.values(node).meets(ValueSet.CELL)
                    && graph.values(node).within(ValueSet.POINTER)
                    && !graph.owns(node)
                    && owners.stream().allMatch(owner -> graph.isOutside(node, owner))) {
                graph.restrict(node, ValueSet.TOP.without(ValueSet.CELL));
            }
        }
    }

    /** A summary need not single out a constant, or a value that nothing else holds. */
    private static void simplifySummaries(ShapeGraph graph) {
        if (graph.summaries.isEmpty()) {
            return;
        }
        Set<Integer> held = new HashSet<>(graph.stack.values());
        graph.cells.values().forEach(held::addAll);
        graph.summaries.values().forEach(summary -> held.add(summary.exit()));
        BiPredicate<Slot, Integer> needless = (slot, node) ->
                !graph.owns(node) && (ShapeGraph.isConstant(node) || !held.contains(node) || allows(slot, node, graph));
        graph.summaries.replaceAll((root, summary) -> {
            boolean closes = summary.hasExit() && ShapeGraph.isConstant(summary.exit());
            Summary plain = closes ? summary.closed(Slot.like(summary.exit(), graph)) : summary;
            return plain.mapSlots(slot -> slot.unsharing(node -> needless.test(slot, node), graph));
        });
    }

    private static boolean allows(Slot slot, int node, ShapeGraph graph) {
        return graph.values(node).within(slot.values())
                && !(graph.values(node).meets(ValueSet.INTEGER) && graph.numbers.tracksAll(slot.numbers()));
    }

    private ShapeGraph renumbered() {
        clean.open = old.open;
        old.stack.forEach((variable, node) -> {
            if (!isTop(node)) {
                clean.stack.put(variable, name(node));
            }
        });
        follow();
        for (int garbage : old.owners()) {
            name(garbage);
            follow();
        }
        for (Pair pair : old.apart) {
            if (!old.plainlyDiffer(pair.first(), pair.second())
                    && isKept(pair.first(), pair.second())
                    && isKept(pair.second(), pair.first())) {
                clean.apart.add(Pair.of(name(pair.first()), name(pair.second())));
            }
        }
        clean.summaries.replaceAll((root, summary) -> summary.withApart(Sets.map(
                summary.apart(),
                node -> !old.owns(node) && old.values(node).meets(ValueSet.CELL) ? names.get(node) : null)));
        clean.numbers = old.numbers.gathered(sources);
        return clean;
    }

    private boolean isTop(int node) {
        return old.values(node).equals(ValueSet.TOP)
                && !old.numbers.tracks(node)
                && !old.webs.containsKey(node)
                && Collections.frequency(old.stack.values(), node) == 1
                && old.apart.stream().noneMatch(pair -> pair.first() == node || pair.second() == node);
    }

    /** A literal is kept for the sake of a node that differs from it. */
    private boolean isKept(int node, int other) {
        return names.containsKey(node) || (old.isLiteral(node) && names.containsKey(other));
    }

    private int name(int node) {
        Integer known = ShapeGraph.isConstant(node) ? Integer.valueOf(node) : names.get(node);
        if (known != null) {
            return known;
        }
        int name = clean.add(old.values(node));
        names.put(node, name);
        waiting.add(node);
        if (old.values(node).meets(ValueSet.INTEGER) && old.numbers.tracks(node)) {
            sources.put(name, Source.of(node));
        }
        if (old.webs.containsKey(node)) {
            clean.webs.put(name, old.webs.get(node));
        }
        return name;
    }

    private void follow() {
        while (!waiting.isEmpty()) {
            int node = waiting.remove();
            if (old.cells.containsKey(node)) {
                clean.cells.put(
                        name(node), old.cell(node).stream().map(this::name).toList());
            } else if (old.summaries.containsKey(node)) {
                Summary summary = old.summary(node);
                clean.summaries.put(
                        name(node),
                        summary.withEnds(
                                        summary.hasExit() ? name(summary.exit()) : Summary.NO_EXIT,
                                        numeric(Sets.of(summary.size())))
                                .mapSlots(this::renumbered));
            }
        }
    }

    private Slot renumbered(Slot slot) {
        return slot.withShared(Sets.map(slot.shared(), this::name))
                .withNumbers(slot.values().meets(ValueSet.INTEGER) ? Sets.of(numeric(slot.numbers())) : Sets.none());
    }

    private int numeric(NavigableSet<Integer> members) {
        if (!old.numbers.tracksAll(members)) {
            return Numbers.UNKNOWN;
        }
        int node = clean.add(ValueSet.INTEGER);
        sources.put(node, new Source(members, 0));
        return node;
    }
}
