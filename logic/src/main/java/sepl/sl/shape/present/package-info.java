/**
 * A shape for a reader. Start at {@code Presentation}.
 *
 * <p>{@code GraphReading} puts a graph into words, {@code GraphSketch} draws it, and {@code Membership} says how a model
 * fits it or why it does not. All three take what the nodes are called from {@code NodeNames}.
 */
package sepl.sl.shape.present;
