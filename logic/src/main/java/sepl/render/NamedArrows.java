package sepl.render;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import sepl.document.Glyph.Role;
import sepl.document.Graph;
import sepl.document.Notation;
import sepl.document.Prose;

/** Writes what a picture has no room to draw: an arrow as its target's name in its field, a relation in the legend. */
final class NamedArrows {
    private final Graph graph;
    private final List<Graph.Node> nodes;
    private final Map<String, Integer> uses = new HashMap<>();
    private final Map<Integer, String> names = new HashMap<>();
    private int numbered;

    private NamedArrows(Graph graph) {
        this.graph = graph;
        this.nodes = new ArrayList<>(graph.nodes());
        for (Graph.Node node : nodes) {
            if (node.shape() != Graph.Shape.VARIABLE) {
                uses.merge(shortName(node), 1, Integer::sum);
            }
        }
    }

    /** The graph with words in place of these edges and relations. */
    static Graph of(Graph graph, Set<Graph.Edge> edges, Set<Graph.Relation> relations) {
        return edges.isEmpty() && relations.isEmpty() ? graph : new NamedArrows(graph).without(edges, relations);
    }

    private static String shortName(Graph.Node node) {
        return node.name().split("[:,]", 2)[0];
    }

    /** A node with no name of its own gets a number, which its caption shows. */
    private String name(int index) {
        return names.computeIfAbsent(index, key -> {
            Graph.Node node = nodes.get(index);
            String name = shortName(node);
            if (name.isEmpty() || uses.getOrDefault(name, 0) > 1) {
                name = "@" + ++numbered;
                String caption = (name + " " + node.name()).strip();
                nodes.set(index, new Graph.Node(node.shape(), caption, node.fields(), node.owner(), node.marks()));
            }
            return name;
        });
    }

    private Graph without(Set<Graph.Edge> edges, Set<Graph.Relation> relations) {
        Map<Integer, List<Graph.Edge>> outgoing = new LinkedHashMap<>();
        for (Graph.Edge edge : graph.edges()) {
            outgoing.computeIfAbsent(edge.from(), from -> new ArrayList<>()).add(edge);
        }
        outgoing.forEach((node, own) -> rewrite(node, own, edges));
        List<Graph.Key> legend = new ArrayList<>(graph.legend());
        List<Graph.Edge> kept = new ArrayList<>(graph.edges());
        kept.stream().filter(edges::contains).findFirst().ifPresent(edge -> {
            String name = name(edge.to());
            legend.add(new Graph.Key(Graph.NO_OWNER, Prose.of("→" + name + " stands for an arrow to " + name)));
        });
        kept.removeIf(edges::contains);
        List<Graph.Relation> drawn = new ArrayList<>();
        for (Graph.Relation relation : graph.relations()) {
            if (relations.contains(relation)) {
                String line = name(relation.from()) + " ╌╌ " + relation.label() + " ╌╌ " + name(relation.to());
                legend.add(new Graph.Key(Graph.NO_OWNER, Prose.of(line)));
            } else {
                drawn.add(relation);
            }
        }
        return new Graph(nodes, kept, legend, drawn, graph.title());
    }

    private void rewrite(int index, List<Graph.Edge> own, Set<Graph.Edge> named) {
        List<Graph.Field> fields = new ArrayList<>(nodes.get(index).fields());
        Map<Integer, List<String>> words = new HashMap<>();
        boolean[] stillLeads = new boolean[fields.size()];
        for (Graph.Edge edge : own) {
            if (named.contains(edge)) {
                words.computeIfAbsent(edge.field(), field -> new ArrayList<>())
                        .add(edge.label() + "→" + name(edge.to()));
            } else {
                stillLeads[edge.field()] = true;
            }
        }
        words.forEach((place, targets) -> {
            Graph.Field field = fields.get(place);
            String text = (Labels.of(field, true) + " " + String.join(" or ", targets)).strip();
            fields.set(
                    place,
                    new Graph.Field(
                            Notation.word(Role.LOCATION, text), field.marked(), field.leads() && stillLeads[place]));
        });
        Graph.Node node = nodes.get(index);
        nodes.set(index, new Graph.Node(node.shape(), node.name(), fields, node.owner(), node.marks()));
    }
}
