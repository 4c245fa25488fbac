package sepl.block;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import sepl.document.Block;
import sepl.document.Glyph;
import sepl.document.Graph;
import sepl.document.Graph.Mark;
import sepl.document.Notation;
import sepl.document.Prose;
import sepl.document.Symbol;
import sepl.text.Spelling;

/** Draws named pointers and the first boxes that they lead to. A logic says what its boxes hold. */
public final class Sketch<T> {
    private static final int MOST_BOXES = 40;
    private static final int MOST_FIELDS = 12;

    /** The names beyond this many are counted. */
    public static final int MOST_NAMES = 24;

    /** A compartment: some text, an arrow to another box, or both. */
    public record Part<T>(Notation text, @Nullable T target) {
        /** A named field with an arrow. */
        public static <T> Part<T> pointer(String field, T target) {
            return new Part<>(Notation.word(Glyph.Role.VARIABLE, field), target);
        }

        /** A named field with its value or its type. */
        public static <T> Part<T> scalar(String field, Notation value) {
            Notation.Builder text = new Notation.Builder().word(Glyph.Role.VARIABLE, field);
            return new Part<>(text.add(Symbol.COLON).space().add(value).build(), null);
        }
    }

    /** What to draw for one cell or region. */
    public record Box<T>(String name, List<Part<T>> parts, List<Mark> marks) {}

    private final Function<T, Box<T>> contents;
    private final List<Box<T>> names = new ArrayList<>();
    private final List<T> boxes = new ArrayList<>();
    private final Map<T, Integer> places = new HashMap<>();
    private final List<Graph.Key> legend = new ArrayList<>();
    private boolean cut;

    public Sketch(Function<T, Box<T>> contents) {
        this.contents = contents;
    }

    public void name(String name, Part<T> value, List<Mark> marks) {
        names.add(new Box<>(name, List.of(value), marks));
        if (value.target != null) {
            include(value.target);
        }
    }

    /** Draws a box even if no name leads to it. */
    public void include(T box) {
        if (!places.containsKey(box)) {
            cut |= boxes.size() == MOST_BOXES;
            if (!cut) {
                places.put(box, boxes.size());
                boxes.add(box);
            }
        }
    }

    public void leaveOut(int names) {
        if (names > 0) {
            legend.add(new Graph.Key(Graph.NO_OWNER, Prose.of("and ", Spelling.count(names, "earlier name"))));
        }
    }

    /** The picture, unless it is blank. */
    public List<Block> ifAny() {
        return names.isEmpty() && boxes.isEmpty() ? List.of() : List.of(picture());
    }

    public Block.Picture picture() {
        List<Graph.Node> nodes = new ArrayList<>();
        List<Graph.Edge> edges = new ArrayList<>();
        for (Box<T> name : names) {
            nodes.add(node(Graph.Shape.VARIABLE, name, nodes.size(), edges));
        }
        for (int i = 0; i < boxes.size(); i++) {
            nodes.add(node(Graph.Shape.CELL, contents.apply(boxes.get(i)), nodes.size(), edges));
        }
        List<Graph.Key> keys = new ArrayList<>(legend);
        if (cut) {
            keys.add(new Graph.Key(Graph.NO_OWNER, Prose.of("only the first ", MOST_BOXES, " boxes are drawn")));
        }
        if (nodes.isEmpty()) {
            keys.add(new Graph.Key(Graph.NO_OWNER, Prose.of("nothing to draw")));
        }
        return new Block.Picture(List.of(new Graph(nodes, edges, keys)), Block.Picture.Purpose.EXPLAINING);
    }

    public boolean hasBoxes() {
        return !boxes.isEmpty();
    }

    private Graph.Node node(Graph.Shape shape, Box<T> box, int index, List<Graph.Edge> edges) {
        List<Graph.Field> fields = new ArrayList<>();
        // Arrows come last, where they can leave straight to the right.
        for (Part<T> part : box.parts.stream()
                .limit(MOST_FIELDS)
                .sorted(Comparator.comparing(each -> each.target != null))
                .toList()) {
            Notation text = part.text;
            if (part.target != null) {
                include(part.target);
                Integer place = places.get(part.target);
                if (place == null) {
                    text = new Notation.Builder().add(text).add(Symbol.ELLIPSIS).build();
                } else {
                    edges.add(new Graph.Edge(index, fields.size(), names.size() + place));
                }
            }
            fields.add(new Graph.Field(text, false));
        }
        if (box.parts.size() > MOST_FIELDS || box.parts.isEmpty()) {
            fields.add(new Graph.Field(
                    box.parts.isEmpty() ? Notation.of(Glyph.Layout.SPACE) : Notation.of(Symbol.ELLIPSIS), false));
        }
        return new Graph.Node(shape, box.name, fields, Graph.NO_OWNER, box.marks);
    }
}
