package sepl.render;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import sepl.document.Graph;

/** The spanning forest that every layout follows. It prefers a cell's last field, so that lists come out straight. */
final class Skeleton {
    /** A tree with more levels than this is drawn as a list along its last fields. */
    private static final int TALLEST = 12;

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
        for (Graph.Edge edge : new LinkedHashSet<>(graph.edges())) {
            outgoing.get(edge.from()).add(0, edge);
            if (isVariable(edge.from())) {
                starts.add(edge.to());
            } else if (edge.from() != edge.to()) {
                pointedAt.set(edge.to());
            }
        }
        List<Integer> others = IntStream.range(0, graph.nodes().size())
                .filter(node -> !isVariable(node))
                .boxed()
                .toList();
        for (List<Integer> group : List.of(starts, others)) {
            group.stream().filter(node -> !pointedAt.get(node)).forEach(this::startAt);
            group.forEach(node -> startAt(head(node, starts)));
        }
    }

    boolean isVariable(int node) {
        return graph.nodes().get(node).shape() == Graph.Shape.VARIABLE;
    }

    int size() {
        return graph.nodes().size();
    }

    /** A doubly linked list starts at one of its ends, even if the first variable points to its middle. */
    private int head(int node, List<Integer> named) {
        if (visited.get(node) || outgoing(node).stream().filter(this::isMutual).count() != 2) {
            return node;
        }
        BitSet all = reach(node, false);
        List<Integer> candidates = new ArrayList<>(List.of(node));
        candidates.addAll(named);
        all.stream().forEach(candidates::add);
        for (int candidate : candidates) {
            if (all.get(candidate) && reach(candidate, true).equals(all)) {
                return candidate;
            }
        }
        return node;
    }

    /** The new nodes that mutual edges lead to: by all of them, or by one from each node. */
    private BitSet reach(int start, boolean inLine) {
        BitSet reached = new BitSet();
        reached.set(start);
        List<Integer> found = new ArrayList<>(List.of(start));
        for (int i = 0; i < found.size(); i++) {
            for (Graph.Edge edge : outgoing(found.get(i))) {
                boolean wanted = !inLine || found.size() == i + 1;
                if (wanted && !reached.get(edge.to()) && !visited.get(edge.to()) && isMutual(edge)) {
                    reached.set(edge.to());
                    found.add(edge.to());
                }
            }
        }
        return reached;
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

    /** The path from a node along each first child. */
    List<Graph.Edge> spine(int node) {
        List<Graph.Edge> path = new ArrayList<>();
        for (int at = node; !children(at).isEmpty(); at = children(at).get(0).to()) {
            path.add(children(at).get(0));
        }
        return path;
    }

    /** The links of the list that starts here: its spine, up to a last cell whose only child is its element. */
    List<Graph.Edge> links(int node) {
        List<Graph.Edge> spine = spine(node);
        for (int i = 1; i < spine.size(); i++) {
            Graph.Edge edge = spine.get(i);
            if (sides(spine.get(i - 1).from()).stream().anyMatch(side -> side.field() == edge.field())
                    && lean(edge) != 0) {
                return spine.subList(0, i);
            }
        }
        return spine;
    }

    /** The edges of the forest from a node, but for that of the spine. */
    List<Graph.Edge> sides(int node) {
        List<Graph.Edge> all = children(node);
        return all.isEmpty() ? all : all.subList(1, all.size());
    }

    /** Whether the edge closes a cycle. */
    boolean isBackwards(Graph.Edge edge) {
        return backwards.contains(edge);
    }

    /** Whether the edge carries on the line that its node is in. */
    boolean isSpine(Graph.Edge edge) {
        return !children(edge.from()).isEmpty() && children(edge.from()).get(0).equals(edge);
    }

    /** Whether some node has two subtrees. */
    boolean branches() {
        return children.stream().anyMatch(edges -> edges.size() > 1);
    }

    boolean hasTree() {
        return roots.stream().anyMatch(this::startsTree);
    }

    boolean isInForest(Graph.Edge edge) {
        return children(edge.from()).contains(edge);
    }

    /** Whether another edge leads straight back. */
    boolean isMutual(Graph.Edge edge) {
        return edge.from() != edge.to() && outgoing(edge.to()).stream().anyMatch(back -> back.to() == edge.from());
    }

    /** Whether the edge joins two cells that the forest does not make neighbours. */
    boolean isFar(Graph.Edge edge) {
        return edge.from() != edge.to()
                && !isVariable(edge.from())
                && children(edge.from()).stream().noneMatch(child -> child.to() == edge.to())
                && children(edge.to()).stream().noneMatch(child -> child.to() == edge.from());
    }

    /** Whether the edge can leave by the right side, since its field is the last. */
    boolean leavesLast(Graph.Edge edge) {
        return edge.field() == graph.nodes().get(edge.from()).fields().size() - 1;
    }

    /** The cells of the list that starts here, or 0 if it branches or changes from one field to another. */
    int plainLength(int node) {
        List<Graph.Edge> spine = spine(node);
        for (Graph.Edge edge : spine) {
            if (!sides(edge.from()).isEmpty() || edge.field() != spine.get(0).field()) {
                return 0;
            }
        }
        return spine.size() + 1;
    }

    /**
     * Whether what starts here is better drawn from the top down than as a list. It is, if it branches into cells of its
     * own kind. A list of lists or of trees stays a list, and so does a tangle.
     */
    boolean startsTree(int root) {
        List<Graph.Edge> spine = spine(root);
        int height = height(root);
        if (height > TALLEST || (height > 4 && isTangled(root))) {
            return false;
        }
        for (Graph.Edge link : spine) {
            for (Graph.Edge side : sides(link.from())) {
                boolean isFork = spine.size() == 1 && !canLink(link.to(), side.field());
                if (isFork || (fields(side.to()) == fields(side.from()) && canLink(side.to(), side.field()))) {
                    return true;
                }
            }
        }
        return plainLength(root) == 0
                && spine.stream().allMatch(link -> sides(link.from()).isEmpty() && lean(link) != 0);
    }

    private int height(int node) {
        int below = 0;
        for (Graph.Edge edge : children(node)) {
            below = Math.max(below, height(edge.to()));
        }
        return below + 1;
    }

    private boolean isTangled(int root) {
        List<Integer> nodes = new ArrayList<>(List.of(root));
        long far = 0;
        for (int i = 0; i < nodes.size(); i++) {
            children(nodes.get(i)).forEach(edge -> nodes.add(edge.to()));
            far += outgoing(nodes.get(i)).stream().filter(this::isFar).count();
        }
        return 3 * far > nodes.size();
    }

    /** Negative for a left child whose right sibling is nil, positive for such a right child, and otherwise 0. */
    int lean(Graph.Edge edge) {
        List<Graph.Field> fields = graph.nodes().get(edge.from()).fields();
        if (edge.field() + 1 < fields.size() && Labels.isNil(fields.get(edge.field() + 1))) {
            return -1;
        }
        return edge.field() > 0 && Labels.isNil(fields.get(edge.field() - 1)) ? 1 : 0;
    }

    private int fields(int node) {
        return graph.nodes().get(node).fields().size();
    }

    /** Whether the node has such a field, with a pointer or nil in it. */
    private boolean canLink(int node, int field) {
        return field < fields(node)
                && (Labels.isNil(graph.nodes().get(node).fields().get(field))
                        || outgoing(node).stream().anyMatch(edge -> edge.field() == field));
    }
}
