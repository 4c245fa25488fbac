package sepl.render;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import sepl.document.Graph;

/** A node's measures in an SVG picture, in pixels. The text is monospaced, so it can be measured without a font. */
final class Figure {
    static final double COLUMN = 8.5;
    static final double SMALL_COLUMN = 6.7;
    static final double BOX = 28;
    static final double CAPTION = 15;
    static final double ARROW = 26;

    /** The room between two lines of a frame. */
    static final double RING = 3;

    /** The room for a pointer beside a text. */
    private static final double DOT = 16;

    final Graph.Node node;

    /** The variables that stand just left of the box, where the picture has no column for them. */
    final List<Graph.Node> tags = new ArrayList<>();

    /** The corner of the whole figure. */
    double x;

    double y;

    /** Whether the caption stands right of the box, since arrows from above would cross it. */
    final boolean captionBeside;

    Figure(Graph.Node node, boolean down) {
        this.node = node;
        this.captionBeside = down && (node.fields().isEmpty() || Characters.width(Labels.caption(node)) > 3);
    }

    static double widthOf(String text, double column) {
        return Characters.width(text) * column;
    }

    /** A variable is its name, with its value unless an arrow shows that. */
    static String variableText(Graph.Node variable) {
        Graph.Field value = variable.fields().get(0);
        return Characters.inert(variable.name()) + (value.isPointer() ? "" : " = " + Labels.of(value, true));
    }

    boolean isVariable() {
        return node.shape() == Graph.Shape.VARIABLE;
    }

    double fieldWidth(int field) {
        double padding = node.shape() == Graph.Shape.REGION ? 28 : 12;
        return Math.max(BOX, widthOf(Labels.of(node.fields().get(field), true), COLUMN) + padding + dot(field));
    }

    private double dot(int field) {
        return node.fields().get(field).isEither() ? DOT : 0;
    }

    /** How far the outermost line of the frame is from the fields. */
    double rim() {
        return RING * (node.frames() - 1);
    }

    double textCentre(int field) {
        return fieldCentre(field) - dot(field) / 2;
    }

    double pointerCentre(int field) {
        return dot(field) > 0 ? fieldLeft(field + 1) - DOT + 4 : fieldCentre(field);
    }

    /** Where the box starts within the figure. */
    double left() {
        return rim()
                + tags.stream()
                        .mapToDouble(tag -> widthOf(variableText(tag), COLUMN) + 8 + ARROW)
                        .max()
                        .orElse(0);
    }

    double top() {
        return isVariable() ? 0 : CAPTION + rim();
    }

    double fieldLeft(int field) {
        return left() + IntStream.range(0, field).mapToDouble(this::fieldWidth).sum();
    }

    double fieldCentre(int field) {
        return fieldLeft(field) + fieldWidth(field) / 2;
    }

    double boxWidth() {
        if (isVariable()) {
            return widthOf(variableText(node), COLUMN) + 8;
        }
        return node.fields().isEmpty() ? BOX : fieldLeft(node.fields().size()) - left();
    }

    double middle() {
        return top() + (isVariable() ? height() : BOX) / 2;
    }

    double width() {
        return isVariable()
                ? boxWidth()
                : Math.max(left() + boxWidth() + rim(), captionLeft() + widthOf(Labels.caption(node), SMALL_COLUMN));
    }

    double captionLeft() {
        return left() + (captionBeside ? boxWidth() + rim() + 4 : -rim());
    }

    double height() {
        return isVariable() ? 20 : CAPTION + 2 * rim() + Math.max(BOX, 18.0 * tags.size() + 6);
    }
}
