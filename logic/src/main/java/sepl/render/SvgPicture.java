package sepl.render;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import sepl.budget.Budget;
import sepl.document.Graph;
import sepl.render.Wiring.Wire;

/**
 * Writes graphs as SVG. A picture lies on its own white card, so it reads the same on a light and a dark page. It has
 * no ids, styles or scripts, so any number can share a page.
 */
final class SvgPicture {
    private static final double PADDING = 10;
    private static final double LINE = 19;
    private static final double SWATCH = 20;
    private static final double STROKE = 1.3;
    private static final double HEAD = 9;

    /** Small graphs stand side by side within this width. */
    private static final double WIDE = 700;

    /** A legend may have this many characters in a line, even under a narrow drawing. */
    private static final int LEGEND_COLUMNS = 52;

    private final StringBuilder svg = new StringBuilder();
    private double width;
    private double height = PADDING;

    /** One graph, with its title above and its legend below, from the top left corner. */
    private SvgPicture(Graph graph, Budget budget) {
        Layout layout = Layout.of(graph, budget);
        Area bounds = layout.bounds();
        int columns = Math.max(LEGEND_COLUMNS, (int) (Math.min(WIDE, bounds.width()) / Figure.COLUMN));
        if (!graph.title().isEmpty()) {
            paragraph(Characters.inert(graph.title()), 0, columns, "bold");
            height += 6;
        }
        if (!layout.figures().isEmpty()) {
            open("g", "transform", translation(PADDING - bounds.left(), height - bounds.top()))
                    .append(">\n");
            layout.figures().forEach(this::figure);
            for (Wire wire : layout.wires()) {
                wire(wire, graph.nodes().get(wire.from()).is(Graph.Mark.ADDED));
            }
            svg.append("</g>\n");
            width = Math.max(width, bounds.width());
            height += bounds.bottom() - bounds.top() + (layout.legend().isEmpty() ? 0 : PADDING);
        }
        for (Graph.Key key : layout.legend()) {
            boolean owned = key.owner() != Graph.NO_OWNER;
            if (owned) {
                Area swatch = new Area(PADDING, height + 2, PADDING + 14, height + 16);
                rectangle(swatch, "fill", Palette.tint(key.owner()), "stroke", Palette.LINE);
            }
            paragraph(Labels.of(key, true), owned ? SWATCH : 0, columns, "");
        }
        width += 2 * PADDING;
        height += PADDING;
    }

    /** The graphs in reading order, with a line between each two. */
    static String source(List<Graph> graphs, Budget budget) {
        StringBuilder body = new StringBuilder();
        StringBuilder rules = new StringBuilder();
        List<List<SvgPicture>> rows = rows(graphs, budget);
        double width = rows.stream().mapToDouble(SvgPicture::width).max().orElse(2 * PADDING);
        double top = 0;
        for (List<SvgPicture> row : rows) {
            double height =
                    row.stream().mapToDouble(panel -> panel.height).max().orElse(0);
            if (top > 0) {
                rules.append("M0 " + number(top) + "h" + number(width));
            }
            double left = 0;
            for (SvgPicture panel : row) {
                if (left > 0) {
                    rules.append("M" + number(left) + " " + number(top) + "v" + number(height));
                }
                body.append("<g transform=\"" + translation(left, top) + "\">\n" + panel.svg + "</g>\n");
                left += panel.width + (width - width(row)) / row.size();
            }
            top += height;
        }
        if (!rules.isEmpty()) {
            body.append("<path d=\"" + rules + "\" stroke=\"" + Palette.RULE + "\"/>\n");
        }
        String across = number(Math.ceil(width));
        String down = number(Math.ceil(Math.max(top, 2 * PADDING)));
        String size = "width=\"" + across + "\" height=\"" + down + "\"";
        return "<svg xmlns=\"http://www.w3.org/2000/svg\" " + size + " viewBox=\"0 0 " + across + " " + down
                + "\" role=\"img\" aria-label=\"a picture of a heap\""
                + " font-family=\"DejaVu Sans Mono, Menlo, Consolas, monospace\" font-size=\"14\" fill=\""
                + Palette.LINE
                + "\" stroke-width=\"" + STROKE + "\" stroke-linejoin=\"round\">\n"
                + "<rect " + size + " rx=\"6\" fill=\"" + Palette.PAPER + "\"/>\n" + body + "</svg>\n";
    }

