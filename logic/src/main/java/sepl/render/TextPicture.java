package sepl.render;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.document.Glyph.Role;
import sepl.document.Graph;
import sepl.document.Notation;
import sepl.document.Prose;
import sepl.render.Arrangement.Density;
import sepl.render.Arrangement.Extent;
import sepl.render.Arrangement.Room;
import sepl.render.Arrangement.Seat;

/** Draws a graph with boxes and arrows of characters, in the rows of an {@link Arrangement}. */
final class TextPicture implements Arrangement.Sizes {
    private static final int GAP = 4;
    private static final int MOST_WIRES = 70;
    private static final int MOST_LANES = 8;
    private static final int MOST_SQUARES = 400_000;

    /** So many variables can stand level with a box. */
    private static final int MOST_BESIDE = 2;

    private final Graph graph;
    private final TextStyle style;
    private final Budget budget;
    private final Ink ink;
    private final Skeleton skeleton;
    private final List<TextBox> boxes = new ArrayList<>();

    /** The variables that point to each node. */
    private final Map<Integer, List<Integer>> holders = new HashMap<>();

    private final Density density;
    private final Arrangement arrangement;

    private TextPicture(Graph graph, Skeleton skeleton, TextStyle style, Density density, Budget budget) {
        this.graph = graph;
        this.style = style;
        this.budget = budget;
        this.ink = new Ink(style);
        this.skeleton = skeleton;
        this.density = density;
        for (int node = 0; node < skeleton.size(); node++) {
            budget.check();
            boxes.add(new TextBox(
                    graph.nodes().get(node), skeleton.outgoing(node), style.unicode(), density != Density.PLAIN));
        }
        pointers()
                .forEach(variable -> holders.computeIfAbsent(target(variable), node -> new ArrayList<>())
                        .add(variable));
        int margin = labelWidth(pointers().boxed().toList()) + GAP;
        int apart = density == Density.PLAIN ? 2 : 1;
        int end = style.width() - 2;
        this.arrangement = new Arrangement(skeleton, this, new Room(margin, end, end, apart, density, false));
    }

    static List<String> lines(Graph graph, TextStyle style, Budget budget) {
        Skeleton skeleton = new Skeleton(graph);
        TextPicture picture = new TextPicture(graph, skeleton, style, Density.PLAIN, budget);
        for (Density density : List.of(Density.NARROW, Density.STAGGERED)) {
            if (picture.arrangement.cuts() && skeleton.hasTree()) {
                picture = new TextPicture(graph, skeleton, style, density, budget);
            }
        }
        return picture.lines();
    }

    @Override
    public Extent extent(int node, Seat seat) {
        List<Integer> tags = tags(node, seat);
        int before = tags.isEmpty() ? 0 : labelWidth(tags) + GAP;
        return new Extent(
                before, boxes.get(node).footprint(), 0, boxes.get(node).entry());
    }

    @Override
    public int exit(Graph.Edge edge) {
        return boxes.get(edge.from()).exit(edge.field());
    }

    @Override
    public int length(Graph.Edge edge) {
        return GAP;
    }

    /** The variables that stand right beside a node of a tree. All others start at the left margin. */
    private List<Integer> tags(int node, Seat seat) {
        List<Integer> all = holders.getOrDefault(node, List.of());
        if (all.isEmpty() || !isInTree(node, seat)) {
            return List.of();
        }
        return all.subList(0, Math.min(MOST_BESIDE, all.size()));
    }

    private boolean isInTree(int node, Seat seat) {
        return seat.isChild() || (seat == Seat.FIRST && skeleton.startsTree(node));
    }

    private int labelWidth(List<Integer> variables) {
        return variables.stream()
                .mapToInt(node -> Characters.width(caption(node)) + 1)
                .max()
                .orElse(0);
    }

