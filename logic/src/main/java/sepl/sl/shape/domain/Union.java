package sepl.sl.shape.domain;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import sepl.sl.shape.domain.Numbers.Source;
import sepl.sl.shape.domain.ShapeGraph.Pair;

/**
 * The union of two graphs as one graph (Sims 2007, section 3.5.2). It walks both from their variables, and makes a node
 * for each two nodes that it meets together. Inclusion, widening and narrowing are the same walk.
 */
public final class Union {
    /** How different the two graphs may be. */
    public enum Tolerance {
        /** The second must seem to lie within the first. */
        WITHIN,
        /** The same aliases, kinds of variable and owners. A cell may meet a summary. */
        ALIKE,
        /** Variables may also be of different kinds, and nil may meet a summary. */
        SIMILAR,
        /** What does not match is forgotten. */
        ANY
    }

    /** Makes the numbers of the union from those of each side. The summarised nodes are fields of summaries. */
    interface Combination {
        Numbers of(Numbers first, Numbers second, Set<Integer> summarised);
    }

    /** One of the two graphs, and what has become of its nodes. */
    private static final class Side {
        final ShapeGraph graph;

        /** The first node of the union that each node has gone into. */
        final Map<Integer, Integer> images = new HashMap<>();

        final Map<Integer, Integer> origins = new TreeMap<>();
        final Set<Integer> matched = new HashSet<>();
        final Map<Integer, Summary> summaries = new HashMap<>();
        final NavigableMap<Integer, Source> sources = new TreeMap<>();

        Side(ShapeGraph graph) {
            this.graph = graph;
        }

        int origin(int node) {
            return origins.getOrDefault(node, node);
        }

        /** False if the node has gone into another already, so that an alias is lost. */
        boolean enter(int own, int node) {
            origins.put(node, own);
            return images.putIfAbsent(own, node) == null
                    || ShapeGraph.isConstant(own)
                    || graph.isInteger(own)
                    || graph.values(own).isOneAtom();
        }

        boolean offers(int own) {
            return graph.owns(own) && !matched.contains(own);
        }

        boolean isAllMatched() {
            return matched.size() == graph.cells.size() + graph.summaries.size();
        }

        boolean differ(int a, int b) {
            return graph.differ(origin(a), origin(b));
        }

        boolean isOutside(int node, int owner) {
            return origin(owner) == ShapeGraph.NIL || graph.isOutside(origin(node), origin(owner));
        }

        /** Its summary for a node of the union, with the shared nodes of the union. */
        Summary summary(int node) {
            return requireNonNull(summaries.get(node)).mapSlots(slot -> {
                Slot kept = slot.unsharing(own -> !images.containsKey(own), graph);
                return kept.withShared(Sets.map(kept.shared(), images::get));
            });
        }

        Source size(int node) {
            int own = origin(node);
            if (graph.summaries.containsKey(own)) {
                return Source.of(graph.summary(own).size());
            }
            return Source.constant(own == ShapeGraph.NIL ? 0 : 1);
        }
    }

    private final Side left;
    private final Side right;
    private final Tolerance tolerance;
    private final ShapeGraph result;
    private final Map<Long, Integer> nodes = new HashMap<>();
    private final Deque<Integer> waiting = new ArrayDeque<>();
    private final Set<Integer> summarised = new HashSet<>();
    private boolean failed;

    private Union(ShapeGraph first, ShapeGraph second, Tolerance tolerance) {
        this.left = new Side(first);
        this.right = new Side(second);
        this.tolerance = tolerance;
        this.result = new ShapeGraph(first.fields, first.numbers);
    }

    /** A graph with the states of two clean graphs. Null if they are too different. */
    public static @Nullable ShapeGraph of(ShapeGraph first, ShapeGraph second, Tolerance tolerance) {
        return of(first, second, tolerance, (a, b, summarised) -> a.union(b));
    }

    static @Nullable ShapeGraph of(ShapeGraph first, ShapeGraph second, Tolerance tolerance, Combination numeric) {
        return mayMatch(first, second, tolerance) ? new Union(first, second, tolerance).walk(numeric) : null;
    }

    /** True only if each state of the second graph is one of the first. */
    static boolean includes(ShapeGraph first, ShapeGraph second) {
        ShapeGraph both = first.hasFormOf(second) ? second : of(first, second, Tolerance.WITHIN);
        return both != null && both.hasFormOf(first) && first.numbers.includes(both.numbers);
    }

