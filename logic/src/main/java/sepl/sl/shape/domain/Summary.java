package sepl.sl.shape.domain;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * Finite summary nodes that hang together: cells that form a tree, so that each edge among them is acyclic and no two
 * lead to the same cell. A list is a tree that does not branch.
 *
 * <p>Each part is one summary node of the thesis. Its key has a letter for each field: {@link #DATA}, {@link #LINK}, or
 * {@link #SPINE} for the field that leads on to the exit. Cells with the same key are merged, so the parts are few.
 *
 * @param entry the parts in which the first cell can be
 * @param exit the node that just one field holds, as the end of a list segment is held, or {@link #NO_EXIT}
 * @param size the numeric node that counts the cells
 * @param apart single nodes that are none of these cells: the table's entries for the summary
 * @param infinite whether it comes of a greatest fixpoint, which would allow infinitely many cells if heaps had them
 */
public record Summary(
        NavigableSet<String> entry,
        NavigableMap<String, List<Slot>> parts,
        int exit,
        int size,
        NavigableSet<Integer> apart,
        boolean infinite) {
    static final int NO_EXIT = -1;
    static final char DATA = 'd';
    static final char LINK = 'l';
    static final char SPINE = 's';

    /** No cells at all. */
    public static final Summary NONE =
            new Summary(Sets.none(), Collections.emptyNavigableMap(), NO_EXIT, Numbers.ZERO, Sets.none(), false);

    public boolean hasExit() {
        return exit != NO_EXIT;
    }

    public List<Slot> part(String key) {
        return requireNonNull(parts.get(key));
    }

    public List<Slot> slots() {
        List<Slot> all = new ArrayList<>();
        parts.values().forEach(all::addAll);
        return all;
    }

    /** The single nodes that its fields can hold. */
    public List<Integer> targets() {
        List<Integer> targets = new ArrayList<>();
        if (hasExit()) {
            targets.add(exit);
        }
        slots().forEach(slot -> targets.addAll(slot.shared()));
        return targets;
    }

    /** The single nodes that one of its fields can hold. */
    public NavigableSet<Integer> targets(Slot slot) {
        return slot.exit() ? Sets.union(slot.shared(), Sets.of(exit)) : slot.shared();
    }

    /** The last field that can hold the exit, or -1. */
    int exitField() {
        int last = -1;
        for (String key : parts.keySet()) {
            int spine = key.indexOf(SPINE);
            last = spine > last && part(key).get(spine).exit() ? spine : last;
        }
        return last;
    }

    Summary withParts(NavigableSet<String> first, NavigableMap<String, List<Slot>> others) {
        return new Summary(first, others, exit, size, apart, infinite);
    }

    Summary withEnds(int otherExit, int otherSize) {
        return new Summary(entry, parts, otherExit, otherSize, apart, infinite);
    }

    Summary withApart(NavigableSet<Integer> others) {
        return new Summary(entry, parts, exit, size, others, infinite);
    }

    public Summary withInfinite(boolean unbounded) {
        return new Summary(entry, parts, exit, size, apart, unbounded);
    }

    Summary mapSlots(UnaryOperator<Slot> change) {
        NavigableMap<String, List<Slot>> changed = new TreeMap<>();
        parts.forEach(
                (key, slots) -> changed.put(key, slots.stream().map(change).toList()));
        return withParts(entry, changed);
    }

    /** With other single nodes in the place of its own. */
    Summary renamed(IntUnaryOperator name) {
        return mapSlots(slot -> slot.withShared(Sets.map(slot.shared(), name::applyAsInt)))
                .withEnds(hasExit() ? name.applyAsInt(exit) : NO_EXIT, size)
                .withApart(Sets.map(apart, name::applyAsInt));
    }

    /** Merges cells into the part with this key (Sims 2007, section 3.5.3). */
    static void merge(NavigableMap<String, List<Slot>> parts, String key, List<Slot> slots) {
        parts.merge(
                key,
                slots,
                (old, more) -> IntStream.range(0, old.size())
                        .mapToObj(i -> old.get(i).or(more.get(i)))
                        .toList());
    }

    /** With the parts of another merged into its own. */
    Summary including(Summary other) {
        NavigableMap<String, List<Slot>> all = new TreeMap<>(parts);
        other.parts.forEach((key, slots) -> merge(all, key, slots));
        return withParts(entry, all).withInfinite(infinite || other.infinite);
    }

    /** The subtrees that start in these parts. */
    Summary from(NavigableSet<String> first) {
        NavigableMap<String, List<Slot>> reached = new TreeMap<>();
        Deque<String> waiting = new ArrayDeque<>(first);
        while (!waiting.isEmpty()) {
            String key = waiting.pop();
            if (reached.put(key, part(key)) == null) {
                part(key).forEach(slot -> waiting.addAll(slot.inner()));
            }
        }
        return withParts(first, reached).withEnds(first.first().indexOf(SPINE) < 0 ? NO_EXIT : exit, size);
    }

    /** The fields that could hold the exit can hold this instead. */
    Summary replacingExit(Slot other) {
        return mapSlots(slot -> slot.exit() ? slot.withExit(false).or(other) : slot);
    }

    /** Without an exit: the field that held it holds this instead. */
    public Summary closed(Slot end) {
        UnaryOperator<String> plain = key -> key.replace(SPINE, LINK);
        NavigableMap<String, List<Slot>> all = new TreeMap<>();
        mapSlots(slot -> slot.withInner(Sets.map(slot.inner(), plain)))
                .replacingExit(end)
                .parts
                .forEach((key, slots) -> merge(all, plain.apply(key), slots));
        return withParts(Sets.map(entry, plain), all).withEnds(NO_EXIT, size);
    }
}
