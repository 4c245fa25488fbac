/**
 * The search for a proof of one sequent between symbolic heaps. {@link sepl.sl.entail.Tactics} tries each method in turn.
 * The main one is {@link sepl.sl.entail.ProofSearch}, which unfolds, matches and does induction. To add a proof rule, add
 * it to {@link sepl.sl.heap.Rule}, and apply it in one of these two. Start at {@code ProofSearch}.
 */
package sepl.sl.entail;
