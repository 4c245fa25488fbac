package sepl.render;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;

/**
 * Finds ways for the arrows of an SVG picture along a grid, by A* search, with few bends and crossings.
 *
 * <p>A point of the grid carries at most one wire across and one down, and a bend takes both. So two wires meet only
 * where they cross at a right angle. Next to a box a wire may only head for it or leave it, which leaves room for
 * arrowheads.
 */
final class Router {
    /** The distance between the lines of the grid, in pixels. */
    static final int GRID = 7;

    static final double ANY_LANE = 0;

    /** A direction of travel, and the side of a box that is left that way. */
    enum Side {
        NORTH(0, -1),
        EAST(1, 0),
        SOUTH(0, 1),
        WEST(-1, 0);

        final int dx;
        final int dy;

        Side(int dx, int dy) {
            this.dx = dx;
            this.dy = dy;
        }
    }

    /**
     * A place at which a wire may start or end.
     *
     * @param end the wire's own end, on or in the box
     * @param outside the first point of the grid outside the box
     * @param cost how much worse it is than the best place, where a step costs 2
     */
    record Port(Point end, Point outside, Side side, int cost) {}

    private static final Side[] SIDES = Side.values();

    private static final int WIRE_ACROSS = 1;
    private static final int WIRE_DOWN = 2;
    private static final int WIRES = WIRE_ACROSS | WIRE_DOWN;
    private static final int BARRED_ACROSS = 4;
    private static final int BARRED_DOWN = 8;
    private static final int BARRED = BARRED_ACROSS | BARRED_DOWN;

    private static final int STEP = 2;
    private static final int BEND = 12;
    private static final int CROSSING = 24;

    /** A search for the best wire visits fewer states each time that one has given up, but at least so many. */
    private static final int LEAST_PATIENCE = 2_000;

    /** After that, a search that heads for its goal this many times as eagerly finds some wire. */
    private static final int HASTE = 3;

    private static final int MOST_STATES = 300_000;

    /** A larger picture gets no grid, and so no wires. */
    private static final long MOST_POINTS = 500_000;

    private final int columns;
    private final int rows;
    private final byte[] points;
    private final Budget budget;

    /** For each state that the search in hand has reached: the cost of the best known way, and the state before. */
    private final int[] costs;

    private final int[] previous;
    private final BitSet reached = new BitSet();
    private final BitSet settled = new BitSet();
    private int patience = 30_000;

    Router(double width, double height, Budget budget) {
        boolean fits = (long) Figure.units(width) * Figure.units(height) <= MOST_POINTS;
        this.columns = fits ? Figure.units(width) : 0;
        this.rows = fits ? Figure.units(height) : 0;
        this.points = new byte[columns * rows];
        this.costs = new int[SIDES.length * points.length];
        this.previous = new int[costs.length];
        this.budget = budget;
        // The border is blocked, so that every point that a wire can reach has four neighbours.
        double right = GRID * (columns - 1);
        double bottom = GRID * (rows - 1);
        block(new Area(0, 0, right, 0));
        block(new Area(0, 0, 0, bottom));
        block(new Area(0, bottom, right, bottom));
        block(new Area(right, 0, right, bottom));
    }

    /** The least area on the grid that holds this one. */
    static Area snapped(Area area) {
        return new Area(
                GRID * Math.floor(area.left() / GRID),
                GRID * Math.floor(area.top() / GRID),
                GRID * Math.ceil(area.right() / GRID),
                GRID * Math.ceil(area.bottom() / GRID));
    }

    void block(Area area) {
        mark(area, BARRED);
    }

    /** Blocks a box, and bars wires from running close along it. */
    void blockBox(Area area) {
        Area box = snapped(area);
        mark(new Area(box.left(), box.top() - GRID, box.right(), box.bottom() + GRID), BARRED_ACROSS);
        mark(new Area(box.left() - GRID, box.top(), box.right() + GRID, box.bottom()), BARRED_DOWN);
    }

