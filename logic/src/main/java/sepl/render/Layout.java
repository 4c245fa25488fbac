package sepl.render;

import static sepl.render.Router.GRID;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import sepl.budget.Budget;
import sepl.document.Graph;
import sepl.render.Wiring.Wire;

/**
 * Where everything is in the SVG picture of one graph.
 *
 * <p>Layout cannot fail. If some arrow finds no way, the boxes move apart and that arrow goes first. If it still finds none, its field names its
 * target instead, and the rest is laid out again.
 *
 * @param bounds all that the figures and wires cover
 */
record Layout(List<Figure> figures, List<Wire> wires, List<Graph.Key> legend, Area bounds) {
    /** No eye can follow more wires than this across a heap. */
    private static final int MOST_FAR = 100;

    /** After this many attempts only the arrows of the spanning forest are drawn. */
    private static final int ATTEMPTS = 7;

    /** So many attempts draw every arrow, each with more room than the one before. */
    private static final int WHOLE = 4;

    static Layout of(Graph whole, Budget budget) {
        Set<Graph.Edge> named = new HashSet<>();
        Set<Graph.Relation> written = new HashSet<>();
        Set<Graph.Edge> urgent = new HashSet<>();
        Skeleton first = new Skeleton(whole);
        for (Graph.Edge edge : whole.edges()) {
            budget.poll();
            if (first.isFar(edge)) {
                named.add(edge);
            }
        }
        if (named.size() <= MOST_FAR) {
            named.clear();
        }
        for (int attempt = 0; ; attempt++) {
            budget.check();
            Graph graph = NamedArrows.of(whole, named, written);
            Skeleton skeleton = new Skeleton(graph);
            Placement placement = Placement.of(graph, skeleton, Math.min(attempt, WHOLE - 1));
            Wiring wiring = new Wiring(graph, skeleton, placement.arrangement, placement.figures, urgent, budget);
            if (wiring.failedEdges.isEmpty() && wiring.failedRelations.isEmpty()) {
                List<Graph.Key> legend = new ArrayList<>(graph.legend());
                if (placement.isNarrow()) {
                    legend.addAll(Labels.slashes(graph));
                }
                return closedUp(placement.figures, wiring.wires, legend);
            }
            urgent.addAll(wiring.failedEdges);
            if (attempt >= WHOLE - 1) {
                named.addAll(wiring.failedEdges);
                written.addAll(wiring.failedRelations);
            }
            if (attempt == ATTEMPTS) {
                graph.edges().stream()
                        .filter(edge -> !skeleton.isVariable(edge.from()) && !skeleton.isInForest(edge))
                        .forEach(named::add);
            }
        }
    }

    /** Takes out each strip across the picture that has nothing in it but wires on their way down. */
    private static Layout closedUp(List<Figure> figures, List<Wire> wires, List<Graph.Key> legend) {
        BitSet needed = new BitSet();
        figures.forEach(figure -> need(needed, figure.bounds().grown(figure.isVariable() ? 3 : GRID)));
        for (Wire wire : wires) {
            List<Point> points = wire.points();
            for (int i = 1; i < points.size(); i++) {
                if (points.get(i - 1).x() != points.get(i).x()) {
                    need(needed, Area.between(points.get(i - 1), points.get(i)).grown(GRID));
                }
            }
            Point tip = points.get(points.size() - 1);
            need(needed, Area.around(tip, 0, 4 * GRID));
            if (wire.labelArea() != null) {
                need(needed, wire.labelArea().grown(3));
            }
        }
        List<Area> covered = new ArrayList<>();
        for (Figure figure : figures) {
            figure.y = raised(needed, figure.y);
            covered.addAll(figure.areas());
        }
        List<Wire> moved = new ArrayList<>();
        for (Wire wire : wires) {
            List<Point> points = wire.points().stream()
                    .map(point -> new Point(point.x(), raised(needed, point.y())))
                    .toList();
            points.forEach(point -> covered.add(Area.around(point, 0, 0)));
            Area label = wire.labelArea();
            if (label != null) {
                label = new Area(
                        label.left(), raised(needed, label.top()), label.right(), raised(needed, label.bottom()));
                covered.add(label);
            }
            moved.add(new Wire(wire.from(), points, wire.isRelation(), wire.label(), label));
        }
        return new Layout(
                figures, moved, legend, covered.stream().reduce(Area::with).orElse(new Area(0, 0, 0, 0)));
    }

    private static void need(BitSet strips, Area area) {
        strips.set(Math.max(0, (int) (area.top() / GRID)), Math.max(0, Figure.units(area.bottom())));
    }

    private static double raised(BitSet needed, double y) {
        int strip = Math.max(0, (int) (y / GRID));
        return y - GRID * (strip - needed.get(0, strip).cardinality());
    }
}
