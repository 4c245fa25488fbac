/**
 * What an induction needs beyond its goal. {@link sepl.sl.entail.lemmas.Generaliser} conjectures stronger claims that suit
 * it better, and {@link sepl.sl.entail.lemmas.Hypotheses} finds the uses of a claim on a smaller heap. Start at
 * {@code Hypothesis}.
 */
package sepl.sl.entail.lemmas;
