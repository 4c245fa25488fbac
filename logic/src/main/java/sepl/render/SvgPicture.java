package sepl.render;

import java.math.BigDecimal;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Collectors;
import sepl.budget.Budget;
import sepl.document.Graph;

/**
 * Writes graphs as SVG. A picture lies on its own white card, so it reads the same on a light and a dark page. It has
 * no ids, styles or scripts, so any number can share a page.
 */
final class SvgPicture {
    private static final double KEY = 20;
    private static final int WAIT_MILLIS = 20;

    private final StringBuilder svg = new StringBuilder();
    private double width = 40;
    private double height;

    private SvgPicture() {}

    /** The graphs one below another. */
    static String source(List<Graph> graphs, Budget budget) {
        SvgPicture picture = new SvgPicture();
        for (Graph graph : graphs) {
            picture.add(graph, layOut(graph, budget));
        }
        String size = "width=\"" + number(picture.width) + "\" height=\"" + number(picture.height) + "\"";
        return "<svg xmlns=\"http://www.w3.org/2000/svg\" " + size + " viewBox=\"0 0 " + number(picture.width) + " "
                + number(picture.height)
                + "\" role=\"img\" aria-label=\"a picture of a heap\" font-family=\"DejaVu Sans Mono, Menlo, Consolas, monospace\" font-size=\"14\">\n"
                + "<rect " + size + " rx=\"6\" fill=\"" + Palette.PAPER + "\"/>\n" + picture.svg + "</svg>\n";
    }

    /** ELK cannot be stopped inside a phase, so it runs on a thread that can be left behind. */
    private static ElkLayout.Placed layOut(Graph graph, Budget budget) {
        AtomicBoolean abandoned = new AtomicBoolean();
        FutureTask<ElkLayout.Placed> task = new FutureTask<>(() -> ElkLayout.of(graph, abandoned::get));
        Thread thread = new Thread(null, task, "layout", 64L << 20);
        thread.setDaemon(true);
        thread.start();
        try {
            while (!task.isDone()) {
                budget.check();
                thread.join(WAIT_MILLIS);
            }
            return task.get();
        } catch (InterruptedException | ExecutionException e) {
            throw new IllegalStateException("the layout failed", e);
        } finally {
            abandoned.set(true);
        }
    }

    private void add(Graph graph, ElkLayout.Placed placed) {
        if (height > 0) {
            element("path", "d", "M10 " + number(height) + "h60", "stroke", Palette.FAINT);
        }
        if (!graph.title().isEmpty()) {
            text(Characters.inert(graph.title()), 10, height + KEY, "font-weight", "bold", "fill", Palette.LINE);
            width = Math.max(width, 20 + Figure.widthOf(graph.title(), Figure.COLUMN));
            height += KEY + 2;
        }
        svg.append("<g transform=\"translate(0 ").append(number(height)).append(")\">\n");
        placed.figures().forEach(this::figure);
        for (ElkLayout.Route route : placed.routes()) {
            arrow(route.points(), graph.nodes().get(route.edge().from()).is(Graph.Mark.ADDED));
            text(Labels.of(route.edge()), route.label().x(), route.label().y(), "font-size", 11, "fill", Palette.LINE);
        }
        placed.relations().forEach(this::relation);
        double y = Math.max(placed.height(), 6);
        for (Graph.Key key : graph.legend()) {
            String line = Labels.of(key, true);
            double indent = key.owner() == Graph.NO_OWNER ? 10 : 30;
            if (key.owner() != Graph.NO_OWNER) {
                element(
                        "rect",
                        "x",
                        10,
                        "y",
                        y + 2,
                        "width",
                        14,
                        "height",
                        14,
                        "fill",
                        Palette.tint(key.owner()),
                        "stroke",
                        Palette.LINE);
            }
            text(line, indent, y + 14, "fill", Palette.LINE);
            width = Math.max(width, indent + 10 + Figure.widthOf(line, Figure.COLUMN));
            y += KEY;
        }
        svg.append("</g>\n");
        width = Math.max(width, placed.width());
        height += y + (graph.legend().isEmpty() ? 0 : 8);
    }

    private void relation(ElkLayout.Route route) {
        element(
                "polyline",
                "points",
                coordinates(route.points()),
                "fill",
                "none",
                "stroke",
                Palette.RELATION,
                "stroke-width",
                1.2,
                "stroke-dasharray",
                "4 3");
        text(Labels.of(route.edge()), route.label().x(), route.label().y(), "font-size", 12, "fill", Palette.RELATION);
    }

    /** The further lines round a summary node. */
    private void rings(Figure figure) {
        for (int ring = 1; ring < figure.node.frames(); ring++) {
            double gap = ring * Figure.RING;
            element(
                    "rect",
                    "x",
                    figure.x + figure.left() - gap,
                    "y",
                    figure.y + figure.top() - gap,
                    "width",
                    figure.boxWidth() + 2 * gap,
                    "height",
                    Figure.BOX + 2 * gap,
                    "fill",
                    "none",
                    "stroke",
                    Palette.outline(figure.node),
                    "stroke-width",
                    1.2);
        }
    }

