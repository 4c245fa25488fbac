package sepl.sl.shape.present;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import sepl.document.Graph;
import sepl.sl.shape.domain.ShapeGraph;

/**
 * Explains the signs in some pictures of shapes. A line says only what its sign means wherever it stands. What holds of
 * one box, such as that it has a cell at all, is in that box's caption.
 */
final class Legend {
    private Legend() {}

    static List<String> of(List<ShapeGraph> cases, List<Graph> pictures) {
        List<Graph.Node> nodes =
                pictures.stream().flatMap(picture -> picture.nodes().stream()).toList();
        List<String> labels = pictures.stream()
                .flatMap(picture -> picture.edges().stream())
                .map(Graph.Edge::label)
                .toList();
        List<String> lines = new ArrayList<>();
        if (nodes.stream().anyMatch(node -> node.is(Graph.Mark.SUMMARY))) {
            lines.add("double box: a summary of cells");
        }
        if (nodes.stream().anyMatch(node -> node.is(Graph.Mark.INFINITE))) {
            lines.add("triple box: a summary from a greatest fixpoint");
        }
        if (labels.stream().anyMatch(label -> label.startsWith(GraphSketch.STAR))) {
            lines.add("starred edge: leads to a new cell, never to an earlier one");
            if (cases.stream().anyMatch(Legend::mayCloseCycle)) {
                lines.add("edge without a star: may lead back, and close a cycle");
            }
        }
        if (labels.contains(GraphSketch.ONCE)) {
            lines.add("once: just one field of the summary takes such an edge");
        }
        if (pictures.stream().anyMatch(picture -> !picture.relations().isEmpty())) {
            lines.add("dashed #: no value in common");
        }
        return lines;
    }

    /** Whether the edges that leave some summary can come to one of its cells again. */
    private static boolean mayCloseCycle(ShapeGraph graph) {
        for (int root : graph.summaries.keySet()) {
            Set<Integer> seen = new HashSet<>();
            Deque<Integer> waiting = new ArrayDeque<>(graph.targets(root));
            while (!waiting.isEmpty()) {
                int node = waiting.pop();
                boolean drawn = graph.owns(node) || graph.targets(root).contains(node);
                if (drawn && !graph.isOutside(node, root)) {
                    return true;
                }
                if (seen.add(node)) {
                    waiting.addAll(graph.targets(node));
                }
            }
        }
        return false;
    }
}
