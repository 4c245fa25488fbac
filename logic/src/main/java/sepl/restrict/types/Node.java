package sepl.restrict.types;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A set of abstract locations in the constraint graph: one location, an effect, or the paper's locs of a type. Nodes that
 * are unified form a class, and also keep their own edges, so that a path through the graph can be told as a story.
 */
public record Node(Graph graph, int number) {
    static final int COLUMNS = 9;

    private static final int KIND = 0;
    private static final int NEWEST_OUT = 1;
    private static final int NEWEST_IN = 2;
    private static final int REPRESENTATIVE = 3;
    private static final int LEVEL = 4;
    private static final int MARKS = 5;

    // The last three columns hold what a node of its kind has.
    private static final int PARTS = 6;
    private static final int GIVEN = 6;
    private static final int RESTRICTS = 6;
    private static final int FIRST_GATE = 7;
    private static final int END_GATE = 8;

    private static final List<Kind> KINDS = List.of(Kind.values());

    /** What a node stands for. */
    enum Kind {
        /** A type of which nothing is known by itself. */
        VARIABLE(0),
        INT(0),
        /** What a lock holds. Whether it is locked is no part of the type. */
        LOCK(0),
        /** Its parts are two types. */
        PAIR(2),
        /** Its parts are a location and a type. */
        REF(2),
        /** Its parts are a type, an effect and a type. */
        ARROW(3),
        LOCATION(0),
        EFFECT(0),
        /** What is visible at the gates from {@link Node#firstGate} up to {@link Node#endGate}. */
        VISIBLE(0);

        final int parts;

        Kind(int parts) {
            this.parts = parts;
        }
    }

    /** What may be true of a class. */
    enum Mark {
        /** A {@code ref} makes cells of this location. */
        ALLOCATED(1),
        /** Some effect has a write to this location. */
        WRITTEN(2),
        /** Each use of a polymorphic function may choose it. */
        QUANTIFIED(4),
        /** A pointer to this location is moved along an array. */
        STEPPED(8);

        private final int bit;

        Mark(int bit) {
            this.bit = bit;
        }
    }

    static Node add(Graph graph, Kind kind, int level, Node... parts) {
        Node node = new Node(graph, graph.nodes.add());
        node.set(KIND, KINDS.indexOf(kind));
        node.set(NEWEST_OUT, Rows.NONE);
        node.set(NEWEST_IN, Rows.NONE);
        node.set(REPRESENTATIVE, node.number);
        node.set(LEVEL, level);
        node.set(PARTS, Rows.NONE);
        for (int i = 0; i < parts.length; i++) {
            node.set(PARTS + i, parts[i].number);
        }
        return node;
    }

    private int get(int column) {
        return graph.nodes.get(number, column);
    }

    /** Gives what was there. */
    private int set(int column, int value) {
        int old = get(column);
        graph.nodes.set(number, column, value);
        return old;
    }

    /** Its own kind, whatever its class has become. */
    Kind kind() {
        return KINDS.get(get(KIND));
    }

    List<Node> parts() {
        List<Node> parts = new ArrayList<>(kind().parts);
        for (int i = 0; i < kind().parts; i++) {
            parts.add(new Node(graph, get(PARTS + i)));
        }
        return parts;
    }

    @Nullable
    Edge newestOut() {
        return Edge.numbered(graph, get(NEWEST_OUT));
    }

    @Nullable
    Edge newestIn() {
        return Edge.numbered(graph, get(NEWEST_IN));
    }

    int replaceNewestOut(int edge) {
        return set(NEWEST_OUT, edge);
    }

    int replaceNewestIn(int edge) {
        return set(NEWEST_IN, edge);
    }

    int firstGate() {
        return get(FIRST_GATE);
    }

    int endGate() {
        return get(END_GATE);
    }

    void setGates(int first, int end) {
        set(FIRST_GATE, first);
        set(END_GATE, end);
    }

    /** For a variable: the type that it is first made equal to. */
    void give(Node type) {
        set(GIVEN, type.number);
    }

    /** The representative of its class. */
    Node find() {
        return new Node(graph, root());
    }

    private int root() {
        Rows nodes = graph.nodes;
        int at = number;
        while (nodes.get(at, REPRESENTATIVE) != at) {
            int further = nodes.get(nodes.get(at, REPRESENTATIVE), REPRESENTATIVE);
            nodes.set(at, REPRESENTATIVE, further);
            at = further;
        }
        return at;
    }

    boolean isUnifiedWith(Node other) {
        return root() == other.root();
    }

    /** The member of its class that says what this type is: itself, if it can. */
    Node structure() {
        return new Node(graph, kind() != Kind.VARIABLE ? number : get(GIVEN) != Rows.NONE ? get(GIVEN) : root());
    }

    boolean is(Kind wanted) {
        return find().kind() == wanted;
    }

    /** Whether it is a type that has no locations. */
    boolean isBase() {
        Kind kind = find().kind();
        return kind == Kind.INT || kind == Kind.LOCK;
    }

    Node part(int index) {
        return new Node(graph, structure().get(PARTS + index));
    }

    /** The number of polymorphic definitions around the outermost place that mentions its class. */
    int level() {
        return find().get(LEVEL);
    }

    boolean is(Mark mark) {
        return (find().get(MARKS) & mark.bit) != 0;
    }

    void mark(Mark mark) {
        find().set(MARKS, find().get(MARKS) | mark.bit);
    }

    /** If its class has the new location of a restrict, the old one. */
    @Nullable
    Node restricts() {
        return is(Kind.LOCATION) && find().get(RESTRICTS) != Rows.NONE ? new Node(graph, find().get(RESTRICTS)) : null;
    }

    void restrict(Node old) {
        find().set(RESTRICTS, old.number);
    }

    /** Both are representatives. */
    void absorb(Node other) {
        Node old = other.restricts();
        if (old != null && restricts() == null) {
            restrict(old);
        }
        set(MARKS, get(MARKS) | (other.get(MARKS) & ~Mark.QUANTIFIED.bit));
        int level = other.level();
        other.set(REPRESENTATIVE, number);
        lower(level);
    }

    private void lower(int to) {
        if (level() > to) {
            set(LEVEL, to);
            parts().forEach(part -> part.find().lower(to));
        }
    }

    /** Nodes that are near in the graph stay near in a hash table. */
    @Override
    public int hashCode() {
        return number;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Node node && node.number == number && node.graph.equals(graph);
    }
}
