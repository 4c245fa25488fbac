package sepl.render;

import static sepl.render.Router.GRID;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import sepl.document.Graph;
import sepl.render.Arrangement.Density;
import sepl.render.Arrangement.Extent;
import sepl.render.Arrangement.Room;
import sepl.render.Arrangement.Seat;

/**
 * Gives each node of a graph its place in an SVG picture. The widths are chosen for a notebook's output on a projector,
 * so that a picture stays legible when it is scaled to fit. Rows are far apart, until {@link Layout} closes them up.
 */
final class Placement implements Arrangement.Sizes {
    /** A picture is kept within this width if it can be, in steps of the grid. */
    private static final int WIDE = 102;

    /** A list that needs several rows wraps here. */
    private static final int WRAPPED = 88;

    /** The limit for a large heap, and for a tree before it is cut. */
    private static final int WIDEST = 130;

    private static final int LARGE = 60;
    private static final int ARROW = 4;

    final List<Figure> figures = new ArrayList<>();
    final Arrangement arrangement;

    private final Graph graph;
    private final Skeleton skeleton;
    private final int lanes;
    private final Density density;

    private Placement(Graph graph, Skeleton skeleton, int lanes, Density density) {
        this.graph = graph;
        this.skeleton = skeleton;
        this.lanes = lanes;
        this.density = density;
        int[] arrivals = new int[skeleton.size()];
        for (Graph.Edge edge : graph.edges()) {
            arrivals[edge.to()]++;
        }
        graph.nodes().forEach(node -> figures.add(new Figure(node, isNarrow(), arrivals[figures.size()])));
        for (int node = 0; node < figures.size(); node++) {
            List<Graph.Edge> edges = skeleton.outgoing(node);
            if (skeleton.isVariable(node)
                    && edges.size() == 1
                    && edges.get(0).label().isEmpty()) {
                figures.get(edges.get(0).to()).tags.offer(edges.get(0), figures.get(node));
            }
        }
        Arrangement whole = arranged(figures.size() > LARGE ? WIDEST : WIDE);
        this.arrangement = whole.wraps() && figures.size() <= LARGE ? arranged(WRAPPED) : whole;
    }

    /** With room for so many more wires between neighbours. */
    static Placement of(Graph graph, Skeleton skeleton, int lanes) {
        Placement placement = new Placement(graph, skeleton, lanes, Density.PLAIN);
        for (Density density : List.of(Density.NARROW, Density.STAGGERED)) {
            if (placement.hasWideTree()) {
                placement = new Placement(graph, skeleton, lanes, density);
            }
        }
        placement.position();
        return placement;
    }

    boolean isNarrow() {
        return density != Density.PLAIN;
    }

    private boolean hasWideTree() {
        return arrangement.cuts() || (arrangement.width() > WIDE && skeleton.hasTree());
    }

    private Arrangement arranged(int listEnd) {
        int indent = 0;
        for (int root : skeleton.roots) {
            if (!skeleton.startsTree(root)) {
                indent = Math.max(
                        indent, Math.min(WIDE / 5, extent(root, Seat.FIRST).before()));
            }
        }
        boolean onlyForest =
                graph.edges().stream().allMatch(edge -> skeleton.isVariable(edge.from()) || skeleton.isInForest(edge));
        int apart = (isNarrow() ? 1 : 2) + lanes;
        if (!onlyForest && skeleton.hasTree()) {
            apart = ARROW + lanes;
        }
        return new Arrangement(skeleton, this, new Room(indent, listEnd, WIDEST, apart, density, true));
    }

    @Override
    public Extent extent(int node, Seat seat) {
        Figure figure = figures.get(node);
        figure.seat = seat;
        figure.tags.place();
        Area bounds = figure.bounds();
        return new Extent(
                Figure.units(figure.x - bounds.left()),
                figure.width() / GRID,
                Figure.units(bounds.right() - figure.x - figure.width() - 2),
                figure.entry() / GRID);
    }

    @Override
    public int exit(Graph.Edge edge) {
        return figures.get(edge.from()).exit(edge.field()) / GRID;
    }

    @Override
    public int length(Graph.Edge edge) {
        double rims = figures.get(edge.from()).rim() + figures.get(edge.to()).rim();
        int label = Figure.units(Figure.widthOf(Labels.of(edge), Figure.SMALL_COLUMN));
        return Math.max(ARROW, label + 3) + lanes + 2 * Figure.units(rims / 2);
    }

    private void position() {
        Set<Figure> placed = new HashSet<>();
        for (List<Integer> row : arrangement.rows) {
            for (int node : row) {
                Figure figure = figures.get(node);
                figure.x = Wiring.MARGIN + GRID * arrangement.x(node);
                figure.seat = arrangement.seat(node);
                figure.tags.place();
                placed.add(figure);
                placed.addAll(figure.tags.all());
            }
        }
        int y = positionVariables(placed);
        long wires = graph.edges().stream().filter(skeleton::isFar).count();
        int spacious = 12 + 2 * lanes + (int) Math.min(wires, 16);
        for (List<Integer> row : arrangement.rows) {
            boolean hasChildren =
                    row.stream().anyMatch(node -> arrangement.seat(node).isChild());
            y += GRID * (hasChildren ? levelGap(row) : spacious);
            for (int node : row) {
                figures.get(node).y = y;
                figures.get(node).tags.place();
            }
            y += Figure.BOX;
        }
    }

    /** The variables that stand at no box fill lines at the top. Gives the height at which these end. */
    private int positionVariables(Set<Figure> placed) {
        int end = GRID * Math.max(WRAPPED / 2, Math.min(WIDE, arrangement.width()));
        int x = 0;
        int y = Wiring.MARGIN;
        boolean wired = false;
        for (int node = 0; node < figures.size(); node++) {
            Figure figure = figures.get(node);
            if (!placed.contains(figure)) {
                if (x > 0 && x + figure.width() > end) {
                    x = 0;
                    y += GRID * (wired ? 10 : 3);
                    wired = false;
                }
                figure.x = Wiring.MARGIN + x;
                figure.y = y;
                x += figure.width() + 3 * GRID;
                wired |= !skeleton.outgoing(node).isEmpty();
            }
        }
        return y;
    }

    /** The further children are from their parents, the lower they stand, so that no arrow is too flat. */
    private int levelGap(List<Integer> row) {
        double reach = 0;
        int extra = lanes;
        for (Graph.Edge edge : graph.edges()) {
            Figure from = figures.get(edge.from());
            Figure to = figures.get(edge.to());
            if (arrangement.isBranch(edge) && row.contains(edge.to())) {
                reach = Math.max(
                        reach,
                        Math.abs(to.x + to.entry() - from.dot(edge.field()).x()));
                long others = skeleton.outgoing(edge.from()).stream()
                        .filter(other ->
                                !skeleton.isInForest(other) || !other.label().isEmpty())
                        .count();
                if (others > 0 || skeleton.isMutual(edge) || from.rim() + to.rim() > 0) {
                    extra = 2 * lanes + 3;
                }
            }
        }
        return Math.max(5, Math.min(9, 3 + Figure.units(reach / 5))) + extra;
    }
}
