package sepl.restrict;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A set of abstract locations in the constraint graph: one location, an effect, or the paper's locs of a type. Nodes that
 * are unified form a class, and also keep their own edges, so that a path through the graph can be told as a story.
 */
final class Node {
    /** What a node stands for. */
    enum Kind {
        /** A type of which nothing is known by itself. */
        VARIABLE,
        INT,
        /** Its parts are a location and a type. */
        REF,
        /** Its parts are a type, an effect and a type. */
        ARROW,
        LOCATION,
        EFFECT,
        /** What is visible at the gates from {@link Node#firstGate} up to {@link Node#endGate}. */
        VISIBLE
    }

    final Kind kind;
    final List<Node> parts;

    /** The newest edge that leaves it, and the newest that arrives. */
    @Nullable
    Edge out;

    @Nullable
    Edge in;

    /** For a variable, the type that it was first made equal to. */
    @Nullable
    Node given;

    int firstGate;
    int endGate;

    // The rest describes a class, and is kept in its representative.

    /** The number of polymorphic definitions around the outermost place that mentions it. */
    int level;

    /** Whether a {@code ref} makes cells of this location. */
    boolean allocated;

    /** Whether any effect has a write to this location. */
    boolean written;

    /** For the new location of a restrict, the old one. */
    @Nullable
    Node restricts;

    /** Whether each use of a polymorphic function may choose it. */
    boolean quantified;

    private Node representative = this;

    Node(Kind kind, int level, List<Node> parts) {
        this.kind = kind;
        this.level = level;
        this.parts = parts;
    }

    Node find() {
        Node node = this;
        while (node.representative != node) {
            node.representative = node.representative.representative;
            node = node.representative;
        }
        return node;
    }

    /** The member of its class that says what this type is: itself, if it can. */
    Node structure() {
        return kind != Kind.VARIABLE ? this : given != null ? given : find();
    }

    boolean is(Kind wanted) {
        return find().kind == wanted;
    }

    Node part(int index) {
        return structure().parts.get(index);
    }

    /** Both are representatives. */
    void absorb(Node other) {
        other.representative = this;
        allocated |= other.allocated;
        written |= other.written;
        restricts = restricts == null ? other.restricts : restricts;
        lower(other.level);
    }

    private void lower(int to) {
        if (level > to) {
            level = to;
            for (Node part : parts) {
                part.find().lower(to);
            }
        }
    }
}
