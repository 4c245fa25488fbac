package sepl.sl.shape.domain;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Adds, changes and removes one cell of a graph. */
public final class Heaps {
    private Heaps() {}

    /** Other cells are about to join the heap. A dangling pointer may come to have one, but is none of those here. */
    static void makeRoom(ShapeGraph graph) {
        for (int node = ShapeGraph.CONSTANTS.size(); node < graph.nodes(); node++) {
            ValueSet values = graph.values(node);
            if (graph.find(node) == node && values.meets(ValueSet.DANGLING) && !values.meets(ValueSet.CELL)) {
                for (int owner : graph.owners()) {
                    graph.keepOutside(node, owner);
                }
                graph.set(node, values.or(ValueSet.CELL));
            }
        }
        graph.mapSlots(values -> values.adding(ValueSet.CELL, ValueSet.DANGLING));
    }

    /** A new cell, at any location that had none. */
    public static int allocate(ShapeGraph graph, List<Integer> fields) {
        List<Integer> taken = allocated(graph);
        makeRoom(graph);
        int node = graph.add(ValueSet.CELL);
        graph.cells.put(node, fields.stream().map(graph::find).toList());
        taken.forEach(other -> graph.keepOutside(/* node= */ other, /* owner= */ node));
        return node;
    }

    /** The nodes that own nothing, but have a cell in this heap if they are locations. */
    private static List<Integer> allocated(ShapeGraph graph) {
        return IntStream.range(0, graph.nodes())
                .filter(node -> graph.find(node) == node && !graph.owns(node))
                .filter(node -> graph.values(node).and(ValueSet.LOCATION).equals(ValueSet.CELL))
                .boxed()
                .toList();
    }

    /** The node must be a single cell. */
    public static void write(ShapeGraph graph, int node, int field, int value) {
        List<Integer> cell = new ArrayList<>(graph.cell(node));
        cell.set(field, graph.find(value));
        graph.cells.put(graph.find(node), cell);
        graph.webs.values().removeIf(web -> !web.survives(field, graph.values(value)));
    }

    /** The node must be a single cell. Whatever may be the same location may now dangle. */
    public static void dispose(ShapeGraph graph, int address) {
        int gone = graph.find(address);
        for (int node = ShapeGraph.CONSTANTS.size(); node < graph.nodes(); node++) {
            if (node == gone || graph.find(node) != node) {
                continue;
            }
            if (!graph.differ(node, gone)) {
                graph.set(node, graph.values(node).or(ValueSet.DANGLING));
            } else if (graph.values(node).meets(ValueSet.DANGLING)) {
                graph.apart.add(ShapeGraph.Pair.of(node, gone));
            }
        }
        graph.cells.remove(gone);
        graph.set(gone, ValueSet.DANGLING);
        graph.mapSlots(values -> values.adding(ValueSet.DANGLING, ValueSet.CELL));
        graph.webs.clear();
    }

    /** Keeps only what is known of the stack, whatever the heap has become. */
    public static void forget(ShapeGraph graph) {
        graph.owners().forEach(owner -> Merging.release(graph, owner));
        graph.open = true;
        graph.webs.clear();
        for (int node = ShapeGraph.CONSTANTS.size(); node < graph.nodes(); node++) {
            graph.set(node, graph.values(node).inAnyHeap());
        }
    }
}
