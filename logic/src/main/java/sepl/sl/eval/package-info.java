/**
 * Satisfaction (Sims 2007, Fig. 2.2): whether a formula holds of a model.
 *
 * <p>Start at {@link Evaluator}. It has the formula compiled to goals, tries the shortcuts ({@link OneRun}, {@link
 * Walk}, {@link Coverage}), and then lets the machine search. {@link ModelSearch} and {@link AssertionChecker} put the
 * same search to other uses, and {@link Account} reads what it has recorded.
 */
package sepl.sl.eval;
