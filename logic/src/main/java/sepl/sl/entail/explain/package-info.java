/**
 * Writes a proof for a reader, so that each line is true by itself. Start at {@link sepl.sl.entail.explain.ProofWriter},
 * which has the words for each rule.
 */
package sepl.sl.entail.explain;
