/**
 * Values, states, and what terms and commands do to them.
 *
 * <p>Start at {@link Value} and {@link Model}, a stack and a heap that never change; a {@link State} is one that does.
 * {@link Operations} gives terms their values and {@link Interpreter} runs commands. {@link ModelParser}, {@link
 * ModelPrinter} and {@link ModelGraph} read, write and draw models.
 */
package sepl.sl.model;
