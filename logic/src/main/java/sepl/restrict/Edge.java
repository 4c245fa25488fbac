package sepl.restrict;

import java.util.List;
import org.jspecify.annotations.Nullable;
import sepl.block.Rejection.Link;

/** An inclusion: every location of one node is in another. */
final class Edge {
    static final int NO_GATE = -1;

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

    final Node from;
    final Node to;
    final Flow flow;

    /** The intersection that it passes through, by its number: only what is visible at that gate gets past. */
    final int gate;

    /** The pieces of the program that make it so. */
    final List<Link> why;

    final @Nullable Edge olderOut;
    final @Nullable Edge olderIn;

    Edge(Node from, Node to, Flow flow, int gate, List<Link> why) {
        this.from = from;
        this.to = to;
        this.flow = flow;
        this.gate = gate;
        this.why = why;
        this.olderOut = from.out;
        this.olderIn = to.in;
    }
}
