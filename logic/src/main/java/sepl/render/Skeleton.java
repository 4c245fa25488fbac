package sepl.render;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import sepl.document.Graph;

/** The spanning forest that every layout follows. It prefers a cell's last field, so that lists come out straight. */
final class Skeleton {
    /** The cells and regions at which the trees start, in order. */
    final List<Integer> roots = new ArrayList<>();

    private final Graph graph;
    private final List<List<Graph.Edge>> outgoing = new ArrayList<>();
    private final List<List<Graph.Edge>> children = new ArrayList<>();
    private final Set<Graph.Edge> backwards = new HashSet<>();
    private final BitSet visited = new BitSet();
    private final BitSet open = new BitSet();

    Skeleton(Graph graph) {
        this.graph = graph;
        BitSet pointedAt = new BitSet();
        List<Integer> starts = new ArrayList<>();
        for (int i = 0; i < graph.nodes().size(); i++) {
            outgoing.add(new ArrayList<>());
            children.add(new ArrayList<>());
        }
        for (Graph.Edge edge : graph.edges()) {
            outgoing.get(edge.from()).add(0, edge);
            if (isVariable(edge.from())) {
                starts.add(edge.to());
            } else {
                pointedAt.set(edge.to());
            }
        }
        List<Integer> others = IntStream.range(0, graph.nodes().size())
                .filter(node -> !isVariable(node))
                .boxed()
                .toList();
        for (List<Integer> group : List.of(starts, others)) {
            group.stream().filter(node -> !pointedAt.get(node)).forEach(this::startAt);
            group.forEach(this::startAt);
        }
    }

    boolean isVariable(int node) {
        return graph.nodes().get(node).shape() == Graph.Shape.VARIABLE;
    }

    private void startAt(int node) {
        if (!visited.get(node)) {
            roots.add(node);
            visit(node);
        }
    }

    private void visit(int node) {
        visited.set(node);
        open.set(node);
        for (Graph.Edge edge : outgoing.get(node)) {
            if (open.get(edge.to())) {
                backwards.add(edge);
            } else if (!visited.get(edge.to())) {
                children.get(node).add(edge);
                visit(edge.to());
            }
        }
        open.clear(node);
    }

    /** The edges of the forest from a node, last field first. */
    List<Graph.Edge> children(int node) {
        return children.get(node);
    }

    /** The edges from a node, last field first. */
    List<Graph.Edge> outgoing(int node) {
        return outgoing.get(node);
    }

    /** Whether the edge closes a cycle. */
    boolean isBackwards(Graph.Edge edge) {
        return backwards.contains(edge);
    }

    /** Whether the edge carries on the line that its node is in. */
    boolean isSpine(Graph.Edge edge) {
        return !children(edge.from()).isEmpty() && children(edge.from()).get(0).equals(edge);
    }

    /** Whether the edge can leave by the right side, since its field is the last. */
    boolean leavesLast(Graph.Edge edge) {
        return edge.field() == graph.nodes().get(edge.from()).fields().size() - 1;
    }

    /** Whether some node has two subtrees, so that the heap is better drawn from the top down. */
    boolean branches() {
        return children.stream().anyMatch(edges -> edges.size() > 1);
    }
}