    private void mark(Area area, int flags) {
        int right = Math.min(columns - 1, (int) Math.floor(area.right() / GRID));
        int bottom = Math.min(rows - 1, (int) Math.floor(area.bottom() / GRID));
        for (int row = Math.max(0, Figure.units(area.top())); row <= bottom; row++) {
            for (int column = Math.max(0, Figure.units(area.left())); column <= right; column++) {
                points[row * columns + column] |= (byte) flags;
            }
        }
    }

    /** Records a line, which need not follow the grid. Later wires may cross it, but not at its ends or bends. */
    void occupy(List<Point> line) {
        for (int i = 1; i < line.size(); i++) {
            Point from = line.get(i - 1);
            Point to = line.get(i);
            boolean across = Math.abs(to.x() - from.x()) > Math.abs(to.y() - from.y());
            int steps = 1 + (int) (from.distance(to) / 2);
            for (int step = 0; step <= steps; step++) {
                mark(Area.around(from.towards(to, (double) step / steps), 9, 9), across ? WIRE_ACROSS : WIRE_DOWN);
            }
        }
        Point tip = line.get(line.size() - 1);
        Point before = line.get(line.size() - 2);
        mark(Area.around(tip.towards(before, 6 / tip.distance(before)), 11, 11), WIRES);
    }

    /** Keeps the way out of a port open for a wire that is still to come. False if it is taken already. */
    boolean reserve(Port port) {
        int point = beyond(port);
        if (point < 0 || (points[point] & wire(port.side)) != 0) {
            return false;
        }
        points[point] |= (byte) wire(port.side);
        return true;
    }

    void release(Port port) {
        points[beyond(port)] &= (byte) ~wire(port.side);
    }

    private int beyond(Port port) {
        int point = index(port.outside);
        return point < 0 ? -1 : point + offset(port.side);
    }

    /** -1 on the border of the grid and outside it. */
    private int index(Point point) {
        long column = Math.round(point.x() / GRID);
        long row = Math.round(point.y() / GRID);
        return column < 1 || column >= columns - 1 || row < 1 || row >= rows - 1 ? -1 : (int) (row * columns + column);
    }

    /** From the index of a point to that of its neighbour. */
    private int offset(Side side) {
        return side.dy * columns + side.dx;
    }

    private static int wire(Side side) {
        return side.dy == 0 ? WIRE_ACROSS : WIRE_DOWN;
    }

    /** The flags that keep a wire from moving this way. */
    private static int obstacles(Side side) {
        return side.dy == 0 ? WIRE_ACROSS | BARRED_ACROSS : WIRE_DOWN | BARRED_DOWN;
    }

    /** The open ports, by the state in which a wire leaves or enters them. */
    private Map<Integer, Port> open(List<Port> ports, boolean entering) {
        Map<Integer, Port> open = new HashMap<>();
        for (Port port : ports) {
            int point = index(port.outside);
            if (point >= 0 && (points[point] & (WIRES | obstacles(port.side))) == 0) {
                int direction = List.of(SIDES).indexOf(port.side) + (entering ? 2 : 0);
                open.putIfAbsent(4 * point + direction % 4, port);
            }
        }
        return open;
    }

    /**
     * The corners of a good wire from one of the exits to one of the entries, or null if there is no way.
     *
     * @param lane the height at which it should run across, or {@link #ANY_LANE}
     */
    @Nullable
    List<Point> route(List<Port> exits, List<Port> entries, double lane) {
        Map<Integer, Port> starts = open(exits, false);
        Map<Integer, Port> goals = open(entries, true);
        if (goals.isEmpty()) {
            return null;
        }
        List<Point> best = new Search(starts, goals, STEP, lane).run(patience);
        if (best != null) {
            return best;
        }
        patience = Math.max(LEAST_PATIENCE, patience * 3 / 4);
        return new Search(starts, goals, HASTE * STEP, lane).run(MOST_STATES);
    }

    /** One search. A state is a point and a direction of travel. */
    private final class Search {
        private final Map<Integer, Port> starts;
        private final Map<Integer, Port> goals;

