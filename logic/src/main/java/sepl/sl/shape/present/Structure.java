package sepl.sl.shape.present;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import sepl.sl.shape.domain.Sets;
import sepl.sl.shape.domain.Slot;
import sepl.sl.shape.domain.Summary;

/**
 * The cells of a summary as a programmer would see them: a cell, a list or a tree, whose other fields may hold further
 * such structures. It forgets which part each cell is in, so it has all the states of the summary, and perhaps more.
 *
 * @param links the fields that lead on to more cells of the same structure: none for a cell, one for a list
 * @param ends what a link holds where it does not lead on
 * @param contents the other fields
 */
record Structure(List<Integer> links, Slot ends, List<Content> contents) {
    /** Structures that lie deeper than this within others are all seen as one tree. */
    private static final int DEEPEST = 2;

    /** A field that is no link. It holds a value of the slot, or leads to a nested structure of its own. */
    record Content(int field, Slot slot, @Nullable Structure nested) {}

    static Structure of(Summary summary, int fields) {
        return of(summary, summary.entry(), fields, 0);
    }

    private static Structure of(Summary summary, NavigableSet<String> entry, int fields, int depth) {
        NavigableSet<Integer> links = new TreeSet<>();
        for (String key : reached(summary, entry, field -> true)) {
            for (int field = 0; field < fields; field++) {
                Slot slot = summary.part(key).get(field);
                if (leadsOn(summary, slot, entry)
                        || (depth >= DEEPEST && !slot.inner().isEmpty())) {
                    links.add(field);
                }
            }
        }
        while (true) {
            Structure structure = along(links, summary, entry, fields, depth);
            // A list along `left` whose `right` fields hold trees along `left` and `right` is itself a tree.
            boolean grown = false;
            for (Content content : structure.contents) {
                if (content.nested != null && content.nested.links.contains(content.field)) {
                    grown |= links.add(content.field);
                }
            }
            if (!grown) {
                return structure;
            }
        }
    }

    /** Whether a field is on the way to the exit, or to more cells like the first. */
    private static boolean leadsOn(Summary summary, Slot slot, Set<String> entry) {
        for (String key : reached(summary, slot.inner(), field -> true)) {
            if (entry.contains(key) || summary.part(key).stream().anyMatch(Slot::exit)) {
                return true;
            }
        }
        return slot.exit();
    }

    private static Structure along(
            Set<Integer> links, Summary summary, NavigableSet<String> entry, int fields, int depth) {
        Set<String> own = reached(summary, entry, links::contains);
        Slot ends = Slot.NONE;
        List<Content> contents = new ArrayList<>();
        for (int field = 0; field < fields; field++) {
            Slot slot = Slot.NONE;
            for (String key : own) {
                slot = slot.or(summary.part(key).get(field));
            }
            if (links.contains(field)) {
                ends = ends.or(slot);
            } else {
                Structure nested = slot.inner().isEmpty() ? null : of(summary, slot.inner(), fields, depth + 1);
                contents.add(new Content(field, slot, nested));
            }
        }
        return new Structure(List.copyOf(links), ends.withInner(Sets.none()), contents);
    }

    /** These parts, and those to which they lead along some of the fields. */
    private static Set<String> reached(Summary summary, Set<String> first, IntPredicate followed) {
        Set<String> reached = new TreeSet<>();
        Deque<String> waiting = new ArrayDeque<>(first);
        while (!waiting.isEmpty()) {
            String key = waiting.pop();
            if (reached.add(key)) {
                List<Slot> slots = summary.part(key);
                for (int field = 0; field < slots.size(); field++) {
                    if (followed.test(field)) {
                        waiting.addAll(slots.get(field).inner());
                    }
                }
            }
        }
        return reached;
    }

    boolean hasNested() {
        return contents.stream().anyMatch(content -> content.nested != null);
    }
}
