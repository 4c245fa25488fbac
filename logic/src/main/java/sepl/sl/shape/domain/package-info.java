/**
 * The abstract domain of shape graphs (Sims 2007, sections 3.3 to 3.5). It knows nothing of formulas or commands.
 *
 * <p>Start at {@code ShapeGraph}, which is one graph, and {@code Shape}, a union of graphs. A graph is made of {@code
 * ValueSet}s, of summary nodes ({@code Summary}, {@code Slot}, {@code Web}) and of a numerical part ({@code Numbers}).
 * Each operation has a class: {@code Union}, {@code Merging}, {@code Unfolding}, {@code Stabilisation}, {@code
 * ShapeConjunctions} and {@code Cleaning}. An operation may add states, and must never lose one.
 */
package sepl.sl.shape.domain;
