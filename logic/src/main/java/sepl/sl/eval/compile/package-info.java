/**
 * Turns a formula into goals.
 *
 * <p>Start at {@link Compiler}, which has a method for each connective, as {@link TermCompiler} has for each kind of
 * term. {@link RecursionAnalysis} finds the fixpoints that need a table, and {@link WandSurvey} the wands that have
 * small models.
 */
package sepl.sl.eval.compile;
