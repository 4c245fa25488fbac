package sepl.sl.shape.domain;

import java.util.NavigableSet;
import java.util.function.IntPredicate;

/**
 * What one field of the cells of a summary node can hold.
 *
 * @param values simple values
 * @param numbers the numeric nodes that have its integers; one, in a clean graph with integers here
 * @param inner the parts of the same summary to which it can lead, by an acyclic edge
 * @param exit whether it can be the one field that leaves the summary
 * @param shared single nodes whose value it can hold, in any number of cells
 */
public record Slot(
        ValueSet values,
        NavigableSet<Integer> numbers,
        NavigableSet<String> inner,
        boolean exit,
        NavigableSet<Integer> shared) {
    public static final Slot NONE = new Slot(ValueSet.NONE, Sets.none(), Sets.none(), false, Sets.none());
    static final Slot EXIT = new Slot(ValueSet.NONE, Sets.none(), Sets.none(), true, Sets.none());

    /** What is known of a node's value, without its identity. */
    static Slot like(int node, ShapeGraph graph) {
        ValueSet values = graph.values(node).without(ValueSet.UNDEFINED);
        return NONE.withValues(values).withNumbers(values.meets(ValueSet.INTEGER) ? Sets.of(node) : Sets.none());
    }

    public Slot or(Slot other) {
        return new Slot(
                values.or(other.values),
                Sets.union(numbers, other.numbers),
                Sets.union(inner, other.inner),
                exit || other.exit,
                Sets.union(shared, other.shared));
    }

    Slot withValues(ValueSet others) {
        return new Slot(others, numbers, inner, exit, shared);
    }

    Slot withNumbers(NavigableSet<Integer> others) {
        return new Slot(values, others, inner, exit, shared);
    }

    public Slot withInner(NavigableSet<String> others) {
        return new Slot(values, numbers, others, exit, shared);
    }

    Slot withExit(boolean leaves) {
        return new Slot(values, numbers, inner, leaves, shared);
    }

    Slot withShared(NavigableSet<Integer> others) {
        return new Slot(values, numbers, inner, exit, others);
    }

    /** Of these shared nodes it keeps only what their values are like. */
    Slot unsharing(IntPredicate dropped, ShapeGraph graph) {
        Slot slot = withShared(Sets.filter(shared, node -> !dropped.test(node)));
        for (int node : shared) {
            slot = dropped.test(node) ? slot.or(like(node, graph)) : slot;
        }
        return slot;
    }

    /** The numeric node of a clean slot. */
    public int number() {
        return numbers.isEmpty() ? Numbers.UNKNOWN : numbers.first();
    }
}
