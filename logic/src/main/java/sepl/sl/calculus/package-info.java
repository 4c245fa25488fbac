/**
 * Weakest liberal preconditions and strongest postconditions (Sims 2007). Start at {@link sepl.sl.calculus.Calculus}.
 * The rules are in {@code Wlp} and {@code Sp}, one method for each command.
 */
package sepl.sl.calculus;
