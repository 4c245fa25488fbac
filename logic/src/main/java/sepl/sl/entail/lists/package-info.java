/**
 * Procedures for predicates that walk a list. {@link sepl.sl.entail.lists.AcyclicSegments} decides the classic fragment of
 * cells and {@code ls}. {@link sepl.sl.entail.lists.Chains} proves entailments between any list-like predicates, which
 * {@link sepl.sl.entail.lists.ListLike} sees as rounds of one {@link sepl.sl.entail.lists.Stride}. Start at
 * {@code ListLike}.
 */
package sepl.sl.entail.lists;
