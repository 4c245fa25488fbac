package sepl.render;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.eclipse.elk.alg.layered.LayeredLayoutProvider;
import org.eclipse.elk.alg.layered.options.CycleBreakingStrategy;
import org.eclipse.elk.alg.layered.options.FixedAlignment;
import org.eclipse.elk.alg.layered.options.LayerConstraint;
import org.eclipse.elk.alg.layered.options.LayeredMetaDataProvider;
import org.eclipse.elk.alg.layered.options.LayeredOptions;
import org.eclipse.elk.alg.layered.options.LayeringStrategy;
import org.eclipse.elk.alg.layered.options.OrderingStrategy;
import org.eclipse.elk.alg.layered.options.WrappingStrategy;
import org.eclipse.elk.core.data.LayoutMetaDataService;
import org.eclipse.elk.core.math.ElkPadding;
import org.eclipse.elk.core.options.Alignment;
import org.eclipse.elk.core.options.Direction;
import org.eclipse.elk.core.options.EdgeRouting;
import org.eclipse.elk.core.options.PortConstraints;
import org.eclipse.elk.core.options.PortSide;
import org.eclipse.elk.core.util.NullElkProgressMonitor;
import org.eclipse.elk.graph.ElkEdge;
import org.eclipse.elk.graph.ElkEdgeSection;
import org.eclipse.elk.graph.ElkNode;
import org.eclipse.elk.graph.ElkPort;
import org.eclipse.elk.graph.util.ElkGraphUtil;
import sepl.document.Graph;

/**
 * Places figures and routes arrows with ELK's layered algorithm: lists from left to right, and heaps that branch from
 * the top down. Loading this class loads ELK.
 */
final class ElkLayout {
    private static final int LONGEST_LINE = 11;
    private static final double LABEL = 12;

    /** A point of an arrow. */
    record Point(double x, double y) {}

    /**
     * An arrow, from inside its field to the side of its target.
     *
     * @param label where the text of its label starts, if it has one
     */
    record Route(Graph.Edge edge, List<Point> points, Point label) {}

    /** Where everything is. A variable that is a tag of another figure has no figure here. */
    record Placed(double width, double height, List<Figure> figures, List<Route> routes, List<Route> relations) {}

    static {
        LayoutMetaDataService.getInstance().registerLayoutMetaDataProviders(new LayeredMetaDataProvider());
    }

    private final Graph graph;
    private final Skeleton skeleton;
    private final boolean down;
    private final List<Figure> figures;
    private final ElkNode root = ElkGraphUtil.createGraph();
    private final Map<Integer, ElkNode> nodes = new LinkedHashMap<>();
    private final Map<List<Object>, ElkPort> ports = new HashMap<>();
    private final Map<Graph.Edge, ElkEdge> edges = new LinkedHashMap<>();

    private ElkLayout(Graph graph) {
        this.graph = graph;
        this.skeleton = new Skeleton(graph);
        this.down = skeleton.branches();
        this.figures =
                graph.nodes().stream().map(node -> new Figure(node, down)).toList();
    }

    /** ELK looks at {@code cancelled} between its phases. After that the result means nothing. */
    static Placed of(Graph graph, BooleanSupplier cancelled) {
        return new ElkLayout(graph).place(cancelled);
    }

    private Placed place(BooleanSupplier cancelled) {
        configure();
        List<Graph.Edge> drawn = new ArrayList<>(graph.edges());
        drawn.removeIf(edge -> down
                && edge.label().isEmpty()
                && skeleton.isVariable(edge.from())
                && figures.get(edge.to()).tags.add(graph.nodes().get(edge.from())));
        for (int i = 0; i < figures.size(); i++) {
            if (!down || !skeleton.isVariable(i) || !isTag(i)) {
                addNode(i);
            }
        }
        drawn.forEach(this::addEdge);
        List<ElkEdge> related =
                graph.relations().stream().map(this::addRelation).toList();
        new LayeredLayoutProvider().layout(root, new NullElkProgressMonitor() {
            @Override
            public boolean isCanceled() {
                return cancelled.getAsBoolean();
            }
        });
        nodes.forEach((index, node) -> {
            figures.get(index).x = node.getX();
            figures.get(index).y = node.getY();
        });
        List<Route> routes = drawn.stream().map(this::route).toList();
        return new Placed(
                root.getWidth(),
                root.getHeight(),
                nodes.keySet().stream().map(figures::get).toList(),
                routes,
                IntStream.range(0, related.size())
                        .mapToObj(i -> route(graph.relations().get(i), related.get(i)))
                        .toList());
    }

