package sepl.sl.shape.domain;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.IntUnaryOperator;
import sepl.sl.shape.domain.ShapeGraph.Pair;

/** ast and intersection (Sims 2007, sections 3.5.5 and 3.5.6). Both lay two graphs side by side and unify the stacks. */
public final class ShapeConjunctions {
    // One summary says more than a closed heap, and that more than any number of single cells.
    private static final int CLOSED_WEIGHT = 500;
    private static final int SUMMARY_WEIGHT = 2 * CLOSED_WEIGHT;

    private ShapeConjunctions() {}

    /** The states whose heaps split into one of each shape. */
    public static Shape ast(Shape first, Shape second, Effort effort) {
        return pairwise(first, second, (a, b) -> List.of(ast(a, b)), effort);
    }

    /** The states of both shapes. */
    public static Shape intersection(Shape first, Shape second, Effort effort) {
        if (first.isTop() || second.isTop()) {
            return first.isTop() ? second : first;
        }
        return pairwise(
                first,
                second,
                (a, b) -> weight(a) >= weight(b) ? intersection(a, b, effort) : intersection(b, a, effort),
                effort);
    }

    private static Shape pairwise(
            Shape first, Shape second, BiFunction<ShapeGraph, ShapeGraph, List<ShapeGraph>> operation, Effort effort) {
        List<ShapeGraph> results = new ArrayList<>();
        for (ShapeGraph a : first.cases) {
            for (ShapeGraph b : second.cases) {
                effort.poll();
                results.addAll(operation.apply(a.copy(), b.copy()));
            }
        }
        return Shape.of(results, effort).reduced(effort);
    }

    private static ShapeGraph ast(ShapeGraph graph, ShapeGraph other) {
        List<String> allocatedTwice = graph.stack.keySet().stream()
                .filter(variable -> other.stack.containsKey(variable)
                        && !graph.values(graph.extend(variable)).meets(ValueSet.DANGLING)
                        && !other.values(other.extend(variable)).meets(ValueSet.DANGLING))
                .toList();
        if (other.open || !other.owners().isEmpty()) {
            Heaps.makeRoom(graph);
        }
        if (graph.open || !graph.owners().isEmpty()) {
            Heaps.makeRoom(other);
        }
        IntUnaryOperator name = embed(other, graph);
        other.cells.forEach((node, cell) -> graph.cells.put(
                name.applyAsInt(node), cell.stream().map(name::applyAsInt).toList()));
        other.summaries.forEach((node, summary) -> graph.summaries.put(name.applyAsInt(node), moved(summary, name)));
        graph.open |= other.open;
        unifyStacks(graph, other, name);
        allocatedTwice.forEach(variable -> graph.restrict(graph.extend(variable), ValueSet.TOP.without(ValueSet.CELL)));
        return graph;
    }

    /** Gives a graph the nodes of another, with all that is known of them but their cells. Tells their new numbers. */
    private static IntUnaryOperator embed(ShapeGraph other, ShapeGraph graph) {
        int shift = graph.nodes() - ShapeGraph.CONSTANTS.size();
        IntUnaryOperator name = node -> ShapeGraph.isConstant(node) ? node : node + shift;
        for (int node = ShapeGraph.CONSTANTS.size(); node < other.nodes(); node++) {
            graph.add(other.values(node));
        }
        graph.numbers = graph.numbers.beside(other.numbers, shift);
        other.webs.forEach((node, web) -> graph.webs.put(name.applyAsInt(node), web));
        other.apart.forEach(
                pair -> graph.apart.add(Pair.of(name.applyAsInt(pair.first()), name.applyAsInt(pair.second()))));
        return name;
    }

    private static Summary moved(Summary summary, IntUnaryOperator name) {
        Summary renamed =
                summary.renamed(name).mapSlots(slot -> slot.withNumbers(Sets.map(slot.numbers(), name::applyAsInt)));
        return renamed.withEnds(renamed.exit(), name.applyAsInt(summary.size()));
    }

    private static void unifyStacks(ShapeGraph graph, ShapeGraph other, IntUnaryOperator name) {
        other.stack.forEach((variable, node) -> {
            int theirs = graph.find(name.applyAsInt(node));
            graph.unify(graph.stack.computeIfAbsent(variable, absent -> theirs), theirs);
        });
    }

