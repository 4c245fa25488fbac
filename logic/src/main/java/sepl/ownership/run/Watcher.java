package sepl.ownership.run;

import sepl.ownership.syntax.Instruction;
import sepl.smt.Expr;

/** Sees a run as it goes. */
public interface Watcher {
    Watcher NONE = new Watcher() {};

    /** Before each instruction. The depth of the main program is 0. */
    default void before(Instruction instruction, Frame frame, int depth) {}

    /** Whether integers should carry terms over the choices, which are named {@code c0}, {@code c1} and so on. */
    default boolean followsChoices() {
        return false;
    }

    /** The run went on, or ended, because this holds of its choices. */
    default void decided(Expr condition, Instruction instruction) {}
}
