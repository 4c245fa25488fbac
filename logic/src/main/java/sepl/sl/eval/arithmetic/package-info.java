/**
 * Values that a search has not fixed yet, and the arithmetic on them.
 *
 * <p>Start at {@link Datum}, which lists what a variable can hold. A {@link Condition} on integer unknowns is settled
 * by {@link Projection} where that is easy, and by {@link ConditionSolver} otherwise.
 */
package sepl.sl.eval.arithmetic;
