/**
 * Says why a formula is true or false of a model, from the record of the search.
 *
 * <p>Start at {@link Explainer}. {@link Narrator} chooses the events to tell, {@link EventPhrases} has the sentence
 * for each, and {@link Wording} puts its formula in the user's terms. {@link Marker} marks the picture, and {@link
 * Traps} names the classic mistakes.
 */
package sepl.sl.eval.explain;