    private int target(int variable) {
        return skeleton.outgoing(variable).get(0).to();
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
        long wires = graph.edges().stream()
                .filter(edge -> !leavesRight(edge) && !arrangement.isBranch(edge))
                .count();
        List<String> drawn = wires <= MOST_WIRES ? drawn() : null;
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
        List<Graph.Key> legend = new ArrayList<>(graph.legend());
        if (drawn != null && density != Density.PLAIN) {
            legend.addAll(Labels.slashes(graph));
        }
        for (Graph.Key key : legend) {
            Labels.wrapped(Labels.of(key, style.unicode()), Math.max(2, style.width()))
                    .forEach(line -> lines.add(ink.owned(key.owner(), line)));
        }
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

    /** Null if some arrow finds no way. */
    private @Nullable List<String> drawn() {
        int height = 1;
        for (List<Integer> row : arrangement.rows) {
            row.forEach(node -> boxes.get(node).x = arrangement.x(node));
            int top = placeVariables(row, height) + 1;
            row.forEach(node -> boxes.get(node).y = top);
            long wires = row.stream()
                    .flatMap(node -> skeleton.outgoing(node).stream())
                    .filter(edge -> !leavesRight(edge))
                    .count();
            height = top + 5 + (int) Math.min(wires, MOST_LANES);
        }
        int used = Math.max(arrangement.width(), labelWidth(pointers().boxed().toList()) + GAP);
        int width = Math.max(used + 2, Math.min(style.width(), used + MOST_LANES));
        if ((long) width * height > MOST_SQUARES) {
            return null;
        }
        Canvas canvas = new Canvas(width, height, style.unicode(), budget);
        List<Graph.Edge> edges = new ArrayList<>(new LinkedHashSet<>(graph.edges()));
        for (int node = 0; node < boxes.size(); node++) {
            drawNode(node, canvas);
        }
        edges.forEach(edge -> canvas.reserve(start(edge)));
        edges.sort(Comparator.comparing((Graph.Edge edge) -> !leavesRight(edge) && !arrangement.isBranch(edge))
                .thenComparing(edge -> Math.abs(start(edge).y() - boxes.get(edge.to()).y - 1)));
        boolean routed = edges.stream().allMatch(edge -> connect(edge, canvas));
        return routed ? canvas.lines() : null;
    }

    /** An arrow of the spanning forest reaches a tree's node from above, and a list's from the left, if it can. */
    private boolean connect(Graph.Edge edge, Canvas canvas) {
        TextBox box = boxes.get(edge.to());
        List<Canvas.Heading> entries = box.entries();
        if (skeleton.isInForest(edge)) {
            boolean fromAbove = isInTree(edge.to(), arrangement.seat(edge.to()));
            if (canvas.connect(start(edge), List.of(fromAbove ? box.top() : entries.get(0)), edge.to())) {
                return true;
            }
        }
        return canvas.connect(start(edge), entries, edge.to());
    }

    /**
     * Tags stand level with their nodes, and so do two variables of a list's first node. The others get a line each
     * above, farthest first. Gives the line after those.
     */
    private int placeVariables(List<Integer> row, int top) {
        List<Integer> above = new ArrayList<>();
        List<List<Integer>> level = new ArrayList<>();
        for (int node : row) {
            List<Integer> all = holders.getOrDefault(node, List.of());
            List<Integer> beside = tags(node, arrangement.seat(node));
            for (int tag : beside) {
                boxes.get(tag).x = boxes.get(node).x - labelWidth(beside) - GAP;
            }
            if (beside.isEmpty() && node == row.get(0)) {
                beside = all.subList(Math.max(0, all.size() - MOST_BESIDE), all.size());
            }
            level.add(beside);
            above.addAll(all);
            above.removeAll(beside);
        }
        above.sort(Comparator.comparing(node -> -boxes.get(target(node)).x));
        for (int i = 0; i < above.size(); i++) {
            boxes.get(above.get(i)).y = top + i;
        }
        for (List<Integer> beside : level) {
            for (int i = 0; i < beside.size(); i++) {
                boxes.get(beside.get(i)).y = top + above.size() + 2 + i;
            }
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
            canvas.write(boxes.get(index).x, boxes.get(index).y, caption(index) + " ", paint);
        }
    }

    private boolean leavesRight(Graph.Edge edge) {
        return arrangement.isLink(edge) && skeleton.leavesLast(edge);
    }

    private Canvas.Heading start(Graph.Edge edge) {
        TextBox box = boxes.get(edge.from());
        return skeleton.isVariable(edge.from())
                ? new Canvas.Heading(box.x + Characters.width(caption(edge.from())) + 1, box.y, Canvas.EAST)
                : box.exit(edge.field(), rank(edge), leavesRight(edge));
    }

    /** How many wires leave the same field downwards before this one. */
    private int rank(Graph.Edge edge) {
        List<Graph.Edge> lastFirst = skeleton.outgoing(edge.from()).stream()
                .filter(other -> other.field() == edge.field() && !leavesRight(other))
                .toList();
        return lastFirst.size() - 1 - lastFirst.indexOf(edge);
    }

    /** A heap with too many arrows to follow gets a line for each node, with its arrows by name. */
    private List<String> listed() {
        List<String> lines = new ArrayList<>();
        String arrow = style.unicode() ? "→ " : "-> ";
        for (int index = 0; index < boxes.size(); index++) {
            budget.check();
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
