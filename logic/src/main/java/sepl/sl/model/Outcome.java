package sepl.sl.model;

import sepl.document.Prose;
import sepl.sl.syntax.ast.Command;
import sepl.sl.syntax.ast.Command.While;

/** How a run ends. */
public sealed interface Outcome {
    /** The state at the end, or at the place where the run stopped. */
    Model state();

    /** The run came to the end of the command. */
    record Finished(@Override Model state) implements Outcome {}

    /** A command cannot step. */
    record Fault(@Override Model state, Command command, Prose cause) implements Outcome {}

    /** A loop has come back to a state that it was in before, so it never ends. */
    record Endless(@Override Model state, While loop) implements Outcome {}
}
