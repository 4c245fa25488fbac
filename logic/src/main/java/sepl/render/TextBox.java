package sepl.render;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import sepl.document.Graph;

/** A node as three rows of characters, with its caption above. */
final class TextBox {
    int x;
    int y;

    private final Graph.Node node;
    private final boolean unicode;
    private final List<String> texts = new ArrayList<>();

    /** The column of the line before each field, and last that of the right side. */
    private final int[] starts;

    /** A summary node has the labels of its edges in their fields. A narrow box has no padding, and a slash for nil. */
    TextBox(Graph.Node node, List<Graph.Edge> edges, boolean unicode, boolean narrow) {
        this.node = node;
        this.unicode = unicode;
        this.starts = new int[node.fields().size() + 1];
        Map<Integer, List<Graph.Edge>> byField = edges.stream().collect(Collectors.groupingBy(Graph.Edge::field));
        for (Graph.Field field : node.fields()) {
            List<Graph.Edge> own = byField.getOrDefault(texts.size(), List.of());
            String label = own.stream()
                    .filter(edge -> node.frames() > 1 && !edge.label().isEmpty())
                    .map(edge -> Labels.of(edge) + " ")
                    .findFirst()
                    .orElse("");
            String pointer = field.leads() ? label + (unicode ? "●" : "o") : "";
            String text = (Labels.of(field, unicode) + " " + pointer).strip();
            if (narrow && node.shape() == Graph.Shape.CELL && Labels.isNil(field)) {
                text = "/";
            }
            if (field.marked()) {
                text = "[" + text + "]";
            } else if (!narrow || own.size() > 1 || text.isEmpty()) {
                text = " " + text + " ";
            }
            // Each wire that leaves the field needs a column of its own.
            text = " ".repeat(Math.max(0, 2 * own.size() - 1 - Characters.width(text))) + text;
            starts[texts.size() + 1] = starts[texts.size()] + Characters.width(text) + 1;
            texts.add(text);
        }
    }

    private boolean isBox() {
        return !texts.isEmpty();
    }

    /** The columns of the box itself. */
    private int width() {
        return isBox() ? left(texts.size()) + 1 : Characters.width(Labels.caption(node)) + 2;
    }

    /** With a caption that is wider than the box, and room beside the caption for an arrow. */
    int footprint() {
        return Math.max(width(), Characters.width(Labels.caption(node)));
    }

    private int left(int field) {
        return starts[field];
    }

    /** The column at which an arrow from above ends: the middle, or else the first that is clear of the caption. */
    int entry() {
        if (!isBox()) {
            return 0;
        }
        return Math.min(width() - 2, Math.max(width() / 2, Characters.width(Labels.caption(node))));
    }

    /** The column at which the first wire of a field leaves downwards. */
    int exit(int field) {
        return left(field) + 1 + pointer(field, 0);
    }

    /** The column of a field, from its left, in which a wire starts. Each further wire is further left. */
    private int pointer(int field, int rank) {
        String text = texts.get(field);
        int width = Characters.width(text);
        if (!node.fields().get(field).leads()) {
            return Math.min(width - 1, 1 + 2 * rank);
        }
        int padding = text.endsWith(" ") || node.fields().get(field).marked() ? 1 : 0;
        return Math.max(0, width - 1 - padding - 2 * rank);
    }

    /** Corners, tees and sides: dashed for a supposed cell, doubled for a cause or a summary, rounded for a region. */
    private String frame() {
        if (node.is(Graph.Mark.INFINITE)) {
            return unicode ? "╔╤╗╚╧╝≡║│" : "########|";
        }
        if (node.is(Graph.Mark.CULPRIT) || node.is(Graph.Mark.SUMMARY)) {
            return unicode ? "╔╤╗╚╧╝═║│" : "######=#|";
        }
        if (node.is(Graph.Mark.ADDED)) {
            return unicode ? "┌┬┐└┴┘╌╎╎" : ".......::";
        }
        return node.shape() == Graph.Shape.REGION
                ? unicode ? "╭─╮╰─╯─││" : ".-.'-'-||"
                : unicode ? "┌┬┐└┴┘─││" : "++++++-||";
    }

    /** Draws it with the top of the box at row {@link #y}. A wire will leave downwards by each field in the list. */
    void draw(Canvas canvas, List<Integer> below, boolean right, UnaryOperator<String> paint) {
        if (!isBox()) {
            canvas.write(x, y + 1, (unicode ? "✕ " : "X ") + Labels.caption(node), paint);
            return;
        }
        String frame = frame();
        String[] rows = {"", "", ""};
        for (int i = 0; i < texts.size(); i++) {
            String side = String.valueOf(frame.charAt(6)).repeat(Characters.width(texts.get(i)));
            boolean leavesRight = right
                    && i == texts.size() - 1
                    && texts.get(i).endsWith(" ")
                    && node.fields().get(i).leads()
                    && !node.fields().get(i).marked();
            rows[0] += frame.charAt(i == 0 ? 0 : 1) + side;
            rows[1] += frame.charAt(i == 0 ? 7 : 8)
                    + (leavesRight ? texts.get(i).stripTrailing() + (unicode ? '─' : '-') : texts.get(i));
            StringBuilder bottom = new StringBuilder(side);
            for (int rank = 0; rank < Collections.frequency(below, i); rank++) {
                bottom.setCharAt(pointer(i, rank), unicode ? '┼' : '|');
            }
            rows[2] += frame.charAt(i == 0 ? 3 : 4) + bottom.toString();
        }
        canvas.write(x, y - 1, Labels.caption(node), paint);
        canvas.write(x, y, rows[0] + frame.charAt(2), paint);
        canvas.write(x, y + 1, rows[1] + (right && unicode ? '┼' : frame.charAt(7)), paint);
        canvas.write(x, y + 2, rows[2] + frame.charAt(5), paint);
    }

    Canvas.Heading exit(int field, int rank, boolean right) {
        return right
                ? new Canvas.Heading(x + width(), y + 1, Canvas.EAST)
                : new Canvas.Heading(x + left(field) + 1 + pointer(field, rank), y + 3, Canvas.SOUTH);
    }

    /** The square at which a child's arrowhead touches it. */
    Canvas.Heading top() {
        return new Canvas.Heading(x + entry(), isBox() ? y - 1 : y, Canvas.SOUTH);
    }

    /** The squares at which an arrowhead touches it. */
    List<Canvas.Heading> entries() {
        List<Canvas.Heading> entries = new ArrayList<>(List.of(new Canvas.Heading(x - 1, y + 1, Canvas.EAST)));
        for (int column = x + (isBox() ? 1 : 0); column < (isBox() ? x + width() - 1 : x + 1); column++) {
            entries.add(new Canvas.Heading(column, isBox() ? y - 1 : y, Canvas.SOUTH));
            entries.add(new Canvas.Heading(column, isBox() ? y + 3 : y + 2, Canvas.NORTH));
        }
        return entries;
    }
}
