package sepl.restrict.types;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import sepl.block.Rejection.Link;

/** An inclusion: every location of one node is in another. Edges are numbered in the order in which they were made. */
record Edge(Graph graph, int number) {
    static final int NO_GATE = -1;
    static final int COLUMNS = 7;

    private static final int FROM = 0;
    private static final int TO = 1;
    private static final int FLOW = 2;
    private static final int GATE = 3;
    private static final int OLDER_OUT = 4;
    private static final int OLDER_IN = 5;
    private static final int END_OF_STORY = 6;
    private static final List<Flow> FLOWS = List.of(Flow.values());

    /** How the locations get there. */
    enum Flow {
        /** The two were unified. */
        SAME,
        /** Into the locs of a type or an environment. */
        PART,
        /** From a location into an effect. Restricting counts as reading. */
        READ,
        WRITE,
        /** From one effect into another. */
        INCLUDE
    }

    static void add(Node from, Node to, Flow flow, int gate, List<Link> why) {
        Graph graph = from.graph();
        int row = graph.edges.add();
        graph.edges.set(row, FROM, from.number());
        graph.edges.set(row, TO, to.number());
        graph.edges.set(row, FLOW, FLOWS.indexOf(flow));
        graph.edges.set(row, GATE, gate);
        graph.edges.set(row, OLDER_OUT, from.replaceNewestOut(row));
        graph.edges.set(row, OLDER_IN, to.replaceNewestIn(row));
        graph.edges.set(row, END_OF_STORY, graph.addLinks(why));
    }

    static @Nullable Edge numbered(Graph graph, int number) {
        return number == Rows.NONE ? null : new Edge(graph, number);
    }

    private int get(int column) {
        return graph.edges.get(number, column);
    }

    Node from() {
        return new Node(graph, get(FROM));
    }

    Node to() {
        return new Node(graph, get(TO));
    }

    Flow flow() {
        return FLOWS.get(get(FLOW));
    }

    /** The intersection that it passes through, by its number: only what is visible at that gate gets past. */
    int gate() {
        return get(GATE);
    }

    /** The pieces of the program that make it so. */
    List<Link> why() {
        List<Link> story = new ArrayList<>();
        for (int i = number == 0 ? 0 : graph.edges.get(number - 1, END_OF_STORY); i < get(END_OF_STORY); i++) {
            story.add(graph.link(i));
        }
        return story;
    }

    /** The edge before this one that leaves the same node. */
    @Nullable
    Edge olderOut() {
        return numbered(graph, get(OLDER_OUT));
    }

    @Nullable
    Edge olderIn() {
        return numbered(graph, get(OLDER_IN));
    }
}
