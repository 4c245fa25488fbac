package sepl.sl.shape.domain;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Merge (Sims 2007, section 3.5.3), and the strategy that chooses what to merge. A cell that no variable holds, and
 * that just one field leads to, is merged with the owner of that field. Since it had no other way in, the edges of the
 * summary are acyclic.
 */
public final class Merging {
    private static final int MOST_SHARED = 3;

    private final ShapeGraph graph;
    private final Set<Integer> named;

    /** How many fields hold each node. One that a summary shares counts twice. */
    private final Map<Integer, Integer> holders = new HashMap<>();

    private Merging(ShapeGraph graph) {
        this.graph = graph;
        this.named = new HashSet<>(graph.stack.values());
        for (int owner : graph.owners()) {
            graph.targets(owner).forEach(node -> holders.merge(node, 1, Integer::sum));
        }
        for (Summary summary : graph.summaries.values()) {
            summary.slots().forEach(slot -> slot.shared().forEach(node -> holders.merge(node, 1, Integer::sum)));
        }
    }

    /** A graph with all the states of this one, and a number of nodes that only its variables bound. */
    public static @Nullable ShapeGraph of(ShapeGraph given) {
        ShapeGraph graph = given.copy();
        dropGarbage(graph);
        new Merging(graph).cutBackPointers();
        new Merging(graph).mergeAll();
        if (unnamed(graph).size() > MOST_SHARED + graph.stack.size()) {
            new Merging(graph).cutSharing();
            new Merging(graph).mergeAll();
        }
        if (unnamed(graph).size() > MOST_SHARED + graph.stack.size()) {
            unnamed(graph).forEach(node -> release(graph, node));
        }
        return Cleaning.of(graph);
    }

    private static List<Integer> unnamed(ShapeGraph graph) {
        return graph.owners().stream()
                .filter(node -> !graph.stack.containsValue(node))
                .toList();
    }

    /** The owners to which no variable leads. */
    public static List<Integer> garbage(ShapeGraph graph) {
        Set<Integer> reached = new HashSet<>();
        Deque<Integer> waiting = new ArrayDeque<>(graph.stack.values());
        while (!waiting.isEmpty()) {
            int node = waiting.pop();
            if (graph.owns(node) && reached.add(node)) {
                waiting.addAll(graph.targets(node));
            }
        }
        return graph.owners().stream().filter(node -> !reached.contains(node)).toList();
    }

    public static void dropGarbage(ShapeGraph graph) {
        garbage(graph).forEach(node -> release(graph, node));
    }

    /** Leaves an owner's cells to the part of the heap of which nothing is known. */
    static void release(ShapeGraph graph, int owner) {
        graph.cells.remove(owner);
        graph.summaries.remove(owner);
        graph.open = true;
    }

    /** Of a field that leads back, as in a doubly linked list, it is kept only that it has a cell. */
    private void cutBackPointers() {
        Set<Integer> seen = new HashSet<>();
        Deque<Integer> waiting = new ArrayDeque<>(graph.stack.values());
        while (!waiting.isEmpty()) {
            int node = waiting.remove();
            if (seen.add(node)) {
                List<Integer> targets = graph.targets(node);
                for (int i = targets.size() - 1; graph.cells.containsKey(node) && i >= 0; i--) {
                    int next = graph.cell(node).get(i);
                    int back = graph.cells.getOrDefault(next, List.of()).indexOf(node);
                    if (back >= 0 && back < i && next != node && !(named.contains(node) && named.contains(next))) {
                        cut(next, back);
                    }
                    if (graph.summaries.containsKey(next) && !named.contains(next)) {
                        unshare(next, shared -> shared == node);
                    }
                }
                if (graph.summaries.containsKey(node)) {
                    unshare(node, shared -> shared == node || (graph.owns(shared) && !named.contains(shared)));
                }
                waiting.addAll(targets);
            }
        }
    }

    private void unshare(int root, IntPredicate dropped) {
        graph.summaries.put(root, graph.summary(root).mapSlots(slot -> slot.unsharing(dropped, graph)));
    }

    /** Keeps just one of the fields that lead to each unnamed owner. */
    private void cutSharing() {
        Set<Integer> seen = new HashSet<>(named);
        Deque<Integer> waiting = new ArrayDeque<>(new TreeSet<>(named));
        while (!waiting.isEmpty()) {
            int node = waiting.remove();
            List<Integer> targets = graph.targets(node);
            for (int i = targets.size() - 1; i >= 0; i--) {
                if (seen.add(targets.get(i))) {
                    waiting.add(targets.get(i));
                } else if (graph.cells.containsKey(node) && graph.owns(targets.get(i))) {
                    cut(node, i);
                }
            }
        }
    }

    private void cut(int node, int field) {
        List<Integer> cell = new ArrayList<>(graph.cell(node));
        cell.set(field, graph.add(graph.values(cell.get(field))));
        graph.cells.put(node, cell);
    }

    private boolean isPrivate(int node) {
        return graph.owns(node) && !named.contains(node) && holders.getOrDefault(node, 0) == 1;
    }

    private void mergeAll() {
        graph.owners().stream().filter(node -> !isPrivate(node)).toList().forEach(this::mergeInto);
    }

