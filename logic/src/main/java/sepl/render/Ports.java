package sepl.render;

import static sepl.render.Router.GRID;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import sepl.render.Router.Port;
import sepl.render.Router.Side;

/** Where a wire may leave a figure and reach one, and which of those places look best. */
final class Ports {
    private static final int SLIGHTLY_WORSE = 3;
    private static final int WORSE = 8;
    private static final int LAST_RESORT = 70;

    /** The least width of an arrow from a box to itself. */
    private static final int LOOP = 4 * GRID;

    private Ports() {}

    /** A port on a side of the frame, at this height or this distance from the left of the picture. */
    private static Port on(Figure figure, Side side, double along, int cost) {
        return new Port(at(figure.box(), side, along), outside(figure, side, along), side, cost);
    }

    private static Point outside(Figure figure, Side side, double along) {
        return at(Router.snapped(figure.box()).grown(GRID), side, along);
    }

    private static Point at(Area area, Side side, double along) {
        return switch (side) {
            case NORTH -> new Point(along, area.top());
            case SOUTH -> new Point(along, area.bottom());
            case WEST -> new Point(area.left(), along);
            case EAST -> new Point(area.right(), along);
        };
    }

    /**
     * A wire leaves its field's dot, and crosses no other field. A field without a dot is left by its border. Wires
     * that share a dot may also fan out to the border beside it. The first port is the one straight down.
     */
    static List<Port> exits(Figure figure, int field, boolean shared) {
        List<Side> sides = new ArrayList<>(List.of(Side.SOUTH, Side.NORTH));
        if (field == figure.node.fields().size() - 1) {
            sides.add(Side.EAST);
        }
        if (field == 0 && !figure.node.fields().get(0).isEither()) {
            sides.add(Side.WEST);
        }
        List<Port> ports = new ArrayList<>();
        Point dot = figure.dot(field);
        for (Side side : sides) {
            double along = side.dy == 0 ? dot.y() : dot.x();
            Port port = on(figure, side, along, side == Side.SOUTH ? 0 : SLIGHTLY_WORSE);
            ports.add(figure.hasDot(field) ? new Port(dot, port.outside(), side, port.cost()) : port);
        }
        Area area = figure.field(field);
        for (double x = area.left() + GRID; x < area.right(); x += GRID) {
            int aside = Figure.units(Math.abs(x - dot.x()));
            if (!figure.hasDot(field) || (shared && aside > 0 && aside <= 2)) {
                int cost = figure.hasDot(field) ? LAST_RESORT + aside * WORSE : WORSE;
                ports.add(on(figure, Side.SOUTH, x, cost));
                ports.add(on(figure, Side.NORTH, x, cost));
            }
        }
        return ports;
    }

    /** All round the frame, but not in line with a dot, where a wire would seem to start. */
    static List<Port> entries(Figure figure) {
        List<Port> ports = new ArrayList<>();
        int fields = figure.node.fields().size();
        for (int drop = -GRID; drop <= GRID; drop += GRID) {
            double y = figure.middle() + drop;
            int cost = drop == 0 ? 0 : WORSE;
            ports.add(on(figure, Side.WEST, y, cost));
            if (fields == 0
                    || !figure.hasDot(fields - 1)
                    || figure.dot(fields - 1).y() != y) {
                ports.add(on(figure, Side.EAST, y, cost + SLIGHTLY_WORSE));
            }
        }
        int field = 0;
        for (int offset = GRID; offset < figure.width(); offset += GRID) {
            double x = figure.x + offset;
            while (field + 1 < fields && figure.field(field).right() < x) {
                field++;
            }
            int fromDot = fields > 0 && figure.hasDot(field) ? Math.abs(figure.exit(field) - offset) : LOOP;
            if (fromDot > 0) {
                int cost = fromDot == GRID ? 2 * WORSE : 0;
                if (offset == GRID || offset == figure.width() - GRID) {
                    cost += SLIGHTLY_WORSE;
                }
                ports.add(on(figure, Side.SOUTH, x, cost));
                ports.add(on(figure, Side.NORTH, x, cost + SLIGHTLY_WORSE));
            }
        }
        return ports;
    }

    /** The same ports, of which a wire takes a wanted one unless that is a long way round. */
    static List<Port> preferring(List<Port> all, Predicate<Port> wanted) {
        List<Port> ports = new ArrayList<>();
        for (Port port : all) {
            ports.add(wanted.test(port) ? port : worse(port, LAST_RESORT / 2));
        }
        return ports;
    }

    static List<Port> preferring(List<Port> all, Side side) {
        return preferring(all, port -> port.side() == side);
    }

    /** The entries that give an arrow from a field to its own box an open loop, which turns backwards if it can. */
    static List<Port> loopEntries(Figure figure, int field) {
        List<Port> ports = new ArrayList<>();
        for (Port port : entries(figure)) {
            double back = figure.dot(field).x() - port.end().x();
            if (Math.abs(back) < LOOP - GRID) {
                ports.add(worse(port, LAST_RESORT));
            } else {
                ports.add(back >= LOOP ? port : worse(port, WORSE));
            }
        }
        return ports;
    }

    private static Port worse(Port port, int by) {
        return new Port(port.end(), port.outside(), port.side(), port.cost() + by);
    }
}
