/**
 * What follows from a symbolic heap without unfolding it. {@link sepl.sl.entail.summary.PureReasoner} answers, from two
 * summaries of each predicate: {@link sepl.sl.entail.summary.BasePairs} for aliasing, and
 * {@link sepl.sl.entail.summary.PredicateFacts} for arithmetic. What those leave open goes to Z3 through
 * {@link sepl.sl.entail.summary.PureSolver}. Start at {@code PureReasoner}.
 */
package sepl.sl.entail.summary;
