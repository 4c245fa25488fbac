package sepl.document;

import java.util.ArrayList;
import java.util.List;

/**
 * A picture of a heap, with no layout. Every writer draws from this one model.
 *
 * @param edges between nodes, by their places in the list
 * @param legend lines to stand under the picture
 * @param title a line to stand above it, or none
 */
public record Graph(List<Node> nodes, List<Edge> edges, List<Key> legend, List<Relation> relations, String title) {
    /** For a node or a line of the legend that belongs to no owner. */
    public static final int NO_OWNER = -1;

    /** What a node stands for. */
    public enum Shape {
        /** Its one field is its value. */
        VARIABLE,
        CELL,
        /** A location without a cell. It has no fields. */
        DANGLING,
        /** Any number of cells. Its one field says what is known of them. */
        REGION
    }

    /** Something to notice about a node. Each has a sign besides its colour. */
    public enum Mark {
        /** No variable reaches it. */
        GARBAGE("garbage"),
        /** It is supposed, and not in the heap. */
        ADDED("added"),
        /** It makes a formula false, or a command fault. */
        CULPRIT("cause"),
        CHANGED("changed"),
        NEW("new"),
        /** It is out of use, and waits to be freed. */
        RETIRED("retired"),
        /** It may no longer be used. */
        POISONED("poisoned"),
        /** It stands for finitely many cells. Its sign is a doubled frame, and it has no word. */
        SUMMARY(""),
        /** It stands for cells that need not come to an end. Its sign is a tripled frame. */
        INFINITE("");

        private final String word;

        Mark(String word) {
            this.word = word;
        }

        public String word() {
            return word;
        }
    }

    /**
     * A compartment of a node.
     *
     * @param text empty for a pointer, which an edge shows
     * @param marked whether it is this field that the node's mark is about
     * @param leads whether edges leave it. With a text, it holds either that or a pointer
     */
    public record Field(Notation text, boolean marked, boolean leads) {
        public Field(Notation text, boolean marked) {
            this(text, marked, text.glyphs().isEmpty());
        }

        /** Whether it holds either what its text says or a pointer. */
        public boolean isEither() {
            return leads && !isPointer();
        }

        public boolean isPointer() {
            return text.glyphs().isEmpty();
        }
    }

    /**
     * A box.
     *
     * @param owner the part of a formula that has this node, counted from 0, or {@link #NO_OWNER}
     */
    public record Node(Shape shape, String name, List<Field> fields, int owner, List<Mark> marks) {
        public Node {
            fields = List.copyOf(fields);
            marks = List.copyOf(marks);
        }

        public boolean is(Mark mark) {
            return marks.contains(mark);
        }

        /** How many lines its frame has. */
        public int frames() {
            return is(Mark.INFINITE) ? 3 : is(Mark.SUMMARY) ? 2 : 1;
        }

        /** Its name, its owner's letter and its marks, in words. */
        public String caption() {
            List<String> words = new ArrayList<>(marks.stream().map(Mark::word).toList());
            words.removeIf(String::isEmpty);
            if (shape == Shape.DANGLING) {
                words.add(0, "no cell");
            }
            return (name
                            + (owner == NO_OWNER ? "" : " [" + letter(owner) + "]")
                            + (words.isEmpty() ? "" : " (" + String.join(", ", words) + ")"))
                    .strip();
        }
    }

    /**
     * An arrow from a field of one node to another node.
     *
     * @param label a few characters to stand beside it, or none
     */
    public record Edge(int from, int field, int to, String label) {
        public Edge(int from, int field, int to) {
            this(from, field, to, "");
        }
    }

    /** A dashed line between two nodes that are no variables, with a few characters that say how they are related. */
    public record Relation(int from, int to, String label) {}

    /** A line of the legend. */
    public record Key(int owner, Prose text) {
        public Prose line() {
            return owner == NO_OWNER ? text : Prose.of("[" + letter(owner) + "] ", text);
        }
    }

    public Graph {
        nodes = List.copyOf(nodes);
        edges = List.copyOf(edges);
        legend = List.copyOf(legend);
        relations = List.copyOf(relations);
    }

    public Graph(List<Node> nodes, List<Edge> edges, List<Key> legend) {
        this(nodes, edges, legend, List.of(), "");
    }

    private static String letter(int owner) {
        return owner < 26 ? String.valueOf((char) ('A' + owner)) : Integer.toString(owner + 1);
    }
}
