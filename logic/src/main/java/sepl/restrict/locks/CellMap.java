package sepl.restrict.locks;

import java.util.HashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import sepl.restrict.locks.Heap.Cells;

/**
 * A map from things to their cells that never changes. A changed one shares all its tree with the original but for one
 * path, so two maps are compared in the time of what has changed between them.
 */
final class CellMap {
    private record Entry(Thing thing, Cells cells) {}

    /** The binary digits of a thing's number, lowest first, lead to its node. */
    private record Node(
            @Nullable Entry entry,
            @Nullable Node even,
            @Nullable Node odd,
            int size) {}

    private static final Node EMPTY = new Node(null, null, null, 0);

    /** From 1, and common to all the maps that come from one empty map. */
    private final Map<Thing, Integer> numbers;

    private final Node root;

    private CellMap(Map<Thing, Integer> numbers, Node root) {
        this.numbers = numbers;
        this.root = root;
    }

    static CellMap empty() {
        return new CellMap(new HashMap<>(), EMPTY);
    }

    CellMap cleared() {
        return new CellMap(numbers, EMPTY);
    }

    int size() {
        return root.size;
    }

    @Nullable
    Cells get(Thing thing) {
        Integer number = numbers.get(thing);
        if (number == null) {
            return null;
        }
        Node node = root;
        for (int rest = number; rest > 1; rest /= 2) {
            node = orEmpty(rest % 2 == 0 ? node.even : node.odd);
        }
        return node.entry == null ? null : node.entry.cells;
    }

    CellMap with(Thing thing, Cells cells) {
        return replaced(thing, new Entry(thing, cells));
    }

    CellMap without(Thing thing) {
        return replaced(thing, null);
    }

    private CellMap replaced(Thing thing, @Nullable Entry entry) {
        int number = numbers.computeIfAbsent(thing, unseen -> numbers.size() + 1);
        return new CellMap(numbers, replaced(root, number, entry));
    }

    private static Node replaced(Node node, int number, @Nullable Entry entry) {
        if (number == 1) {
            return node(entry, orEmpty(node.even), orEmpty(node.odd));
        }
        if (number % 2 == 0) {
            return node(node.entry, replaced(orEmpty(node.even), number / 2, entry), orEmpty(node.odd));
        }
        return node(node.entry, orEmpty(node.even), replaced(orEmpty(node.odd), number / 2, entry));
    }

    private static Node node(@Nullable Entry entry, Node even, Node odd) {
        int size = (entry == null ? 0 : 1) + even.size + odd.size;
        return size == 0 ? EMPTY : new Node(entry, even, odd, size);
    }

    private static Node orEmpty(@Nullable Node node) {
        return node == null ? EMPTY : node;
    }

    void forEach(BiConsumer<Thing, Cells> action) {
        forEachNotIn(root, EMPTY, action);
    }

    /** Passes over the entries that it shares with the other map. One that is merely equal is not passed over. */
    void forEachNotIn(CellMap other, BiConsumer<Thing, Cells> action) {
        forEachNotIn(root, other.root, action);
    }

    @SuppressWarnings("ReferenceEquality")
    private static void forEachNotIn(Node mine, Node other, BiConsumer<Thing, Cells> action) {
        if (mine == other || mine.size == 0) {
            return;
        }
        if (mine.entry != null && (other.entry == null || other.entry.cells != mine.entry.cells)) {
            action.accept(mine.entry.thing, mine.entry.cells);
        }
        forEachNotIn(orEmpty(mine.even), orEmpty(other.even), action);
        forEachNotIn(orEmpty(mine.odd), orEmpty(other.odd), action);
    }
}