    /** A relation runs from above one box to above the other, out of the way of the arrows. */
    private ElkEdge addRelation(Graph.Relation relation) {
        ElkEdge made = ElkGraphUtil.createSimpleEdge(
                port(relation.from(), PortSide.NORTH, above(relation.from())),
                port(relation.to(), PortSide.NORTH, above(relation.to())));
        ElkGraphUtil.createLabel(relation.label(), made)
                .setDimensions(Figure.widthOf(relation.label(), Figure.COLUMN), LABEL);
        return made;
    }

    private Point above(int index) {
        Figure figure = figures.get(index);
        return new Point(figure.left() + figure.boxWidth() - 14, figure.top() - figure.rim());
    }

    private Route route(Graph.Relation relation, ElkEdge made) {
        List<Point> points = bends(made);
        points.add(0, onPage(above(relation.from()), relation.from()));
        points.add(onPage(above(relation.to()), relation.to()));
        return new Route(
                new Graph.Edge(relation.from(), 0, relation.to(), relation.label()), points, label(made, points));
    }

    private static List<Point> bends(ElkEdge made) {
        List<Point> points = new ArrayList<>();
        for (ElkEdgeSection section : made.getSections()) {
            points.add(new Point(section.getStartX(), section.getStartY()));
            section.getBendPoints().forEach(bend -> points.add(new Point(bend.getX(), bend.getY())));
            points.add(new Point(section.getEndX(), section.getEndY()));
        }
        return points;
    }

    private static Point label(ElkEdge made, List<Point> points) {
        return made.getLabels().stream()
                .map(placed -> new Point(placed.getX(), placed.getY() + LABEL - 2))
                .findFirst()
                .orElse(points.get(0));
    }

    private boolean isTag(int variable) {
        return !skeleton.outgoing(variable).isEmpty()
                && skeleton.outgoing(variable).stream()
                        .allMatch(edge -> edge.label().isEmpty());
    }

    private void configure() {
        root.setProperty(LayeredOptions.DIRECTION, down ? Direction.DOWN : Direction.RIGHT);
        root.setProperty(LayeredOptions.EDGE_ROUTING, down ? EdgeRouting.POLYLINE : EdgeRouting.ORTHOGONAL);
        root.setProperty(LayeredOptions.CYCLE_BREAKING_STRATEGY, CycleBreakingStrategy.DEPTH_FIRST);
        root.setProperty(LayeredOptions.LAYERING_STRATEGY, LayeringStrategy.LONGEST_PATH_SOURCE);
        root.setProperty(
                LayeredOptions.CONSIDER_MODEL_ORDER_STRATEGY,
                down ? OrderingStrategy.NONE : OrderingStrategy.NODES_AND_EDGES);
        root.setProperty(
                LayeredOptions.NODE_PLACEMENT_BK_FIXED_ALIGNMENT, down ? FixedAlignment.BALANCED : FixedAlignment.NONE);
        root.setProperty(LayeredOptions.SEPARATE_CONNECTED_COMPONENTS, false);
        root.setProperty(LayeredOptions.THOROUGHNESS, graph.nodes().size() > 40 ? 1 : 5);
        root.setProperty(LayeredOptions.PADDING, new ElkPadding(10));
        root.setProperty(LayeredOptions.SPACING_NODE_NODE, down ? 18.0 : 10.0);
        root.setProperty(LayeredOptions.SPACING_NODE_NODE_BETWEEN_LAYERS, down ? 14.0 : 28.0);
        root.setProperty(LayeredOptions.SPACING_EDGE_NODE_BETWEEN_LAYERS, 14.0);
        root.setProperty(LayeredOptions.SPACING_EDGE_NODE, 14.0);
        root.setProperty(LayeredOptions.SPACING_NODE_SELF_LOOP, 16.0);
        int longest = skeleton.roots.stream().mapToInt(this::lineFrom).max().orElse(0);
        if (!down && longest > LONGEST_LINE) {
            root.setProperty(LayeredOptions.WRAPPING_STRATEGY, WrappingStrategy.MULTI_EDGE);
            root.setProperty(LayeredOptions.WRAPPING_ADDITIONAL_EDGE_SPACING, 0.0);
            root.setProperty(LayeredOptions.ASPECT_RATIO, 150.0 / longest);
        }
    }

    private int lineFrom(int node) {
        return skeleton.children(node).isEmpty()
                ? 1
                : 1 + lineFrom(skeleton.children(node).get(0).to());
    }

    private void addNode(int index) {
        Figure figure = figures.get(index);
        ElkNode node = ElkGraphUtil.createNode(root);
        node.setDimensions(figure.width(), figure.height());
        node.setProperty(LayeredOptions.PORT_CONSTRAINTS, PortConstraints.FIXED_POS);
        node.setProperty(LayeredOptions.ALIGNMENT, down ? Alignment.TOP : Alignment.LEFT);
        if (figure.isVariable() && !down) {
            node.setProperty(LayeredOptions.LAYERING_LAYER_CONSTRAINT, LayerConstraint.FIRST_SEPARATE);
        }
        nodes.put(index, node);
    }

