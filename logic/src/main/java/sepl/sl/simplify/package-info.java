/**
 * Makes a formula shorter and keeps its meaning, with bounded work and no solver. Start at
 * {@link sepl.sl.simplify.Simplifier}; {@link sepl.sl.simplify.Rewrite} lists the laws that it uses.
 * {@link sepl.sl.simplify.FormulaGraph} draws the clauses into which it takes a formula apart.
 */
package sepl.sl.simplify;
