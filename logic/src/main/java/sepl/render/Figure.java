package sepl.render;

import static sepl.render.Router.GRID;

import java.util.ArrayList;
import java.util.List;
import sepl.document.Graph;
import sepl.render.Arrangement.Seat;

/**
 * A node's measures in an SVG picture, in pixels. The text is monospaced, so it can be measured without a font. Boxes
 * and the dots of their pointers lie on the router's grid.
 */
final class Figure {
    /** The width of a character in a box. */
    static final double COLUMN = 8.5;

    /** The width of a character in a caption or a label. */
    static final double SMALL_COLUMN = 7.3;

    static final double SMALL_LINE = 12;
    static final int BOX = 4 * GRID;

    /** The room between two lines of a frame. */
    static final double RING = 3;

    private static final int MOST_ARRIVALS = 50;

    final Graph.Node node;

    /** The top left corner of the box. */
    double x;

    double y;

    Seat seat = Seat.FIRST;

    /** The variables that stand at the box. */
    final Tags tags = new Tags(this);

    /** Whether pointers take half the room, and nil is a slash. */
    private final boolean narrow;

    /** Where each field starts in the box, and last the width of the box. */
    private final int[] starts;

    /** How far each field's dot is below the middle. */
    private final int[] drops;

    private final int width;
    private final String caption;

    /** A box at which many arrows arrive is widened for their heads. */
    Figure(Graph.Node node, boolean narrow, int arrivals) {
        this.node = node;
        this.narrow = narrow && node.shape() == Graph.Shape.CELL;
        this.caption = isVariable() ? "" : Labels.caption(node);
        this.starts = new int[node.fields().size() + 1];
        this.drops = new int[node.fields().size()];
        for (int field = 0; field < drops.length; field++) {
            starts[field + 1] = starts[field] + measure(field);
        }
        int wanted = GRID * Math.min(MOST_ARRIVALS, 3 * (arrivals - 2) / 2);
        this.width = Math.max(wanted, drops.length == 0 ? BOX : starts[drops.length]);
        int extra = width - starts[drops.length];
        for (int field = 1; field < starts.length; field++) {
            starts[field] += extra;
        }
    }

    static double widthOf(String text, double column) {
        return Characters.width(text) * column;
    }

    /** The steps of the grid that cover so many pixels. */
    static int units(double pixels) {
        return (int) Math.ceil(pixels / GRID);
    }

    private int measure(int index) {
        Graph.Field field = node.fields().get(index);
        if (isVariable()) {
            return GRID * units(widthOf(variableText(), COLUMN) + 5);
        }
        if (field.isPointer() || isSlash(index)) {
            return narrow ? BOX / 2 : BOX;
        }
        double text = widthOf(Labels.of(field, true), COLUMN) + (field.isEither() ? 3 * GRID : 0);
        if (narrow) {
            return GRID * Math.max(3, units(text + 4));
        }
        return Math.max(BOX, GRID * units(text + (node.shape() == Graph.Shape.REGION ? 20 : 8)));
    }

    boolean isVariable() {
        return node.shape() == Graph.Shape.VARIABLE;
    }

    /** A variable is its name, with its value unless an arrow shows that. */
    String variableText() {
        Graph.Field value = node.fields().get(0);
        return Characters.inert(node.name()) + (value.isPointer() ? "" : " = " + Labels.of(value, true));
    }

    boolean isSlash(int field) {
        return narrow && Labels.isNil(node.fields().get(field));
    }

    boolean hasDot(int field) {
        return !isVariable() && node.fields().get(field).leads();
    }

    int width() {
        return width;
    }

    int height() {
        return isVariable() ? BOX / 2 : BOX;
    }

    double middle() {
        return y + height() / 2.0;
    }

    /** How far the outermost line of the frame is from the fields. */
    double rim() {
        return RING * (node.frames() - 1);
    }

    /** The box with all the lines of its frame. */
    Area box() {
        return new Area(x, y, x + width(), y + height()).grown(rim());
    }

    Area field(int field) {
        return new Area(x + starts[field], y, x + starts[field + 1], y + height());
    }

    double textCentre(int field) {
        boolean either = node.fields().get(field).isEither();
        return x + (starts[field] + starts[field + 1] - (either ? 3 * GRID : 0)) / 2.0;
    }

    /** Where in the box's width the arrows of a field start. */
    int exit(int field) {
        if (hasDot(field) && node.fields().get(field).isEither()) {
            return starts[field + 1] - 2 * GRID;
        }
        return (starts[field] + starts[field + 1]) / (2 * GRID) * GRID;
    }

    Point dot(int field) {
        return new Point(x + exit(field), middle() + drops[field]);
    }

    /** Moves a dot off the middle, so that two arrows between neighbours can run side by side. */
    void dropDot(int field, int drop) {
        drops[field] = drop;
    }

    /** Where in the box's width an arrow from above ends. */
    int entry() {
        return width() / (2 * GRID) * GRID;
    }

    String caption() {
        return caption;
    }

    /** The caption stands above the box, and aside from the arrows that come down to it. */
    Area captionArea() {
        double width = widthOf(caption, SMALL_COLUMN);
        double left = x
                + switch (seat) {
                    case FIRST, NEXT -> tags.captionStart();
                    case LEFT_CHILD, BELOW -> Math.min(0, entry() - 6 - width);
                    case RIGHT_CHILD -> Math.max(entry() + 6, width() - width);
                };
        double bottom = y - rim() - 2;
        return new Area(left, bottom - SMALL_LINE, left + width, bottom);
    }

    /** What no arrow may cross. */
    List<Area> areas() {
        List<Area> areas = new ArrayList<>(List.of(box()));
        if (!caption.isEmpty()) {
            areas.add(captionArea());
        }
        return areas;
    }

    /** All that it covers, with its caption and its tags. */
    Area bounds() {
        Area bounds = caption.isEmpty() ? box() : box().with(captionArea());
        for (Figure tag : tags.all()) {
            bounds = bounds.with(tag.box());
        }
        return bounds;
    }
}
