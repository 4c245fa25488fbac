package sepl.render;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sepl.document.Glyph.Role;
import sepl.document.Graph;
import sepl.document.Notation;
import sepl.document.Prose;

/** Draws a graph with boxes and arrows of characters: a row for each list, and each branch on a row below. */
final class TextPicture {
    private static final int GAP = 4;
    private static final int MOST_WIRES = 70;
    private static final int MOST_LANES = 8;

    /** Nodes that stand side by side. */
    private record Row(List<Integer> nodes, List<Integer> variables) {}

    private final Graph graph;
    private final TextStyle style;
    private final Ink ink;
    private final Skeleton skeleton;
    private final List<TextBox> boxes;
    private final List<Row> rows = new ArrayList<>();
    private final Set<Graph.Edge> straight = new HashSet<>();
    private final int margin;

    private TextPicture(Graph graph, TextStyle style) {
        this.graph = graph;
        this.style = style;
        this.ink = new Ink(style);
        this.skeleton = new Skeleton(graph);
        this.boxes = IntStream.range(0, graph.nodes().size())
                .mapToObj(node -> new TextBox(graph.nodes().get(node), skeleton.outgoing(node), style.unicode()))
                .toList();
        this.margin = pointers()
                        .map(node -> Characters.width(caption(node)) + 1)
                        .max()
                        .orElse(0)
                + GAP;
    }

    static List<String> lines(Graph graph, TextStyle style) {
        return new TextPicture(graph, style).lines();
    }

    private IntStream variables() {
        return IntStream.range(0, graph.nodes().size()).filter(skeleton::isVariable);
    }

    private IntStream pointers() {
        return variables().filter(node -> !skeleton.outgoing(node).isEmpty());
    }

    private String caption(int node) {
        Graph.Node own = graph.nodes().get(node);
        boolean either = skeleton.isVariable(node) && own.fields().get(0).isEither();
        return Labels.caption(own) + (either ? " = " + Labels.of(own.fields().get(0), style.unicode()) : "");
    }

    private List<String> lines() {
        List<Prose> scalars = variables()
                .filter(node -> skeleton.outgoing(node).isEmpty())
                .mapToObj(node -> scalar(graph.nodes().get(node)))
                .toList();
        List<String> lines = new ArrayList<>(
                scalars.isEmpty() ? List.of() : ink.wrapped(Prose.join(scalars, ", "), style.width(), ""));
        skeleton.roots.forEach(root -> place(root, margin));
        List<String> drawn = graph.edges().size() - straight.size() <= MOST_WIRES ? drawn() : null;
        lines.addAll(drawn == null ? listed() : drawn);
        String dashes = style.unicode() ? "╌╌" : "- -";
        graph.relations()
                .forEach(relation -> lines.add(String.join(
                        " ",
                        related(relation.from()),
                        dashes,
                        Characters.inert(relation.label()),
                        dashes,
                        related(relation.to()))));
        if (!graph.title().isEmpty()) {
            lines.add(0, ink.paint(Ink.Colour.STRONG, Characters.inert(graph.title())));
        }
        graph.legend().forEach(key -> lines.add(ink.owned(key.owner(), Labels.of(key, style.unicode()))));
        return lines;
    }

    /** A node by the first word of its name. One without a name goes by what points to it. */
    private String related(int node) {
        String name = graph.nodes().get(node).name().split("[: ]", 2)[0];
        for (Graph.Edge edge : graph.edges()) {
            if (name.isEmpty() && edge.to() == node && edge.from() != node) {
                name = related(edge.from()) + (skeleton.isVariable(edge.from()) ? "" : "." + (edge.field() + 1));
            }
        }
        return Characters.inert(name);
    }

    private Prose scalar(Graph.Node node) {
        String text = node.name() + " = " + Labels.of(node.fields().get(0), style.unicode())
                + node.caption().substring(node.name().length());
        return Prose.of(Notation.word(Role.VARIABLE, text));
    }

    /** A line that does not fit goes on in the next row. */
    private void place(int first, int left) {
        Row row = new Row(new ArrayList<>(), new ArrayList<>());
        rows.add(row);
        int x = left + boxes.get(first).footprint() + 2 > style.width() ? margin : left;
        int next = first;
        for (Graph.Edge arrival = null;
                next >= 0 && (arrival == null || x + boxes.get(next).footprint() + 2 <= style.width()); ) {
            if (arrival != null && skeleton.leavesLast(arrival)) {
                straight.add(arrival);
            }
            boxes.get(next).x = x;
            x += boxes.get(next).footprint() + GAP;
            row.nodes.add(next);
            arrival = skeleton.children(next).isEmpty()
                    ? null
                    : skeleton.children(next).get(0);
            next = arrival == null ? -1 : arrival.to();
        }
        if (next >= 0) {
            place(next, margin);
        }
        for (int i = row.nodes.size() - 1; i >= 0; i--) {
            TextBox parent = boxes.get(row.nodes.get(i));
            skeleton.children(row.nodes.get(i)).stream()
                    .skip(1)
                    .forEach(edge -> place(edge.to(), parent.x + parent.footprint() + GAP));
        }
        pointers()
                .filter(node ->
                        row.nodes.contains(skeleton.outgoing(node).get(0).to()))
                .forEach(row.variables::add);
    }

