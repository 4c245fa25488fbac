/**
 * The questions that the prover answers. {@link sepl.sl.prover.Judgements} decides entailment and satisfiability, and
 * {@link sepl.sl.prover.TripleJudgements} triples: each lets a search for a proof and a search for a countermodel take
 * turns. {@link sepl.sl.prover.Toolkit} puts together, for one question, the parts from {@code sl.entail},
 * {@code sl.refute} and {@code sl.verify}. Start at {@code Judgements}.
 */
package sepl.sl.prover;
