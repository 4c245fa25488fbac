package sepl.render;

import static sepl.render.Router.GRID;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.document.Graph;
import sepl.render.Arrangement.Seat;
import sepl.render.Router.Port;
import sepl.render.Router.Side;

/**
 * The arrows between figures that have their places. Those of lists and trees are straight lines, if nothing is in the
 * way. The {@link Router} finds the others. Each label gets a free place beside its line.
 */
final class Wiring {
    /** The room round the figures in which wires may run. */
    static final int MARGIN = 16 * GRID;

    /**
     * A line from its start to its tip.
     *
     * @param from the node at which it starts
     * @param labelArea null if the label is empty
     */
    record Wire(
            int from,
            List<Point> points,
            boolean isRelation,
            String label,
            @Nullable Area labelArea) {}

    final List<Wire> wires = new ArrayList<>();

    /** What found no way, or no place for its label. */
    final Set<Graph.Edge> failedEdges = new LinkedHashSet<>();

    final Set<Graph.Relation> failedRelations = new LinkedHashSet<>();

    private final Skeleton skeleton;
    private final Arrangement arrangement;
    private final List<Figure> figures;
    private final Budget budget;
    private final List<Area> areas = new ArrayList<>();
    private final Map<Graph.Edge, List<Point>> straight = new LinkedHashMap<>();
    private final Map<Graph.Edge, Port> reserved = new HashMap<>();
    private final List<List<Point>> lines = new ArrayList<>();
    private final Router router;

    /** The urgent edges get their ways before all others. */
    Wiring(
            Graph graph,
            Skeleton skeleton,
            Arrangement arrangement,
            List<Figure> figures,
            Set<Graph.Edge> urgent,
            Budget budget) {
        this.skeleton = skeleton;
        this.arrangement = arrangement;
        this.figures = figures;
        this.budget = budget;
        Area all = new Area(0, 0, 0, 0);
        for (Figure figure : figures) {
            areas.addAll(figure.areas());
            straight.putAll(figure.tags.arrows());
            all = all.with(figure.bounds());
        }
        this.router = new Router(all.right() + MARGIN, all.bottom() + MARGIN, budget);
        areas.forEach(area -> router.block(area.grown(2)));
        figures.forEach(figure -> router.blockBox(figure.box()));
        List<Graph.Edge> edges = new ArrayList<>(new LinkedHashSet<>(graph.edges()));
        edges.forEach(this::tryStraight);
        straight.values().forEach(this::occupy);
        edges.removeIf(straight::containsKey);
        edges.forEach(this::reserve);
        straight.forEach((edge, line) -> {
            if (!label(edge.from(), line, false, Labels.of(edge))) {
                failedEdges.add(edge);
            }
        });
        edges.sort(Comparator.comparing((Graph.Edge edge) -> !urgent.contains(edge))
                .thenComparingDouble(this::span));
        edges.forEach(this::route);
        graph.relations().forEach(this::route);
    }

    /** Short wires come first, so that longer ones go round them. */
    private double span(Graph.Edge edge) {
        Figure target = figures.get(edge.to());
        if (edge.from() == edge.to()) {
            return -edge.field();
        }
        double length = figures.get(edge.from()).dot(edge.field()).distance(new Point(target.x, target.y));
        return skeleton.isFar(edge) ? length + 1e6 : length;
    }

    private void tryStraight(Graph.Edge edge) {
        budget.poll();
        if (arrangement.isLink(edge) && skeleton.leavesLast(edge)) {
            link(edge);
        } else if (arrangement.isBranch(edge) && !hasBranch(edge, slant(edge))) {
            List<Point> line = branch(edge);
            Point leaves = line.get(line.size() - 2);
            Point tip = line.get(line.size() - 1);
            Area source = figures.get(edge.from()).box();
            Area target = figures.get(edge.to()).box();
            if (areas.stream()
                    .noneMatch(area -> !area.equals(source)
                            && !area.equals(target)
                            && area.grown(1.5).isCrossed(leaves, tip))) {
                straight.put(edge, line);
            }
        }
    }

    /** Whether a straight branch leaves the edge's field to this side. A second line there would start along it. */
    private boolean hasBranch(Graph.Edge edge, int slant) {
        return skeleton.outgoing(edge.from()).stream()
                .anyMatch(other -> other.field() == edge.field()
                        && arrangement.isBranch(other)
                        && straight.containsKey(other)
                        && slant(other) == slant);
    }

    /** -1 for a branch to the left, 1 for one to the right, and 0 for one straight down. */
    private int slant(Graph.Edge edge) {
        List<Point> line = branch(edge);
        return Double.compare(line.get(line.size() - 1).x(), line.get(0).x());
    }