    private static List<List<SvgPicture>> rows(List<Graph> graphs, Budget budget) {
        List<List<SvgPicture>> rows = new ArrayList<>();
        for (Graph graph : graphs) {
            SvgPicture panel = new SvgPicture(graph, budget);
            if (rows.isEmpty() || width(rows.get(rows.size() - 1)) + panel.width > WIDE) {
                rows.add(new ArrayList<>());
            }
            rows.get(rows.size() - 1).add(panel);
        }
        return rows;
    }

    private static double width(List<SvgPicture> row) {
        return row.stream().mapToDouble(panel -> panel.width).sum();
    }

    private static String translation(double x, double y) {
        return "translate(" + number(x) + " " + number(y) + ")";
    }

    /** Lines after the first are indented further. */
    private void paragraph(String text, double indent, int columns, String weight) {
        double left = indent;
        for (String line : Labels.wrapped(text, columns)) {
            text(line, PADDING + left, height + 14, "font-weight", weight);
            width = Math.max(width, left + Figure.widthOf(line, Figure.COLUMN));
            left = indent + 2 * Figure.COLUMN;
            height += LINE;
        }
    }

    private void figure(Figure figure) {
        Graph.Node node = figure.node;
        if (figure.isVariable()) {
            variable(figure);
            return;
        }
        String outline = Palette.outline(node);
        small(figure.caption(), figure.captionArea(), node.is(Graph.Mark.CULPRIT) ? outline : Palette.FAINT);
        if (node.fields().isEmpty()) {
            if (figure.width() > Figure.BOX) {
                rectangle(figure.box(), "fill", "none", "stroke", Palette.RULE);
            }
            String start = "M" + number(figure.x + (figure.width() - 18) / 2.0) + " " + number(figure.y + 5);
            element("path", "d", start + "l18 18m0 -18l-18 18", "stroke", outline, "stroke-width", 2.5);
        }
        for (int ring = 1; ring < node.frames(); ring++) {
            rectangle(figure.box().grown(ring * Figure.RING - figure.rim()), "fill", "none", "stroke", outline);
        }
        // A marked field comes last, so that its heavy frame lies on top of its neighbours.
        for (boolean marked : new boolean[] {false, true}) {
            for (int i = 0; i < node.fields().size(); i++) {
                if (node.fields().get(i).marked() == marked) {
                    field(figure, i);
                }
            }
        }
    }

    private void variable(Figure figure) {
        Area box = figure.box();
        if (figure.node.is(Graph.Mark.CHANGED)) {
            Area mark = new Area(box.left(), box.top() - 1.5, box.right(), box.bottom() + 1.5);
            rectangle(mark, "rx", 3, "fill", Palette.HIGHLIGHT, "stroke", Palette.LINE, "stroke-width", 1);
        }
        double left = box.left() + (box.width() - Figure.widthOf(figure.variableText(), Figure.COLUMN)) / 2;
        text(
                figure.variableText(),
                left,
                figure.middle() + 4,
                "font-style",
                "italic",
                "fill",
                ink(figure),
                "text-decoration",
                Palette.isOutOfUse(figure.node) ? "line-through" : "");
    }

    /** Empty for the colour that the whole picture has. */
    private static String ink(Figure figure) {
        String ink = Palette.ink(figure.node);
        return ink.equals(Palette.LINE) ? "" : ink;
    }

