/**
 * Proves triples by symbolic execution. {@link sepl.sl.verify.SymbolicExecution} has a method for each command;
 * {@link sepl.sl.verify.ProduceConsume} adds a formula to a state or takes it away; {@link sepl.sl.verify.Loops} checks or
 * infers invariants; {@link sepl.sl.verify.Obligations} cuts a user's outline into its steps. Start at
 * {@code SymbolicExecution}.
 */
package sepl.sl.verify;