    private void mergeInto(int owner) {
        List<Integer> children =
                graph.targets(owner).stream().filter(this::isPrivate).toList();
        children.forEach(this::mergeInto);
        if (children.isEmpty()) {
            return;
        }
        Piece whole = graph.cells.containsKey(owner) ? cell(owner, -1) : continued(owner);
        if (whole != null) {
            NavigableSet<Integer> outside = Sets.filter(
                    IntStream.range(0, graph.nodes()).boxed().toList(),
                    node -> whole.owners.stream().allMatch(part -> graph.isOutside(node, part)));
            whole.owners.forEach(graph.cells::remove);
            whole.owners.forEach(graph.summaries::remove);
            Summary sized = whole.summary.withEnds(whole.summary.exit(), graph.integer(whole.size));
            graph.summaries.put(owner, sized.withApart(outside));
        }
    }

    /** Some owners as one summary, which is not yet in the graph. */
    private record Piece(Summary summary, NodeSum size, List<Integer> owners) {
        Piece with(Summary both, Piece other) {
            return new Piece(
                    both,
                    size.plus(other.size),
                    Stream.concat(owners.stream(), other.owners.stream()).toList());
        }
    }

    private @Nullable Piece piece(int owner, int reachedBy) {
        if (graph.cells.containsKey(owner)) {
            return cell(owner, reachedBy);
        }
        Summary summary = graph.summary(owner);
        return new Piece(summary, NodeSum.node(summary.size()), List.of(owner));
    }

    private Slot leadingTo(int owner, Summary summary) {
        return Slot.NONE
                .withInner(summary.entry())
                .withValues(graph.values(owner).and(ValueSet.NIL));
    }

    /** A summary, and what lies at its exit. */
    private @Nullable Piece continued(int root) {
        Summary first = graph.summary(root);
        Piece rest = piece(first.exit(), first.exitField());
        if (rest == null) {
            return null;
        }
        Slot link = leadingTo(first.exit(), rest.summary);
        Summary both = rest.summary.hasExit() ? first.replacingExit(link) : first.closed(link);
        return requireNonNull(piece(root, -1))
                .with(both.including(rest.summary).withEnds(rest.summary.exit(), 0), rest);
    }

    /** A cell with the owners that are private to it. Null if they would need more than one exit. */
    private @Nullable Piece cell(int owner, int reachedBy) {
        List<Integer> fields = graph.cell(owner);
        Piece whole = new Piece(Summary.NONE, NodeSum.constant(1), List.of(owner));
        Slot[] slots = new Slot[fields.size()];
        int spine = -1;
        int exit = Summary.NO_EXIT;
        for (int i = 0; i < slots.length; i++) {
            if (isPrivate(fields.get(i))) {
                Piece child = piece(fields.get(i), i);
                if (child == null || (child.summary.hasExit() && spine >= 0)) {
                    return null;
                }
                if (child.summary.hasExit()) {
                    spine = i;
                    exit = child.summary.exit();
                }
                slots[i] = leadingTo(fields.get(i), child.summary);
                whole = whole.with(whole.summary.including(child.summary), child);
            }
        }
        int own = spine >= 0 ? -1 : exitField(fields, reachedBy);
        for (int i = 0; i < slots.length; i++) {
            int node = fields.get(i);
            if (slots[i] == null) {
                if (i != own && graph.owns(node) && !(named.contains(node) && holders.getOrDefault(node, 0) > 1)) {
                    return null;
                }
                slots[i] = i == own ? Slot.EXIT : slot(graph, node);
            }
        }
        Summary head = single(List.of(slots), Math.max(spine, own), own >= 0 ? fields.get(own) : exit);
        return new Piece(head.including(whole.summary), whole.size, whole.owners);
    }

    /** The field by which a chain would go on, if its value matters elsewhere. Or else the last to hold an owner. */
    private int exitField(List<Integer> fields, int reachedBy) {
        int next = reachedBy < 0 ? ShapeGraph.NIL : fields.get(reachedBy);
        boolean matters = named.contains(next)
                || graph.owns(next)
                || graph.webs.containsKey(next)
                || holders.getOrDefault(next, 0) > 1;
        if (matters && !isPrivate(next) && graph.values(next).meets(ValueSet.LOCATION)) {
            return reachedBy;
        }
        int field = fields.size() - 1;
        while (field >= 0 && (!graph.owns(fields.get(field)) || isPrivate(fields.get(field)))) {
            field--;
        }
        return field;
    }

    /** A field of a summary that can hold this node. Integers are related by the numeric part instead of shared. */
    static Slot slot(ShapeGraph graph, int node) {
        boolean shared = !ShapeGraph.isConstant(node)
                && !graph.isInteger(node)
                && !graph.values(node).isOneAtom()
                && graph.stack.containsValue(node);
        return shared ? Slot.NONE.withShared(Sets.of(node)) : Slot.like(node, graph);
    }

    /** A summary of one part, with no size yet. */
    static Summary single(List<Slot> slots, int spine, int exit) {
        StringBuilder key = new StringBuilder();
        for (Slot slot : slots) {
            boolean link = slot.shared().isEmpty() && slot.values().within(ValueSet.NIL);
            char role = link ? Summary.LINK : Summary.DATA;
            key.append(key.length() == spine ? Summary.SPINE : role);
        }
        return Summary.NONE
                .withParts(Sets.of(key.toString()), new TreeMap<>(Map.of(key.toString(), slots)))
                .withEnds(exit, Numbers.ZERO);
    }
}
