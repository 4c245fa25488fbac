/**
 * From a formula to a shape that has all of its models (Sims 2007, section 3.6).
 *
 * <p>{@code ShapeFinder} is the way in, and shares out the time. Start reading at {@code Translation}, which has a rule
 * for each connective. {@code AbstractEvaluator} has one for each term, and {@code AbstractInterpreter} one for each
 * command: it finds the shape of an sp, and the analysis runs it too.
 */
package sepl.sl.shape.translate;