    private void field(Figure figure, int index) {
        Graph.Node node = figure.node;
        Graph.Field field = node.fields().get(index);
        Area area = figure.field(index);
        rectangle(
                area,
                "rx",
                node.shape() == Graph.Shape.REGION ? 10 : "",
                "fill",
                field.marked() ? Palette.HIGHLIGHT : Palette.fill(node),
                "stroke",
                Palette.outline(node),
                "stroke-width",
                node.is(Graph.Mark.CULPRIT) || field.marked() ? 2.5 : "",
                "stroke-dasharray",
                node.is(Graph.Mark.ADDED) ? "5 3" : "");
        if (figure.hasDot(index)) {
            element(
                    "circle",
                    "cx",
                    figure.dot(index).x(),
                    "cy",
                    figure.dot(index).y(),
                    "r",
                    3);
        }
        if (figure.isSlash(index)) {
            String slash = "M" + number(area.left()) + " " + number(area.bottom()) + "L" + number(area.right()) + " "
                    + number(area.top());
            element("path", "d", slash, "stroke", Palette.outline(node), "stroke-width", 1);
        } else if (!field.isPointer()) {
            String text = Labels.of(field, true);
            text(text, figure.textCentre(index), figure.middle() + 5, "text-anchor", "middle", "fill", ink(figure));
        }
    }

    private void wire(Wire wire, boolean supposed) {
        List<Point> points = wire.points();
        if (wire.isRelation()) {
            line(coordinates(points), Palette.RELATION, "4 3");
        } else {
            Point tip = points.get(points.size() - 1);
            Point before = points.get(points.size() - 2);
            double angle = Math.atan2(tip.y() - before.y(), tip.x() - before.x());
            String shaft = coordinates(points.subList(0, points.size() - 1)) + " " + behind(tip, angle, HEAD - 3);
            line(shaft, Palette.LINE, supposed ? "5 3" : "");
            String barbs = behind(tip, angle + 0.38, HEAD) + " " + behind(tip, angle - 0.38, HEAD);
            element("polygon", "points", behind(tip, angle, 0) + " " + barbs);
        }
        Area place = wire.labelArea();
        if (place != null) {
            small(wire.label(), place, wire.isRelation() ? Palette.RELATION : "");
        }
    }

    private void line(String points, String colour, String dashes) {
        element("polyline", "points", points, "fill", "none", "stroke", colour, "stroke-dasharray", dashes);
    }

    private static String behind(Point tip, double angle, double length) {
        return number(tip.x() - length * Math.cos(angle)) + "," + number(tip.y() - length * Math.sin(angle));
    }

    private static String coordinates(List<Point> points) {
        return points.stream()
                .map(point -> number(point.x()) + "," + number(point.y()))
                .collect(Collectors.joining(" "));
    }

    private void rectangle(Area area, Object... attributes) {
        String start = "rect x=\"" + number(area.left()) + "\" y=\"" + number(area.top()) + "\" width=\""
                + number(area.width()) + "\" height=\"" + number(area.bottom() - area.top()) + "\"";
        element(start, attributes);
    }

    private void element(String name, Object... attributes) {
        open(name, attributes).append("/>\n");
    }

    private void small(String text, Area place, String colour) {
        text(text, place.left(), place.bottom() - 2.5, "font-size", 12, "fill", colour);
    }

    private void text(String text, double x, double y, Object... attributes) {
        if (!text.isEmpty()) {
            open("text x=\"" + number(x) + "\" y=\"" + number(y) + "\"", attributes)
                    .append('>')
                    .append(Markup.escaped(text))
                    .append("</text>\n");
        }
    }

    /** Names and values in turn. An empty value leaves its attribute out. */
    private StringBuilder open(String name, Object... attributes) {
        svg.append('<').append(name);
        for (int i = 0; i + 1 < attributes.length; i += 2) {
            String value = attributes[i + 1] instanceof Number number
                    ? number(number.doubleValue())
                    : attributes[i + 1].toString();
            svg.append(value.isEmpty() ? "" : " " + attributes[i] + "=\"" + value + "\"");
        }
        return svg;
    }

    /** To a tenth of a pixel. */
    private static String number(double value) {
        long tenths = Math.round(Math.abs(value) * 10);
        return (value < 0 && tenths > 0 ? "-" : "") + tenths / 10 + (tenths % 10 == 0 ? "" : "." + tenths % 10);
    }
}
