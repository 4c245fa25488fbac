package sepl.render;

import java.util.Arrays;

/** The states that a search has still to visit, by small whole priorities: a bucket queue (Dial 1969). */
final class Frontier {
    /** For each priority its latest entry, counted from 1, or 0. */
    private int[] latest = new int[256];

    /** For each entry its state, and the entry before it in its bucket. */
    private int[] states = new int[256];

    private int[] earlier = new int[256];
    private int entries;
    private int removed;
    private int lowest = Integer.MAX_VALUE;

    void add(int state, int priority) {
        if (priority >= latest.length) {
            latest = Arrays.copyOf(latest, 2 * priority);
        }
        if (++entries == states.length) {
            states = Arrays.copyOf(states, 2 * entries);
            earlier = Arrays.copyOf(earlier, 2 * entries);
        }
        states[entries] = state;
        earlier[entries] = latest[priority];
        latest[priority] = entries;
        lowest = Math.min(lowest, priority);
    }

    boolean isEmpty() {
        return removed == entries;
    }

    /** Of those with the lowest priority, the one that was added last. */
    int remove() {
        while (latest[lowest] == 0) {
            lowest++;
        }
        int entry = latest[lowest];
        latest[lowest] = earlier[entry];
        removed++;
        return states[entry];
    }
}
