/**
 * The search for a model that refutes a claim. {@link sepl.sl.refute.Countermodels} lets the evaluator build heaps of
 * growing size, and confirms what it finds; {@link sepl.sl.refute.Counterexample} replays a start with the interpreter.
 * Start at {@code Countermodels}.
 */
package sepl.sl.refute;
