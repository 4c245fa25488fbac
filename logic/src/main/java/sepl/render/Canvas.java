package sepl.render;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;

/** A grid of characters, on which wires find their way round what has been written. */
final class Canvas {
    static final int NORTH = 0;
    static final int EAST = 1;
    static final int SOUTH = 2;
    static final int WEST = 3;

    private static final int[] DX = {0, 1, 0, -1};
    private static final int[] DY = {-1, 0, 1, 0};
    private static final String WIRES = " │─└││┌├─┘─┴┐┤┬┼";
    private static final String ASCII_WIRES = " |-+||++-+-+++++";
    private static final int BEND = 4;
    private static final int CROSSING = 6;

    /** A square, and a direction of travel. */
    record Heading(int x, int y, int direction) {}

    private final int width;
    private final int height;
    private final boolean unicode;
    private final Budget budget;
    private final @Nullable String[] text;
    private final int[] wires;
    private final int[] targets;
    private final boolean[] reserved;

    /** For the wire being laid: the cheapest known way to each square and direction, and the state before it. */
    private final int[] costs;

    private final int[] previous;

    Canvas(int width, int height, boolean unicode, Budget budget) {
        this.budget = budget;
        this.width = width;
        this.height = height;
        this.unicode = unicode;
        this.text = new String[width * height];
        this.wires = new int[text.length];
        this.targets = new int[text.length];
        this.reserved = new boolean[text.length];
        this.costs = new int[4 * text.length];
        this.previous = new int[costs.length];
    }

    void write(int x, int y, String words, UnaryOperator<String> paint) {
        int at = y * width + x;
        int end = at + Characters.width(words);
        Arrays.fill(text, at, end, "");
        if (end > at) {
            text[at] = paint.apply(words);
        }
    }

    /** Keeps a square free for the wire that will start there. */
    void reserve(Heading start) {
        reserved[start.y * width + start.x] = true;
    }

    /**
     * Lays a wire with few bends and crossings to one of the ends, where it gets an arrowhead, or to another wire with
     * the same target. False if there is no way.
     */
    boolean connect(Heading start, List<Heading> ends, int target) {
        BitSet goals = new BitSet();
        for (Heading end : ends) {
            if (end.x >= 0 && wires[end.y * width + end.x] == 0) {
                goals.set(state(end));
            }
        }
        Arrays.fill(costs, Integer.MAX_VALUE);
        costs[state(start)] = 0;
        previous[state(start)] = -1;
        PriorityQueue<Long> waiting = new PriorityQueue<>(List.of(entry(state(start), ends.get(0))));
        reserved[start.y * width + start.x] = false;
        while (!waiting.isEmpty()) {
            budget.poll();
            long entry = waiting.remove();
            int state = (int) entry;
            if (entry != entry(state, ends.get(0))) {
                continue;
            }
            boolean joins =
                    wires[state / 4] != 0 && targets[state / 4] == target && Integer.bitCount(wires[state / 4]) == 2;
            if (joins || goals.get(state)) {
                lay(state, target, joins);
                return true;
            }
            for (int direction = 0; direction < 4; direction++) {
                int cost = stepCost(state, direction, target);
                int next = 4 * (state / 4 + DY[direction] * width + DX[direction]) + direction;
                if (cost > 0 && costs[state] + cost < costs[next]) {
                    costs[next] = costs[state] + cost;
                    previous[next] = state;
                    waiting.add(entry(next, ends.get(0)));
                }
            }
        }
        return false;
    }

    /** The estimated cost of a whole wire through the state, and in the lower half the state. */
    private long entry(int state, Heading end) {
        int estimate = costs[state] + Math.abs(state / 4 / width - end.y) / 2;
        return (long) estimate << Integer.SIZE | state;
    }

    private int state(Heading heading) {
        return 4 * (heading.y * width + heading.x) + heading.direction;
    }

    /** Zero if the step is not allowed. A wire crosses another only straight through. */
    private int stepCost(int state, int direction, int target) {
        int x = state / 4 % width + DX[direction];
        int y = state / 4 / width + DY[direction];
        boolean turns = direction != state % 4;
        if (x < 0
                || x >= width
                || y < 0
                || y >= height
                || direction == (state + 2) % 4
                || (turns && wires[state / 4] != 0)) {
            return 0;
        }
        int square = y * width + x;
        int across = direction % 2 == 0 ? 1 << EAST | 1 << WEST : 1 << NORTH | 1 << SOUTH;
        boolean joinable = targets[square] == target
                && Integer.bitCount(wires[square]) == 2
                && (wires[square] >> (direction + 2) % 4 & 1) == 0;
        if (text[square] != null || reserved[square] || (wires[square] != 0 && wires[square] != across && !joinable)) {
            return 0;
        }
        return 1 + (turns ? BEND : 0) + (wires[square] == 0 ? 0 : CROSSING);
    }

    private void lay(int end, int target, boolean joins) {
        if (!joins) {
            text[end / 4] = String.valueOf((unicode ? "▲▶▼◀" : "^>v<").charAt(end % 4));
        }
        int leaving = 0;
        for (int state = end; state >= 0; state = previous[state]) {
            targets[state / 4] = wires[state / 4] == 0 ? target : -1;
            wires[state / 4] |= leaving | 1 << (state + 2) % 4;
            leaving = 1 << state % 4;
        }
    }

    /** Rows that only carry wires down are left out, where the row above does the same. */
    List<String> lines() {
        List<String> lines = new ArrayList<>();
        for (int y = 0; y < height; y++) {
            StringBuilder line = new StringBuilder();
            boolean needed = false;
            for (int at = y * width; at < (y + 1) * width; at++) {
                needed |= text[at] != null || (wires[at] & (1 << EAST | 1 << WEST)) != 0;
                line.append(text[at] != null ? text[at] : (unicode ? WIRES : ASCII_WIRES).charAt(wires[at]));
            }
            if (needed) {
                lines.add(line.toString().stripTrailing());
            }
        }
        return lines;
    }
}
