package sepl.restrict.types;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import sepl.block.Rejection.Link;
import sepl.budget.Budget;
import sepl.restrict.types.Edge.Flow;
import sepl.restrict.types.Node.Kind;

/**
 * Everywhere that one location gets to in the least solution (Fig. 5). It passes an intersection only once it has arrived
 * on both sides: in the effect, and in what is visible at the gate. The search goes only as far as the questions need.
 */
final class Search {
    /** An arrival at a node. In an effect, it tells a write from any other access. */
    record Visit(
            Node node,
            boolean writes,
            @Nullable Edge edge,
            @Nullable Visit before) {
        /** The pieces of the program on the way here, each once. */
        List<Link> story() {
            Deque<Link> story = new ArrayDeque<>();
            for (Visit visit = this; visit != null && visit.edge != null; visit = visit.before) {
                List<Link> why = visit.edge.why();
                for (int i = why.size() - 1; i >= 0; i--) {
                    Link link = why.get(i);
                    if (!story.isEmpty() && story.element().place().equals(link.place())) {
                        story.pop();
                    }
                    story.push(link);
                }
            }
            return List.copyOf(story);
        }
    }

    private final Budget budget;

    /** The search goes no further from a node of this level or less, and counts it as visible everywhere. */
    private final int outside;

    private final Map<Node, Visit> reached = new LinkedHashMap<>();
    private final Map<Node, Visit> written = new HashMap<>();
    private final Deque<Visit> waiting = new ArrayDeque<>();

    /** The outermost scopes that the location is visible in, by their first gates. */
    private final TreeMap<Integer, Visit> scopes = new TreeMap<>();

    private final TreeMap<Integer, List<Visit>> atGates = new TreeMap<>();
    private boolean everywhere;

    private Search(Budget budget, int outside) {
        this.budget = budget;
        this.outside = outside;
    }

    static Search from(Node location, Budget budget) {
        Search search = new Search(budget, -1);
        search.arrive(new Visit(location, false, null, null));
        return search;
    }

    /** Inside one polymorphic function, along these edges. What its callers know of is visible at all its gates. */
    static Search within(List<Edge> first, int outside, boolean known, Budget budget) {
        Search search = new Search(budget, outside);
        search.everywhere = known;
        first.forEach(edge -> search.follow(edge, null));
        return search;
    }

    private void goOnUntil(BooleanSupplier found) {
        while (!waiting.isEmpty() && !found.getAsBoolean()) {
            Visit visit = waiting.remove();
            if (visit.node.level() <= outside) {
                everywhere = true;
                release(atGates);
            } else if (visit.node.kind() == Kind.VISIBLE) {
                open(visit);
            } else {
                for (Edge edge = visit.node.newestOut(); edge != null; edge = edge.olderOut()) {
                    follow(edge, visit);
                }
            }
        }
    }

    private void follow(Edge edge, @Nullable Visit from) {
        budget.poll();
        if (everywhere && edge.flow() == Flow.PART) {
            return;
        }
        boolean writes = edge.flow() == Flow.WRITE || (edge.flow() != Flow.PART && from != null && from.writes);
        Visit visit = new Visit(edge.to(), writes, edge, from);
        if (edge.gate() == Edge.NO_GATE || everywhere || scopeAround(edge.gate()) != null) {
            arrive(visit);
        } else {
            atGates.computeIfAbsent(edge.gate(), gate -> new ArrayList<>()).add(visit);
        }
    }

    private void arrive(Visit visit) {
        boolean first = reached.putIfAbsent(visit.node, visit) == null;
        if ((visit.writes && written.putIfAbsent(visit.node, visit) == null) || first) {
            waiting.add(visit);
        }
    }

    /** Scopes nest, so a new one lies inside a known one, or else around any that it meets. */
    private void open(Visit visit) {
        Node scope = visit.node;
        Visit around = scopeAround(scope.firstGate());
        if (scope.firstGate() < scope.endGate() && (around == null || around.node.endGate() < scope.endGate())) {
            scopes.subMap(scope.firstGate(), scope.endGate()).clear();
            scopes.put(scope.firstGate(), visit);
            release(atGates.subMap(scope.firstGate(), scope.endGate()));
        }
    }

    private void release(Map<Integer, List<Visit>> held) {
        held.values().forEach(visits -> visits.forEach(this::arrive));
        held.clear();
    }

    /** How the location comes to be in a type that is visible at a gate, if it is. */
    @Nullable
    Visit visibleAt(int gate) {
        goOnUntil(() -> scopeAround(gate) != null);
        return scopeAround(gate);
    }

    private @Nullable Visit scopeAround(int gate) {
        Map.Entry<Integer, Visit> scope = scopes.floorEntry(gate);
        return scope != null && gate < scope.getValue().node.endGate() ? scope.getValue() : null;
    }

    @Nullable
    Visit at(Node node) {
        goOnUntil(() -> reached.containsKey(node));
        return reached.get(node);
    }

    @Nullable
    Visit writtenAt(Node effect) {
        goOnUntil(() -> written.containsKey(effect));
        return written.get(effect);
    }

    /** One for each node that was reached: a write, if there is one. */
    List<Visit> visits() {
        goOnUntil(() -> false);
        return reached.values().stream()
                .map(visit -> written.getOrDefault(visit.node, visit))
                .toList();
    }
}