    /** What the variables alone show. */
    private static boolean mayMatch(ShapeGraph first, ShapeGraph second, Tolerance tolerance) {
        if (tolerance == Tolerance.ANY || tolerance == Tolerance.SIMILAR) {
            return tolerance == Tolerance.ANY || first.open == second.open;
        }
        boolean within = tolerance == Tolerance.WITHIN;
        boolean sameOutline = first.open == second.open && first.stack.size() == second.stack.size();
        if (within ? second.open && !first.open : !sameOutline) {
            return false;
        }
        for (Map.Entry<String, Integer> entry : first.stack.entrySet()) {
            Integer other = second.stack.get(entry.getKey());
            ValueSet mine = first.values(entry.getValue());
            ValueSet theirs = other == null ? ValueSet.TOP : second.values(other);
            if (within
                    ? !theirs.within(mine) || (other != null && exceeds(second, other, first, entry.getValue()))
                    : !theirs.inAnyHeap().equals(mine.inAnyHeap())) {
                return false;
            }
        }
        return true;
    }

    /** Whether an integer of one graph has a wider range than a node of another. */
    private static boolean exceeds(ShapeGraph graph, int node, ShapeGraph other, int limit) {
        return graph.isInteger(node)
                && (graph.numbers.bound(node, Numbers.ZERO) > other.numbers.bound(limit, Numbers.ZERO)
                        || graph.numbers.bound(Numbers.ZERO, node) > other.numbers.bound(Numbers.ZERO, limit));
    }

    private @Nullable ShapeGraph walk(Combination numeric) {
        left.graph.stack.forEach((variable, node) -> {
            Integer other = right.graph.stack.get(variable);
            if (other != null) {
                result.stack.put(variable, pair(node, other));
            }
        });
        while (!waiting.isEmpty() && !failed) {
            match(waiting.remove());
        }
        boolean rightFits = right.isAllMatched() || (tolerance == Tolerance.WITHIN && left.graph.open);
        if (failed || (tolerance != Tolerance.ANY && !(left.isAllMatched() && rightFits))) {
            return null;
        }
        result.open = left.graph.open || right.graph.open || !left.isAllMatched() || !right.isAllMatched();
        List<Integer> singles = List.copyOf(left.origins.keySet());
        singles.forEach(this::describe);
        result.summaries.replaceAll((root, summary) -> summary(root, summary.exit(), singles));
        table(singles);
        result.numbers = numeric.of(
                left.graph.numbers.gathered(left.sources), right.graph.numbers.gathered(right.sources), summarised);
        return Cleaning.of(result);
    }

    private int pair(int a, int b) {
        long key = (long) a * right.graph.nodes() + b;
        Integer known = a == b && ShapeGraph.isConstant(a) ? Integer.valueOf(a) : nodes.get(key);
        if (known != null) {
            return known;
        }
        int node = result.add(left.graph.values(a).or(right.graph.values(b)));
        nodes.put(key, node);
        waiting.add(node);
        boolean keepsLeft = left.enter(a, node);
        boolean keepsRight = right.enter(b, node);
        failed |= switch (tolerance) {
            case WITHIN -> !keepsLeft || !right.graph.values(b).within(left.graph.values(a));
            case ALIKE -> !keepsLeft || !keepsRight;
            case SIMILAR -> (!keepsLeft && left.graph.owns(a)) || (!keepsRight && right.graph.owns(b));
            case ANY -> false;
        };
        return node;
    }

    /** Gives a node of the union the cells that both sides have there. */
    private void match(int node) {
        int a = left.origin(node);
        int b = right.origin(node);
        boolean both = left.offers(a) && right.offers(b);
        if (both && left.graph.cells.containsKey(a) && right.graph.cells.containsKey(b)) {
            List<Integer> fields = new ArrayList<>();
            for (int i = 0; i < result.fields; i++) {
                fields.add(pair(left.graph.cell(a).get(i), right.graph.cell(b).get(i)));
            }
            result.cells.put(node, fields);
        } else if (!(both || meetsNil(left, a, b) || meetsNil(right, b, a)) || !matchSummaries(node, a, b)) {
            failed |= tolerance != Tolerance.ANY && left.offers(a);
            return;
        }
        if (a != ShapeGraph.NIL) {
            left.matched.add(a);
        }
        if (b != ShapeGraph.NIL) {
            right.matched.add(b);
        }
    }

    private boolean meetsNil(Side side, int own, int other) {
        return other == ShapeGraph.NIL
                && side.offers(own)
                && (tolerance.compareTo(Tolerance.SIMILAR) >= 0
                        || side.graph.values(own).meets(ValueSet.NIL));
    }