    /** Null if some arrow finds no way. */
    private @Nullable List<String> drawn() {
        int height = 1;
        for (Row row : rows) {
            height = placeVariables(row, height);
            int top = height + 1;
            row.nodes.forEach(node -> boxes.get(node).y = top);
            long wires = row.nodes.stream()
                    .flatMap(node -> skeleton.outgoing(node).stream())
                    .filter(edge -> !straight.contains(edge))
                    .count();
            height = top + 5 + (int) Math.min(wires, MOST_LANES);
        }
        int width =
                boxes.stream().mapToInt(box -> box.x + box.footprint()).max().orElse(0) + MOST_LANES;
        Canvas canvas = new Canvas(Math.max(width, margin + 1), height, style.unicode());
        List<Graph.Edge> edges = new ArrayList<>(graph.edges());
        for (int node = 0; node < boxes.size(); node++) {
            drawNode(node, canvas);
        }
        edges.forEach(edge -> canvas.reserve(exit(edge)));
        edges.sort(Comparator.comparing((Graph.Edge edge) -> !straight.contains(edge))
                .thenComparing(edge -> Math.abs(exit(edge).y() - boxes.get(edge.to()).y - 1)));
        boolean routed = edges.stream().allMatch(edge -> connect(edge, canvas));
        return routed ? canvas.lines() : null;
    }

    /** An arrow of the spanning forest arrives from the left if it can. */
    private boolean connect(Graph.Edge edge, Canvas canvas) {
        List<Canvas.Heading> entries = boxes.get(edge.to()).entries();
        return (skeleton.children(edge.from()).contains(edge)
                        && canvas.connect(exit(edge), entries.subList(0, 1), edge.to()))
                || canvas.connect(exit(edge), entries, edge.to());
    }

    /** One variable of the row's first node stands level with it. The others get a line each above, farthest first. */
    private int placeVariables(Row row, int top) {
        List<Integer> above = new ArrayList<>(row.variables);
        above.sort(Comparator.comparing(
                node -> -boxes.get(skeleton.outgoing(node).get(0).to()).x));
        List<Integer> beside = new ArrayList<>();
        while (beside.size() < 2
                && !above.isEmpty()
                && skeleton.outgoing(above.get(above.size() - 1)).get(0).to() == row.nodes.get(0)) {
            beside.add(0, above.remove(above.size() - 1));
        }
        for (int i = 0; i < above.size(); i++) {
            boxes.get(above.get(i)).y = top + i;
        }
        for (int i = 0; i < beside.size(); i++) {
            boxes.get(beside.get(i)).y = top + above.size() + 2 + i;
        }
        return top + above.size();
    }

    private void drawNode(int index, Canvas canvas) {
        Graph.Node node = graph.nodes().get(index);
        UnaryOperator<String> paint = text -> node.is(Graph.Mark.CULPRIT)
                ? ink.paint(Ink.Colour.BAD, text)
                : node.is(Graph.Mark.CHANGED) || node.is(Graph.Mark.NEW)
                        ? ink.paint(Ink.Colour.STRONG, text)
                        : Palette.isOutOfUse(node) ? ink.paint(Ink.Colour.FAINT, text) : ink.owned(node.owner(), text);
        List<Graph.Edge> edges = skeleton.outgoing(index);
        if (!skeleton.isVariable(index)) {
            List<Integer> below = edges.stream()
                    .filter(edge -> !leavesRight(edge))
                    .map(Graph.Edge::field)
                    .toList();
            boxes.get(index).draw(canvas, below, edges.stream().anyMatch(this::leavesRight), paint);
        } else if (!edges.isEmpty()) {
            canvas.write(0, boxes.get(index).y, caption(index) + " ", paint);
        }
    }

    private boolean leavesRight(Graph.Edge edge) {
        return straight.contains(edge);
    }

    private Canvas.Heading exit(Graph.Edge edge) {
        return skeleton.isVariable(edge.from())
                ? new Canvas.Heading(Characters.width(caption(edge.from())) + 1, boxes.get(edge.from()).y, Canvas.EAST)
                : boxes.get(edge.from()).exit(edge.field(), rank(edge), leavesRight(edge));
    }

    /** How many wires leave the same field downwards before this one. */
    private int rank(Graph.Edge edge) {
        return graph.edges().stream()
                .filter(other -> other.from() == edge.from() && other.field() == edge.field() && !leavesRight(other))
                .toList()
                .indexOf(edge);
    }

    /** A heap with too many arrows to follow gets a line for each node, with its arrows by name. */
    private List<String> listed() {
        List<String> lines = new ArrayList<>();
        String arrow = style.unicode() ? "→ " : "-> ";
        for (int index = 0; index < boxes.size(); index++) {
            Graph.Node node = graph.nodes().get(index);
            List<String> fields = new ArrayList<>(node.fields().stream()
                    .map(field -> Labels.of(field, style.unicode()))
                    .toList());
            for (Graph.Edge edge : skeleton.outgoing(index)) {
                fields.set(
                        edge.field(),
                        (fields.get(edge.field()) + " " + (node.frames() > 1 ? Labels.of(edge) : "") + arrow
                                        + name(edge.to()))
                                .strip());
            }
            if (!skeleton.isVariable(index)) {
                lines.add(ink.owned(
                        node.owner(),
                        (node.name().isEmpty() ? name(index) : "")
                                + caption(index)
                                + (fields.isEmpty() ? "" : " [ " + String.join(" | ", fields) + " ]")));
            } else if (!skeleton.outgoing(index).isEmpty()) {
                lines.add(Labels.caption(node) + " " + fields.get(0));
            }
        }
        return lines;
    }

    private String name(int index) {
        Graph.Node node = graph.nodes().get(index);
        String name = node.frames() > 1 ? related(index) : node.name();
        return name.isEmpty() ? "#" + index : name;
    }
}