    /** An arrow to the right neighbour. If that points back with its first field, the two arrows run side by side. */
    private void link(Graph.Edge edge) {
        Figure from = figures.get(edge.from());
        Figure to = figures.get(edge.to());
        for (Graph.Edge back : skeleton.outgoing(edge.to())) {
            if (back.to() == edge.from()
                    && back.field() == 0
                    && isOnlyPointer(back)
                    && isOnlyPointer(edge)
                    && !skeleton.leavesLast(back)) {
                from.dropDot(edge.field(), -GRID);
                to.dropDot(0, GRID);
                straight.put(
                        back,
                        List.of(
                                to.dot(0),
                                new Point(from.box().right(), to.dot(0).y())));
            }
        }
        Point dot = from.dot(edge.field());
        Point start = from.hasDot(edge.field()) ? dot : new Point(from.box().right(), dot.y());
        straight.put(edge, List.of(start, new Point(to.box().left(), dot.y())));
    }

    private boolean isOnlyPointer(Graph.Edge edge) {
        return figures.get(edge.from()).node.fields().get(edge.field()).isPointer() && !sharesField(edge);
    }

    private boolean sharesField(Graph.Edge edge) {
        return skeleton.outgoing(edge.from()).stream()
                .anyMatch(other -> other.field() == edge.field() && !other.equals(edge));
    }

    /** An arrow to a child. It leaves by the bottom of its own field, with a slight bend if it must. */
    private List<Point> branch(Graph.Edge edge) {
        Figure from = figures.get(edge.from());
        Figure to = figures.get(edge.to());
        Point dot = from.dot(edge.field());
        boolean plumb = to.seat == Seat.BELOW && dot.x() >= to.x + to.entry() && dot.x() < to.x + to.width();
        Point tip = new Point(plumb ? dot.x() : to.x + to.entry(), to.box().top());
        Area field = from.field(edge.field());
        double bottom = from.box().bottom();
        double free = dot.towards(tip, (bottom - dot.y()) / (tip.y() - dot.y())).x();
        double leftmost = from.node.fields().get(edge.field()).isEither() ? dot.x() - GRID : field.left() + 2;
        Point leaves = new Point(Math.max(leftmost, Math.min(field.right() - 2, free)), bottom);
        if (!from.hasDot(edge.field())) {
            return List.of(new Point(dot.x(), bottom), tip);
        }
        return leaves.x() == free ? List.of(dot, tip) : List.of(dot, leaves, tip);
    }

    /** Whether the edge leads back to a tree's parent, or to the end of the row above in a doubly linked list. */
    private boolean returnsUpwards(Graph.Edge edge) {
        return !skeleton.isFar(edge) && figures.get(edge.to()).y < figures.get(edge.from()).y;
    }

    private List<Port> exits(Graph.Edge edge) {
        Figure from = figures.get(edge.from());
        double dot = from.dot(edge.field()).x();
        List<Port> all = new ArrayList<>(Ports.exits(from, edge.field(), sharesField(edge)));
        all.removeIf(port -> port.side() == Side.SOUTH
                && port.end().x() != dot
                && hasBranch(edge, Double.compare(port.end().x(), dot)));
        if (returnsUpwards(edge)) {
            return Ports.preferring(all, port -> port.side() != Side.SOUTH);
        }
        return isDetour(edge) ? Ports.preferring(all, Side.NORTH) : all;
    }

    /**
     * Whether the edge is a link of a doubly linked list that cannot run straight, since its field is not the last. It
     * goes over the boxes, and the edge back goes under them.
     */
    private boolean isDetour(Graph.Edge edge) {
        return arrangement.isLink(edge) && !skeleton.leavesLast(edge) && skeleton.isMutual(edge);
    }

    private void reserve(Graph.Edge edge) {
        Port down = exits(edge).get(0);
        if (router.reserve(down)) {
            reserved.put(edge, down);
        }
    }

    private void route(Graph.Edge edge) {
        budget.check();
        Port kept = reserved.remove(edge);
        if (kept != null) {
            router.release(kept);
        }
        List<Point> line = router.route(exits(edge), entries(edge), lane(edge));
        Figure from = figures.get(edge.from());
        if (line != null && from.hasDot(edge.field()) && !line.get(0).equals(from.dot(edge.field()))) {
            line.add(0, from.dot(edge.field()));
        }
        if (line == null || !label(edge.from(), line, false, Labels.of(edge))) {
            failedEdges.add(edge);
        } else {
            occupy(line);
        }
    }

    /** Whether the edge leads from the end of a list's row to the start of the next. */
    private boolean wraps(Graph.Edge edge) {
        return figures.get(edge.to()).seat == Seat.NEXT && skeleton.isInForest(edge) && !arrangement.isLink(edge);
    }

    /** Between two rows of a doubly linked list the arrow back runs above the arrow on, so that they need not cross. */
    private double lane(Graph.Edge edge) {
        if (wraps(edge) && skeleton.isMutual(edge)) {
            return figures.get(edge.from()).y + Figure.BOX + 7 * GRID;
        }
        if (skeleton.outgoing(edge.to()).stream().anyMatch(link -> link.to() == edge.from() && wraps(link))) {
            return figures.get(edge.to()).y + Figure.BOX + 5 * GRID;
        }
        return Router.ANY_LANE;
    }