        /** What each step that is left is taken to cost. With more than {@link #STEP}, the wire need not be the best. */
        private final int weight;

        private final int laneRow;
        private final Frontier frontier = new Frontier();
        private int left = Integer.MAX_VALUE;
        private int top = Integer.MAX_VALUE;
        private int right;
        private int bottom;

        Search(Map<Integer, Port> starts, Map<Integer, Port> goals, int weight, double lane) {
            this.laneRow = (int) (lane / GRID);
            this.starts = starts;
            this.goals = goals;
            this.weight = weight;
            for (int state : goals.keySet()) {
                left = Math.min(left, state / 4 % columns);
                right = Math.max(right, state / 4 % columns);
                top = Math.min(top, state / 4 / columns);
                bottom = Math.max(bottom, state / 4 / columns);
            }
            reached.clear();
            settled.clear();
            starts.forEach((state, port) -> reach(state, -1, port.cost));
        }

        @Nullable
        List<Point> run(int mostStates) {
            for (int visits = 0; visits < mostStates && !frontier.isEmpty(); visits++) {
                budget.poll();
                int state = frontier.remove();
                Port goal = goal(state);
                if (goal != null) {
                    return corners(state, starts, goal);
                }
                if (!settled.get(state)) {
                    settled.set(state);
                    expand(state);
                }
            }
            return null;
        }

        private void expand(int state) {
            for (int direction = 0; direction < 4; direction++) {
                int cost = stepCost(state, direction);
                if (cost > 0) {
                    int next = 4 * (state / 4 + offset(SIDES[direction])) + direction;
                    if (laneRow > 0 && SIDES[direction].dy == 0 && next / 4 / columns != laneRow) {
                        cost++;
                    }
                    Port port = goal(next);
                    reach(next, state, costs[state] + cost + (port == null ? 0 : port.cost));
                }
            }
        }

        private @Nullable Port goal(int state) {
            return (points[state / 4] & BARRED) == 0 ? null : goals.get(state);
        }

        private void reach(int state, int from, int cost) {
            if (reached.get(state) && (costs[state] <= cost || settled.get(state))) {
                return;
            }
            reached.set(state);
            costs[state] = cost;
            previous[state] = from;
            int row = state / 4 / columns;
            int column = state / 4 - row * columns;
            int across = Math.max(0, Math.max(left - column, column - right));
            int down = Math.max(0, Math.max(top - row, row - bottom));
            int aside = SIDES[state % 4].dy == 0 ? down : across;
            frontier.add(state, cost + weight * (across + down) + (aside > 0 ? BEND : 0));
        }
    }

    private Point place(int point) {
        int row = point / columns;
        return new Point(point % columns * GRID, row * GRID);
    }

    /** Zero if the step is not allowed. A step close beside a wire or a box costs a little more. */
    private int stepCost(int state, int direction) {
        Side side = SIDES[direction];
        int obstacles = obstacles(side);
        int next = state / 4 + offset(side);
        boolean turns = direction != state % 4;
        if (direction == (state + 2) % 4 || (points[next] & obstacles) != 0) {
            return 0;
        }
        if (turns && (points[state / 4] & (WIRES | obstacles)) != 0) {
            return 0;
        }
        int cost = STEP + (turns ? BEND : 0) + ((points[next] & WIRES) == 0 ? 0 : CROSSING);
        int aside = side.dy == 0 ? columns : 1;
        cost += (points[next - aside] & obstacles) == 0 ? 0 : 1;
        return cost + ((points[next + aside] & obstacles) == 0 ? 0 : 1);
    }

    private List<Point> corners(int end, Map<Integer, Port> starts, Port goal) {
        List<Point> corners = new ArrayList<>(List.of(goal.end));
        int state = end;
        for (; previous[state] >= 0; state = previous[state]) {
            if (previous[state] % 4 != state % 4) {
                corners.add(place(previous[state] / 4));
            }
        }
        corners.add(requireNonNull(starts.get(state)).end);
        Collections.reverse(corners);
        return corners;
    }
}
