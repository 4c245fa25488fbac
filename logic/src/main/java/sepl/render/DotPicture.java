package sepl.render;

import java.util.ArrayList;
import java.util.List;
import sepl.document.Graph;

/** Writes a graph as Graphviz source. */
final class DotPicture {
    private DotPicture() {}

    static String source(Graph graph) {
        Skeleton skeleton = new Skeleton(graph);
        boolean down = skeleton.branches();
        StringBuilder dot = new StringBuilder("digraph heap {\n");
        dot.append("  graph [rankdir=")
                .append(down ? "TB" : "LR")
                .append(", ordering=out, bgcolor=white, fontname=monospace");
        if (!graph.legend().isEmpty() || !graph.title().isEmpty()) {
            dot.append(", labeljust=l, label=<");
            dot.append(
                    graph.title().isEmpty()
                            ? ""
                            : "<b>" + text(Characters.inert(graph.title())) + "</b><br align=\"left\"/>");
            graph.legend()
                    .forEach(key -> dot.append(text(Labels.of(key, false))).append("<br align=\"left\"/>"));
            dot.append('>');
        }
        dot.append("];\n  node [shape=plain, fontname=monospace];\n  edge [arrowsize=0.7];\n");
        for (int i = 0; i < graph.nodes().size(); i++) {
            dot.append("  n")
                    .append(i)
                    .append(" [")
                    .append(attributes(graph.nodes().get(i)))
                    .append(fontColour(graph.nodes().get(i)))
                    .append("];\n");
        }
        for (Graph.Edge edge : graph.edges()) {

            boolean fromCell = graph.nodes().get(edge.from()).shape() == Graph.Shape.CELL;
            dot.append("  n")
                    .append(edge.from())
                    .append(fromCell ? ":f" + edge.field() : "")
                    .append(" -> n")
                    .append(edge.to());
            Graph.Node target = graph.nodes().get(edge.to());
            if (!down && target.shape() == Graph.Shape.CELL && target.frames() == 1) {
                dot.append(":f0");
            }
            dot.append(attributes(edge, skeleton)).append(";\n");
        }
        for (Graph.Relation relation : graph.relations()) {
            dot.append("  n" + relation.from() + " -> n" + relation.to())
                    .append(" [style=dashed, dir=none, constraint=false, fontname=monospace, fontsize=11, label=<")
                    .append(text(Characters.inert(relation.label())))
                    .append(">];\n");
        }
        return dot.append("}\n").toString();
    }

    private static String attributes(Graph.Edge edge, Skeleton skeleton) {
        List<String> attributes = new ArrayList<>();
        if (skeleton.isBackwards(edge)) {
            attributes.add("constraint=false");
        } else if (skeleton.isSpine(edge) && !skeleton.branches()) {
            attributes.add("weight=10");
        }
        if (!edge.label().isEmpty()) {
            attributes.add("fontname=monospace, fontsize=11, label=<" + text(Labels.of(edge)) + ">");
        }
        return attributes.isEmpty() ? "" : " [" + String.join(", ", attributes) + "]";
    }

    private static String fontColour(Graph.Node node) {
        return Palette.ink(node).equals(Palette.LINE) ? "" : ", fontcolor=\"" + Palette.ink(node) + "\"";
    }

    /** Graphviz reads a backslash as an escape even in a label with markup. */
    private static String text(String text) {
        return Markup.escaped(text).replace("\\", "\\\\").replace("]", "&#93;");
    }

    private static String attributes(Graph.Node node) {
        String caption = text(Labels.caption(node));
        return switch (node.shape()) {
            case VARIABLE ->
                "label=<" + caption
                        + (node.fields().get(0).isPointer()
                                ? ""
                                : " = " + text(Labels.of(node.fields().get(0), false))) + ">";
            case DANGLING ->
                "shape=box, style=dotted, color=\"" + Palette.outline(node) + "\", label=<" + caption + ">";
            case REGION ->
                "shape=box, style=\"rounded,filled\", fillcolor=\"" + Palette.fill(node) + "\", label=<"
                        + text(Labels.of(node.fields().get(0), false)) + ">";
            case CELL ->
                (node.frames() > 1 ? "shape=box, margin=0.04, peripheries=" + node.frames() + ", " : "") + "label=<"
                        + table(node, caption) + ">";
        };
    }

    private static String table(Graph.Node node, String caption) {
        StringBuilder table =
                new StringBuilder("<table border=\"0\" cellborder=\"1\" cellspacing=\"0\" cellpadding=\"4\">");
        table.append("<tr><td border=\"0\" align=\"left\" colspan=\"")
                .append(node.fields().size())
                .append("\">")
                .append(caption)
                .append("</td></tr><tr>");
        for (int i = 0; i < node.fields().size(); i++) {
            Graph.Field field = node.fields().get(i);
            table.append("<td port=\"f").append(i).append("\" color=\"").append(Palette.outline(node));
            table.append("\" bgcolor=\"")
                    .append(field.marked() ? Palette.HIGHLIGHT : Palette.fill(node))
                    .append('"');
            table.append(node.is(Graph.Mark.ADDED) ? " style=\"dashed\"" : "")
                    .append(node.is(Graph.Mark.CULPRIT) || field.marked() ? " border=\"2\">" : ">");
            table.append(field.isPointer() ? "&#8226;" : text(Labels.of(field, false)))
                    .append(field.isEither() ? " &#8226;" : "")
                    .append("</td>");
        }
        return table.append("</tr></table>").toString();
    }
}
