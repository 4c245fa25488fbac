package sepl.sl.shape.domain;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;

/** The inverse of merging: takes one cell out of a summary node, so that it can be read and changed. */
public final class Unfolding {
    private Unfolding() {}

    /** A graph for each place where the node's cell can be. In each it is a single cell. The given graph is used up. */
    public static List<ShapeGraph> focus(ShapeGraph graph, int address) {
        graph.restrict(address, ValueSet.CELL);
        int node = graph.find(address);
        if (graph.isBottom()) {
            return List.of();
        }
        if (graph.owns(node)) {
            return graph.cells.containsKey(node) ? List.of(graph) : first(graph, node);
        }
        List<ShapeGraph> places = new ArrayList<>();
        if (graph.open) {
            places.add(withUnknownCell(graph.copy(), node));
        }
        for (int owner : graph.owners()) {
            if (!graph.isOutside(node, owner)) {
                ShapeGraph same = graph.copy();
                same.unify(owner, node);
                places.addAll(focus(same, node));
                if (graph.summaries.containsKey(owner)) {
                    places.addAll(inside(graph, owner, node));
                }
            }
        }
        return places;
    }

    public static ShapeGraph withUnknownCell(ShapeGraph graph, int node) {
        graph.cells.put(
                node,
                Stream.generate(() -> graph.add(ValueSet.DEFINED))
                        .limit(graph.fields)
                        .toList());
        return graph;
    }

    /** A graph as far as the fields of the first cell have been chosen, and the cells that are accounted for. */
    private record Partial(ShapeGraph graph, List<Integer> fields, NodeSum size) {
        Partial with(ShapeGraph next, int field, NodeSum more) {
            return new Partial(
                    next, Stream.concat(fields.stream(), Stream.of(field)).toList(), size.plus(more));
        }
    }

    private static List<ShapeGraph> first(ShapeGraph graph, int root) {
        Summary summary = requireNonNull(graph.summaries.remove(root));
        List<ShapeGraph> results = new ArrayList<>();
        for (String key : summary.entry()) {
            List<Partial> partials = List.of(new Partial(graph, List.of(), NodeSum.constant(1)));
            for (Slot slot : summary.part(key)) {
                partials = partials.stream()
                        .flatMap(partial -> choices(partial, slot, summary).stream())
                        .toList();
                if (partials.size() > Effort.MOST_BRANCHES) {
                    graph.open = true;
                    return List.of(withUnknownCell(graph, root));
                }
            }
            for (Partial partial : partials) {
                ShapeGraph result = partial.graph;
                result.cells.put(root, partial.fields.stream().map(result::find).toList());
                summary.apart().forEach(node -> result.separate(root, node));
                result.assumeZero(partial.size.minus(NodeSum.node(summary.size())));
                results.add(result);
            }
        }
        results.removeIf(ShapeGraph::isBottom);
        return results;
    }

    private static List<Partial> choices(Partial partial, Slot slot, Summary summary) {
        List<Partial> choices = new ArrayList<>();
        NodeSum none = NodeSum.constant(0);
        ValueSet simple = slot.values();
        if (!slot.inner().isEmpty()) {
            ShapeGraph graph = partial.graph.copy();
            int child = graph.add(simple.and(ValueSet.NIL).or(ValueSet.CELL));
            choices.add(partial.with(graph, child, place(graph, child, summary.from(slot.inner()))));
            simple = simple.without(ValueSet.NIL);
        }
        if (!simple.isEmpty()) {
            ShapeGraph graph = partial.graph.copy();
            int node = graph.add(ValueSet.TOP);
            graph.numbers = graph.numbers.copied(slot.number(), node);
            graph.restrict(node, simple);
            choices.add(partial.with(graph, node, none));
        }
        for (int node : summary.targets(slot)) {
            choices.add(partial.with(partial.graph.copy(), node, none));
        }
        return choices;
    }

    /** Puts a summary under a node, with a new count of its cells, and gives that count. */
    private static NodeSum place(ShapeGraph graph, int root, Summary summary) {
        int size = graph.fresh(ValueSet.INTEGER);
        graph.summaries.put(root, summary.withEnds(summary.exit(), size));
        graph.assume(
                NodeSum.constant(graph.values(root).meets(ValueSet.NIL) ? 0 : 1).minus(NodeSum.node(size)));
        return NodeSum.node(size);
    }

    /** The node is a cell of the summary, but not its first. The summary is cut in two there. */
    private static List<ShapeGraph> inside(ShapeGraph given, int root, int node) {
        ShapeGraph graph = given.copy();
        graph.restrict(root, ValueSet.CELL);
        Summary summary = graph.summary(root);
        NavigableSet<String> later = new TreeSet<>();
        summary.slots().forEach(slot -> later.addAll(slot.inner()));
        NavigableSet<String> onSpine = Sets.filter(later, key -> key.indexOf(Summary.SPINE) >= 0);
        List<ShapeGraph> results = new ArrayList<>();
        if (summary.hasExit() && onSpine.size() < later.size()) {
            ShapeGraph vague = graph.copy();
            vague.summaries.remove(root);
            vague.open = true;
            results.add(withUnknownCell(vague, node));
        }
        NavigableSet<String> starts = summary.hasExit() ? onSpine : later;
        if (!starts.isEmpty()) {
            Summary upper = summary.hasExit() ? endingEarlier(summary) : withSpine(summary);
            NodeSum size = place(graph, root, upper.withEnds(node, 0)).plus(place(graph, node, summary.from(starts)));
            graph.assumeZero(size.minus(NodeSum.node(summary.size())));
            results.addAll(focus(graph, node));
        }
        return results;
    }

    private static Summary endingEarlier(Summary summary) {
        return summary.mapSlots(slot ->
                slot.withExit(slot.exit() || slot.inner().stream().anyMatch(key -> key.indexOf(Summary.SPINE) >= 0)));
    }

    /** The same trees, each with one subtree taken out. */
    private static Summary withSpine(Summary summary) {
        NavigableMap<String, List<Slot>> parts = new TreeMap<>(summary.parts());
        for (String key : summary.parts().keySet()) {
            for (String spined : spined(Sets.of(key), summary)) {
                List<Slot> slots = new ArrayList<>(summary.part(key));
                int field = spined.indexOf(Summary.SPINE);
                slots.set(field, Slot.EXIT.withInner(spined(slots.get(field).inner(), summary)));
                Summary.merge(parts, spined, slots);
            }
        }
        NavigableSet<String> entry = spined(summary.entry(), summary);
        return summary.withParts(entry, parts).from(entry);
    }

    private static NavigableSet<String> spined(NavigableSet<String> keys, Summary summary) {
        NavigableSet<String> spined = new TreeSet<>();
        for (String key : keys) {
            for (int i = 0; i < key.length(); i++) {
                if (!summary.part(key).get(i).inner().isEmpty()) {
                    spined.add(key.substring(0, i) + Summary.SPINE + key.substring(i + 1));
                }
            }
        }
        return spined;
    }
}
