package sepl.sl.shape;

import java.util.List;
import java.util.NavigableSet;

/**
 * An infinite summary node: all that a walk from some value can meet. Each value met is one of {@code ends}, or has a
 * cell whose links are met in turn. Its edges are not acyclic, and its cells may be those of any other node.
 *
 * @param fields what each field can hold
 * @param links the fields that the walk follows
 * @param pending if not 0, it stands for the greatest fixpoint with this number, of which nothing is known yet
 */
record Web(Values ends, List<Values> fields, NavigableSet<Integer> links, int pending) {
    static Web pending(int number) {
        return new Web(Values.TOP, List.of(), Sets.none(), number);
    }

    boolean isPending() {
        return pending != 0;
    }

    Values values() {
        return ends.or(Values.CELL);
    }

    /** Whether it is still true after some cell has one of these values put in a field. */
    boolean survives(int field, Values written) {
        return !isPending() && !links.contains(field) && written.within(fields.get(field));
    }
}