    private List<Port> entries(Graph.Edge edge) {
        Figure target = figures.get(edge.to());
        if (edge.from() == edge.to()) {
            return Ports.loopEntries(target, edge.field());
        }
        List<Port> all = Ports.entries(target);
        if (wraps(edge) && skeleton.isMutual(edge)) {
            return Ports.preferring(all, Side.NORTH);
        }
        if (isDetour(edge)) {
            return Ports.preferring(
                    all, port -> port.side() == Side.WEST && port.end().y() < target.middle());
        }
        if (skeleton.outgoing(edge.to()).stream().anyMatch(link -> link.to() == edge.from() && isDetour(link))) {
            return Ports.preferring(
                    all, port -> port.side() == Side.EAST && port.end().y() > target.middle());
        }
        if (skeleton.isInForest(edge) && !arrangement.isLink(edge)) {
            boolean fromAbove = target.seat.isChild() || (target.seat == Seat.FIRST && skeleton.startsTree(edge.to()));
            return Ports.preferring(all, fromAbove ? Side.NORTH : Side.WEST);
        }
        return all;
    }

    /** A relation runs from above one box to above the other, out of the way of the arrows. */
    private void route(Graph.Relation relation) {
        List<Point> line = null;
        if (relation.from() != relation.to()) {
            Figure from = figures.get(relation.from());
            Figure to = figures.get(relation.to());
            Predicate<Port> above = port -> from.y != to.y || port.side() == Side.NORTH;
            line = router.route(
                    Ports.preferring(Ports.entries(from), above),
                    Ports.preferring(Ports.entries(to), above),
                    Router.ANY_LANE);
        }
        if (line == null || !label(relation.from(), line, true, Characters.inert(relation.label()))) {
            failedRelations.add(relation);
        } else {
            occupy(line);
        }
    }

    private void occupy(List<Point> line) {
        lines.add(line);
        router.occupy(line);
    }

    /** Makes the line a wire. False if there is no place for its label. */
    private boolean label(int from, List<Point> line, boolean isRelation, String label) {
        if (label.isEmpty()) {
            wires.add(new Wire(from, line, isRelation, label, null));
            return true;
        }
        for (Area place : placesBeside(line, Figure.widthOf(label, Figure.SMALL_COLUMN))) {
            if (isFree(place, line)) {
                areas.add(place);
                router.block(place.grown(GRID - 1));
                wires.add(new Wire(from, line, isRelation, label, place));
                return true;
            }
        }
        return false;
    }

    /** The best first: at the middles of segments, of those at the inner ones, and outside a loop. */
    private static List<Area> placesBeside(List<Point> line, double width) {
        List<Area> places = new ArrayList<>();
        int segments = line.size() - 1;
        for (double share : new double[] {0.5, 0.6, 0.4, 0.7, 0.3, 0.8, 0.2, 0.9, 0.1}) {
            for (int i = 0; i < segments; i++) {
                Point from = line.get((i + 1) % segments);
                Point to = line.get((i + 1) % segments + 1);
                Point at = from.towards(to, share);
                double normalX = (to.y() - from.y()) / from.distance(to);
                double normalY = (from.x() - to.x()) / from.distance(to);
                double reach = 3.5 + (Math.abs(normalX) * width + Math.abs(normalY) * Figure.SMALL_LINE) / 2;
                Point inside = line.get(0).towards(line.get(segments), 0.5);
                if (normalX * (inside.x() - at.x()) + normalY * (inside.y() - at.y()) > 1) {
                    reach = -reach;
                }
                for (double away : new double[] {reach, -reach}) {
                    Point centre = new Point(at.x() + away * normalX, at.y() + away * normalY);
                    places.add(Area.around(centre, width, Figure.SMALL_LINE));
                }
            }
        }
        return places;
    }

    /** A label is nearer to its own line than to any other, and closes no reserved way out. */
    private boolean isFree(Area place, List<Point> own) {
        budget.poll();
        Area tip = Area.around(own.get(own.size() - 1), 10, 10);
        if (place.overlaps(tip)
                || crosses(own, place.grown(2))
                || areas.stream().anyMatch(place.grown(2)::overlaps)) {
            return false;
        }
        for (Port port : reserved.values()) {
            Point out = port.outside();
            if (place.grown(GRID).isCrossed(out, new Point(out.x(), out.y() + 2 * GRID))) {
                return false;
            }
        }
        return lines.stream().noneMatch(line -> !line.equals(own) && crosses(line, place.grown(5)));
    }

    private static boolean crosses(List<Point> line, Area area) {
        for (int i = 1; i < line.size(); i++) {
            if (area.isCrossed(line.get(i - 1), line.get(i))) {
                return true;
            }
        }
        return false;
    }
}
