package sepl.restrict.types;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import sepl.block.Rejection.Link;
import sepl.budget.Budget;
import sepl.restrict.syntax.Expr;
import sepl.restrict.types.Edge.Flow;
import sepl.restrict.types.Node.Kind;
import sepl.restrict.types.Node.Mark;

/** The constraints of a program in normal form (Fig. 4): a graph of inclusions, and what must stay out of which effect. */
final class Constraints {
    /**
     * {@code location ∉ effect}, for the body of a restrict.
     *
     * @param writesOnly under C's rule, whether reads are harmless since the new name is never written
     * @param context what comes after the restrict in the story: the write under C's rule, and uses of polymorphic names
     */
    record Exclusion(Expr.Restricted site, Node location, Node effect, boolean writesOnly, List<Link> context) {}

    /** {@code effect ⊆ declared}, with a location for each path of the clause. */
    record Bound(Expr.Affects site, List<Node> declared, Node effect) {}

    /** An assignment, as it is reached at a place: itself, or a use of the polymorphic function that holds it. */
    record Update(Expr.Assign assign, Node location, Expr place) {}

    /** How many there were of each at some moment. */
    record Moment(int edges, int exclusions, int bounds, int updates) {}

    final Budget budget;
    private final Graph graph = new Graph();
    final Node integer = Node.add(graph, Kind.INT, 0);
    final Node lock = Node.add(graph, Kind.LOCK, 0);
    final List<Exclusion> exclusions = new ArrayList<>();
    final List<Bound> bounds = new ArrayList<>();
    final List<Update> updates = new ArrayList<>();

    /** The level of new nodes. */
    int level;

    private int gates;

    Constraints(Budget budget) {
        this.budget = budget;
    }

    Moment now() {
        return new Moment(edges(), exclusions.size(), bounds.size(), updates.size());
    }

    /** How many there are. */
    int edges() {
        return graph.edges.size();
    }

    void forEachEdge(int first, int end, Consumer<Edge> action) {
        for (int number = first; number < end; number++) {
            budget.poll();
            action.accept(new Edge(graph, number));
        }
    }

    Node fresh(Kind kind, Node... parts) {
        Node node = Node.add(graph, kind, level, parts);
        for (Node part : parts) {
            add(part, node, Flow.PART, List.of());
        }
        return node;
    }

    void add(Node from, Node to, Flow flow, List<Link> why) {
        add(from, to, flow, Edge.NO_GATE, why);
    }

    private void add(Node from, Node to, Flow flow, int gate, List<Link> why) {
        budget.poll();
        if (!from.isBase() && !to.isBase()) {
            Edge.add(from, to, flow, gate, why);
            if (flow == Flow.WRITE) {
                from.mark(Mark.WRITTEN);
            }
        }
    }

    /**
     * Brings a variable into scope. The paper copies each environment into the next; here its type is visible at a range
     * of gates instead, so that a search does not walk through every later environment.
     */
    Node enter(Node type, Link why) {
        Node scope = fresh(Kind.VISIBLE);
        scope.setGates(gates, Integer.MAX_VALUE);
        add(type, scope, Flow.PART, List.of(why));
        return scope;
    }

    void leave(Node scope) {
        scope.setGates(scope.firstGate(), gates);
    }

    /** A new gate, at which the variables in scope are visible, and whatever else is put into the node. */
    Node gate() {
        Node gate = fresh(Kind.VISIBLE);
        gate.setGates(gates, gates + 1);
        gates++;
        return gate;
    }

    /** Down: the part of an effect that is visible at a gate. */
    Node visible(Node effect, Node gate, List<Link> why) {
        Node part = fresh(Kind.EFFECT);
        add(effect, part, Flow.INCLUDE, gate.firstGate(), why);
        return part;
    }
}
