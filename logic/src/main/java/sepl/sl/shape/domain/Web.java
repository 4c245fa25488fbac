package sepl.sl.shape.domain;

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
public record Web(ValueSet ends, List<ValueSet> fields, NavigableSet<Integer> links, int pending) {
    public static Web pending(int number) {
        return new Web(ValueSet.TOP, List.of(), Sets.none(), number);
    }

    public boolean isPending() {
        return pending != 0;
    }

    public ValueSet values() {
        return ends.or(ValueSet.CELL);
    }

    /** Whether it is still true after some cell has one of these values put in a field. */
    boolean survives(int field, ValueSet written) {
        return !isPending() && !links.contains(field) && written.within(fields.get(field));
    }
}
