package sepl.sl.entail.lemmas;

import sepl.sl.heap.Sequent;

/**
 * A sequent that is being proved by induction on the size of the heap. It may be used on any heap that is smaller.
 *
 * @param shrunk whether a cell has been set aside since, so that the whole of the current heap is smaller
 */
public record Hypothesis(Sequent sequent, boolean shrunk) {}