    /** An edge that closes a cycle is given to ELK reversed, so that the order of a list is never in doubt. */
    private void addEdge(Graph.Edge edge) {
        ElkPort from = port(edge.from(), exitSide(edge), start(edge));
        ElkPort to = port(edge.to(), entrySide(edge), end(edge));
        ElkEdge made = skeleton.isBackwards(edge)
                ? ElkGraphUtil.createSimpleEdge(to, from)
                : ElkGraphUtil.createSimpleEdge(from, to);
        made.setProperty(LayeredOptions.PRIORITY_STRAIGHTNESS, skeleton.isSpine(edge) && !down ? 10 : 0);
        if (!edge.label().isEmpty()) {
            ElkGraphUtil.createLabel(edge.label(), made)
                    .setDimensions(Figure.widthOf(Labels.of(edge), Figure.SMALL_COLUMN), LABEL);
        }
        edges.put(edge, made);
    }

    private PortSide exitSide(Graph.Edge edge) {
        if (down) {
            return skeleton.isBackwards(edge) && edge.from() != edge.to() ? PortSide.NORTH : PortSide.SOUTH;
        }
        return skeleton.leavesLast(edge) && !skeleton.isBackwards(edge) ? PortSide.EAST : PortSide.SOUTH;
    }

    private PortSide entrySide(Graph.Edge edge) {
        return skeleton.isBackwards(edge) ? PortSide.SOUTH : down ? PortSide.NORTH : PortSide.WEST;
    }

    /** Where an arrow starts, within its figure. */
    private Point start(Graph.Edge edge) {
        Figure figure = figures.get(edge.from());
        if (figure.node.shape() == Graph.Shape.CELL) {
            Graph.Field field = figure.node.fields().get(edge.field());
            if (field.isPointer() || field.leads()) {
                return new Point(figure.pointerCentre(edge.field()), figure.middle());
            }
            // From the border, so as not to strike out the field's text.
            return exitSide(edge) == PortSide.EAST
                    ? new Point(figure.fieldLeft(edge.field() + 1), figure.middle())
                    : new Point(
                            figure.fieldCentre(edge.field()),
                            figure.top() + (exitSide(edge) == PortSide.SOUTH ? Figure.BOX : 0));
        }
        return exitSide(edge) == PortSide.EAST
                ? new Point(figure.boxWidth(), figure.middle())
                : new Point(
                        figure.left() + figure.boxWidth() * 0.6,
                        figure.top() + (exitSide(edge) == PortSide.SOUTH ? Figure.BOX : 0));
    }

    private Point end(Graph.Edge edge) {
        Figure figure = figures.get(edge.to());
        return switch (entrySide(edge)) {
            case WEST -> new Point(0, figure.middle());
            case NORTH -> new Point(figure.left() + figure.boxWidth() / 2, figure.top() - figure.rim());
            default ->
                new Point(figure.left() + (down ? figure.boxWidth() - 4 : 5), figure.top() + Figure.BOX + figure.rim());
        };
    }

    private ElkPort port(int index, PortSide side, Point inside) {
        return ports.computeIfAbsent(List.of(index, side, inside), key -> {
            Figure figure = figures.get(index);
            ElkPort port = ElkGraphUtil.createPort(nodes.get(index));
            port.setProperty(LayeredOptions.PORT_SIDE, side);
            port.setLocation(
                    side == PortSide.EAST ? figure.width() : inside.x,
                    side == PortSide.NORTH ? 0 : side == PortSide.SOUTH ? figure.height() : inside.y);
            return port;
        });
    }

    private Route route(Graph.Edge edge) {
        List<Point> points = bends(requireNonNull(edges.get(edge)));
        if (skeleton.isBackwards(edge)) {
            Collections.reverse(points);
        }
        if (down && edge.label().isEmpty() && points.size() <= 4 && isBetweenNeighbouringLayers(edge)) {
            points.clear();
        }
        points.add(0, onPage(start(edge), edge.from()));
        points.add(onPage(end(edge), edge.to()));
        return new Route(edge, points, label(requireNonNull(edges.get(edge)), points));
    }

    /** Such an edge of a tree has nothing in its way, and is drawn as one straight line. */
    private boolean isBetweenNeighbouringLayers(Graph.Edge edge) {
        double from = figures.get(edge.from()).y;
        double to = figures.get(edge.to()).y;
        return from != to
                && nodes.keySet().stream().map(figures::get).noneMatch(other -> (other.y - from) * (other.y - to) < 0);
    }

    private Point onPage(Point inside, int index) {
        return new Point(figures.get(index).x + inside.x, figures.get(index).y + inside.y);
    }
}