    private boolean matchSummaries(int node, int a, int b) {
        Summary first = asSummary(left.graph, a, right.graph.summaries.get(b));
        Summary second = asSummary(right.graph, b, left.graph.summaries.get(a));
        if (first == null || second == null || first.hasExit() != second.hasExit()) {
            return false;
        }
        left.summaries.put(node, first);
        right.summaries.put(node, second);
        result.summaries.put(
                node, Summary.NONE.withEnds(first.hasExit() ? pair(first.exit(), second.exit()) : Summary.NO_EXIT, 0));
        return true;
    }

    /** Nil, a cell or a summary, as a summary like the one that it meets. Null if a cell does not suit that. */
    private static @Nullable Summary asSummary(ShapeGraph graph, int node, @Nullable Summary met) {
        if (!graph.cells.containsKey(node)) {
            return graph.summaries.getOrDefault(node, Summary.NONE);
        }
        int spine = met == null ? -1 : met.exitField();
        List<Slot> slots = new ArrayList<>();
        for (int held : graph.cell(node)) {
            int field = slots.size();
            boolean data =
                    met == null || met.parts().keySet().stream().anyMatch(key -> key.charAt(field) == Summary.DATA);
            boolean shared = met != null
                    && met.parts().values().stream()
                            .anyMatch(part -> !part.get(field).shared().isEmpty());
            if (field != spine && (graph.owns(held) ? !shared : !data && !ShapeGraph.isConstant(held))) {
                return null;
            }
            slots.add(field == spine ? Slot.EXIT : Merging.slot(graph, held));
        }
        return Merging.single(
                slots, spine, spine < 0 ? Summary.NO_EXIT : graph.cell(node).get(spine));
    }

    /** The integers and the web of a single node. */
    private void describe(int node) {
        int a = left.origin(node);
        int b = right.origin(node);
        relate(
                node,
                Slot.like(a, left.graph).numbers(),
                Slot.like(b, right.graph).numbers());
        Web web = left.graph.webs.getOrDefault(a, right.graph.webs.get(b));
        if (web != null && hasWeb(left.graph, a, web) && hasWeb(right.graph, b, web)) {
            result.webs.put(node, web);
        }
    }

    private static boolean hasWeb(ShapeGraph graph, int node, Web web) {
        return web.equals(graph.webs.get(node))
                || (!web.isPending() && graph.values(node).within(web.ends()));
    }

    private void relate(int node, NavigableSet<Integer> first, NavigableSet<Integer> second) {
        if (!(first.isEmpty() && second.isEmpty())
                && left.graph.numbers.tracksAll(first)
                && right.graph.numbers.tracksAll(second)) {
            left.sources.put(node, new Source(first, 0));
            right.sources.put(node, new Source(second, 0));
        }
    }

    private Summary summary(int root, int exit, List<Integer> singles) {
        Summary first = left.summary(root);
        Summary second = right.summary(root);
        Summary both = first.including(second);
        NavigableMap<String, List<Slot>> parts = new TreeMap<>();
        for (String key : both.parts().keySet()) {
            List<Slot> slots = new ArrayList<>();
            for (Slot slot : both.part(key)) {
                int number = result.add(ValueSet.INTEGER);
                summarised.add(number);
                relate(number, numbers(first, key, slots.size()), numbers(second, key, slots.size()));
                slots.add(slot.withNumbers(slot.numbers().isEmpty() ? Sets.none() : Sets.of(number)));
            }
            parts.put(key, slots);
        }
        int size = result.add(ValueSet.INTEGER);
        left.sources.put(size, left.size(root));
        right.sources.put(size, right.size(root));
        return new Summary(
                Sets.union(first.entry(), second.entry()),
                parts,
                exit,
                size,
                Sets.filter(singles, node -> left.isOutside(node, root) && right.isOutside(node, root)),
                both.infinite());
    }

    private static NavigableSet<Integer> numbers(Summary summary, String key, int field) {
        return summary.parts().containsKey(key) ? summary.part(key).get(field).numbers() : Sets.none();
    }

    /** Keeps each entry of one table that the other graph bears out. */
    private void table(List<Integer> singles) {
        for (Side side : List.of(left, right)) {
            Map<Integer, List<Integer>> images = side.graph.apart.isEmpty()
                    ? Map.of()
                    : singles.stream().collect(Collectors.groupingBy(side::origin));
            for (Pair pair : side.graph.apart) {
                for (int a : images.getOrDefault(pair.first(), List.of())) {
                    for (int b : images.getOrDefault(pair.second(), List.of())) {
                        if (left.differ(a, b) && right.differ(a, b)) {
                            result.apart.add(Pair.of(a, b));
                        }
                    }
                }
            }
        }
    }
}
