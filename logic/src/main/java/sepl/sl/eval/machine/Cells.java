package sepl.sl.eval.machine;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import sepl.text.Limits;

/** Some cells, for an explanation: how many there are, and the first of them. */
public record Cells(int count, List<Integer> first) {
    /** A sentence names this many cells at most. */
    public static final int NAMED = 6;

    public static final Cells NONE = new Cells(0, List.of());

    public static Cells inWindow(HeapWindow heap) {
        return between(heap, heap.low, heap.high, Limits.SHOWN);
    }

    static Cells between(HeapWindow heap, int from, int to, int listed) {
        int[] locations = heap.locationsBetween(from, Math.min(to, from + listed));
        Arrays.sort(locations);
        List<Integer> first = new ArrayList<>(locations.length);
        for (int location : locations) {
            first.add(location);
        }
        return new Cells(to - from, first);
    }
}
