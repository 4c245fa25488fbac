/**
 * From formulas to symbolic heaps, and back. {@link sepl.sl.heap.lowering.Lowering} turns any formula into cases;
 * {@link sepl.sl.heap.lowering.PredicateRules} holds the cases of each predicate, and invents predicates for the parts
 * that are no symbolic heap; {@link sepl.sl.heap.lowering.Raising} writes those out again for a reader. Start at
 * {@code Lowering}.
 */
package sepl.sl.heap.lowering;