    private void figure(Figure figure) {
        Graph.Node node = figure.node;
        double left = figure.x + figure.left();
        double top = figure.y + figure.top();
        if (figure.isVariable()) {
            variable(node, figure.x, figure.y + figure.middle());
            return;
        }
        double side = left - figure.rim();
        for (int i = 0; i < figure.tags.size(); i++) {
            Graph.Node tag = figure.tags.get(i);
            double y = top + Figure.BOX / 2 + (figure.tags.size() > 1 ? 18 * i - 8 : 0);
            variable(tag, side - Figure.ARROW - Figure.widthOf(Figure.variableText(tag), Figure.COLUMN) - 8, y);
            arrow(
                    List.of(
                            new ElkLayout.Point(side - Figure.ARROW, y),
                            new ElkLayout.Point(side, Math.min(y, top + Figure.BOX - 2))),
                    false);
        }
        String outline = Palette.outline(node);
        text(
                Labels.caption(node),
                figure.x + figure.captionLeft(),
                figure.captionBeside ? top + 18 : top - figure.rim() - 4,
                "font-size",
                11,
                "fill",
                node.is(Graph.Mark.CULPRIT) ? outline : Palette.FAINT);
        if (node.shape() == Graph.Shape.DANGLING) {
            element(
                    "path",
                    "d",
                    "M" + number(left + 4) + " " + number(top + 7) + "l14 14m0 -14l-14 14",
                    "stroke",
                    outline,
                    "stroke-width",
                    2.5);
        }
        rings(figure);
        for (int i = 0; i < node.fields().size(); i++) {
            field(figure, i);
        }
    }

    private void variable(Graph.Node node, double x, double y) {
        String text = Figure.variableText(node);
        if (node.is(Graph.Mark.CHANGED)) {
            element(
                    "rect",
                    "x",
                    x,
                    "y",
                    y - 10,
                    "width",
                    Figure.widthOf(text, Figure.COLUMN) + 6,
                    "height",
                    20,
                    "rx",
                    3,
                    "fill",
                    Palette.HIGHLIGHT,
                    "stroke",
                    Palette.LINE);
        }
        text(text, x + 3, y + 5, "font-style", "italic", "fill", Palette.ink(node));
    }

    private void field(Figure figure, int index) {
        Graph.Node node = figure.node;
        Graph.Field field = node.fields().get(index);
        double centre = figure.x + figure.textCentre(index);
        double middle = figure.y + figure.middle();
        element(
                "rect",
                "x",
                figure.x + figure.fieldLeft(index),
                "y",
                figure.y + figure.top(),
                "width",
                figure.fieldWidth(index),
                "height",
                Figure.BOX,
                "rx",
                node.shape() == Graph.Shape.REGION ? 14 : 0,
                "fill",
                field.marked() ? Palette.HIGHLIGHT : Palette.fill(node),
                "stroke",
                Palette.outline(node),
                "stroke-width",
                node.is(Graph.Mark.CULPRIT) || field.marked() ? 2.5 : 1.2,
                "stroke-dasharray",
                node.is(Graph.Mark.ADDED) ? "5 3" : "");
        if (field.leads()) {
            element("circle", "cx", figure.x + figure.pointerCentre(index), "cy", middle, "r", 3, "fill", Palette.LINE);
        }
        if (!field.isPointer()) {
            text(Labels.of(field, true), centre, middle + 5, "text-anchor", "middle", "fill", Palette.ink(node));
        }
    }

    private void arrow(List<ElkLayout.Point> points, boolean dashed) {
        ElkLayout.Point tip = points.get(points.size() - 1);
        int last = points.size() - 2;
        while (last > 0
                && Math.hypot(points.get(last).x() - tip.x(), points.get(last).y() - tip.y()) < 1) {
            last--;
        }
        double angle = Math.atan2(
                tip.y() - points.get(last).y(), tip.x() - points.get(last).x());
        element(
                "polyline",
                "points",
                coordinates(points.subList(0, last + 1)) + " " + behind(tip, angle, 6),
                "fill",
                "none",
                "stroke",
                Palette.LINE,
                "stroke-width",
                1.2,
                "stroke-linejoin",
                "round",
                "stroke-dasharray",
                dashed ? "5 3" : "");
        element(
                "polygon",
                "points",
                behind(tip, angle, 0) + " " + behind(tip, angle + 0.4, 9) + " " + behind(tip, angle - 0.4, 9),
                "fill",
                Palette.LINE);
    }

    private static String behind(ElkLayout.Point tip, double angle, double length) {
        return number(tip.x() - length * Math.cos(angle)) + "," + number(tip.y() - length * Math.sin(angle));
    }

    private static String coordinates(List<ElkLayout.Point> points) {
        return points.stream()
                .map(point -> number(point.x()) + "," + number(point.y()))
                .collect(Collectors.joining(" "));
    }

    private void element(String name, Object... attributes) {
        open(name, attributes).append("/>\n");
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

    private static String number(double value) {
        return BigDecimal.valueOf(Math.round(value * 10), 1)
                .stripTrailingZeros()
                .toPlainString();
    }
}