    /** The graph that says more of its heap is kept whole, and the cells of the other are sought in it. */
    private static int weight(ShapeGraph graph) {
        int cells = Math.min(graph.cells.size(), CLOSED_WEIGHT - 1);
        return SUMMARY_WEIGHT * graph.summaries.size() + (graph.open ? 0 : CLOSED_WEIGHT) + cells;
    }

    private static List<ShapeGraph> intersection(ShapeGraph graph, ShapeGraph other, Effort effort) {
        IntUnaryOperator name = embed(other, graph);
        unifyStacks(graph, other, name);
        List<ShapeGraph> results = List.of(graph);
        List<Integer> found = new ArrayList<>();
        for (Map.Entry<Integer, List<Integer>> cell : other.cells.entrySet()) {
            if (results.size() > Effort.MOST_BRANCHES) {
                return results;
            }
            int address = name.applyAsInt(cell.getKey());
            List<ShapeGraph> next = new ArrayList<>();
            for (ShapeGraph each : results) {
                effort.poll();
                found.forEach(earlier -> each.separate(earlier, address));
                for (ShapeGraph focused : Unfolding.focus(each, address)) {
                    for (int i = 0; i < graph.fields; i++) {
                        focused.unify(
                                focused.cell(address).get(i),
                                name.applyAsInt(cell.getValue().get(i)));
                    }
                    if (!focused.isBottom()) {
                        next.add(focused);
                    }
                }
            }
            found.add(address);
            results = next;
        }
        results.forEach(result -> bound(result, other, name, found));
        return results;
    }

    /** Meets the summaries of the other graph, and applies its upper bound on the heap. */
    private static void bound(ShapeGraph graph, ShapeGraph other, IntUnaryOperator name, List<Integer> cells) {
        List<Integer> found = new ArrayList<>(cells);
        boolean whole = !other.open;
        for (Map.Entry<Integer, Summary> entry : other.summaries.entrySet()) {
            int root = graph.find(name.applyAsInt(entry.getKey()));
            whole &= root == ShapeGraph.NIL
                    || meet(graph, root, moved(entry.getValue(), name).renamed(graph::find));
            found.add(root);
        }
        if (whole) {
            graph.open = false;
            Set<Integer> allowed = Sets.map(found, graph::find);
            graph.owners().stream()
                    .filter(owner -> !allowed.contains(owner))
                    .forEach(owner -> graph.restrict(owner, ValueSet.NIL));
        }
    }

    /** Refines the summary at a node by another, if both surely stand for the same cells. */
    private static boolean meet(ShapeGraph graph, int root, Summary theirs) {
        Summary mine = graph.summaries.get(root);
        if (mine == null
                || mine.parts().size() != 1
                || !mine.parts().keySet().equals(theirs.parts().keySet())) {
            return false;
        }
        boolean sameEnd = mine.exit() == theirs.exit()
                && (!mine.hasExit()
                        || (graph.isOutside(mine.exit(), root) && theirs.apart().contains(mine.exit())));
        String key = mine.entry().first();
        for (int i = 0; i < graph.fields; i++) {
            sameEnd &=
                    mine.part(key).get(i).inner().equals(theirs.part(key).get(i).inner())
                            && isPlain(mine.part(key).get(i))
                            && isPlain(theirs.part(key).get(i));
        }
        if (sameEnd) {
            List<Slot> slots = new ArrayList<>();
            for (Slot slot : mine.part(key)) {
                Slot their = theirs.part(key).get(slots.size());
                int number = graph.add(ValueSet.INTEGER);
                graph.numbers = graph.numbers.copied(slot.number(), number).identified(number, their.number());
                slots.add(slot.withValues(slot.values().and(their.values())).withNumbers(Sets.of(number)));
            }
            graph.summaries.put(root, mine.withParts(mine.entry(), new TreeMap<>(Map.of(key, slots))));
            graph.assumeZero(NodeSum.node(mine.size()).minus(NodeSum.node(theirs.size())));
        }
        return sameEnd;
    }

    /** Whether the heap alone decides if the field leads on within the summary. */
    private static boolean isPlain(Slot slot) {
        return slot.shared().isEmpty()
                && (slot.inner().isEmpty() || !slot.values().meets(ValueSet.CELL));
    }
}
