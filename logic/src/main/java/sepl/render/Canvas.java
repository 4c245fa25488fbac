package sepl.render;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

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
    private final @Nullable String[] text;
    private final int[] wires;
    private final int[] targets;
    private final boolean[] reserved;

    Canvas(int width, int height, boolean unicode) {
        this.width = width;
        this.height = height;
        this.unicode = unicode;
        this.text = new String[width * height];
        this.wires = new int[text.length];
        this.targets = new int[text.length];
        this.reserved = new boolean[text.length];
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
        Set<Integer> goals = ends.stream()
                .filter(end -> wires[end.y * width + end.x] == 0)
                .map(this::state)
                .collect(Collectors.toSet());
        Map<Integer, Integer> previous = new HashMap<>();
        PriorityQueue<int[]> waiting = new PriorityQueue<>(
                Comparator.<int[]>comparingInt(entry -> entry[0]).thenComparingInt(entry -> entry[2]));
        waiting.add(new int[] {0, 0, state(start), -1});
        reserved[start.y * width + start.x] = false;
        while (!waiting.isEmpty()) {
            int[] entry = waiting.remove();
            int state = entry[2];
            if (previous.putIfAbsent(state, entry[3]) != null) {
                continue;
            }
            boolean joins =
                    wires[state / 4] != 0 && targets[state / 4] == target && Integer.bitCount(wires[state / 4]) == 2;
            if (joins || goals.contains(state)) {
                lay(state, previous, target, joins);
                return true;
            }
            for (int direction = 0; direction < 4; direction++) {
                int cost = stepCost(state, direction, target);
                if (cost > 0) {
                    int square = state / 4 + DY[direction] * width + DX[direction];
                    waiting.add(new int[] {
                        entry[1] + cost + distance(square, ends.get(0)), entry[1] + cost, 4 * square + direction, state
                    });
                }
            }
        }
        return false;
    }

    private int state(Heading heading) {
        return 4 * (heading.y * width + heading.x) + heading.direction;
    }

    private int distance(int square, Heading end) {
        return Math.abs(square / width - end.y) / 2;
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

    private void lay(int end, Map<Integer, Integer> previous, int target, boolean joins) {
        if (!joins) {
            text[end / 4] = String.valueOf((unicode ? "▲▶▼◀" : "^>v<").charAt(end % 4));
        }
        int leaving = 0;
        for (int state = end; state >= 0; state = requireNonNull(previous.get(state))) {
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
