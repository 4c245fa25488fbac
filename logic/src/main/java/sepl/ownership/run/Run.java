package sepl.ownership.run;

import java.math.BigInteger;
import java.util.List;
import sepl.ownership.syntax.Instruction;

/**
 * How a run went.
 *
 * @param last the instruction at which it ended
 * @param frame the innermost call at that time
 * @param choices the value of each {@code _}, in order; they determine the run
 */
public record Run(Ending ending, Instruction last, Frame frame, List<Choice> choices, long steps) {
    /** Why it ended. */
    public enum Ending {
        RETURNED,
        /** The paper's AssertFail. */
        ASSERTION,
        /** An index was out of bounds, or a length negative. */
        BOUNDS,
        NULL,
        /** The paper's AliasFail. */
        ALIAS,
        /** No integer meets the conditions on a {@code _}. */
        NO_CHOICE,
        /** It used up its steps. */
        UNFINISHED,
        /** Its calls, cells or integers grew past a limit. */
        TOO_LARGE
    }

    /** One arbitrary integer. */
    public record Choice(Instruction chooser, BigInteger value) {}

    public List<BigInteger> values() {
        return choices.stream().map(Choice::value).toList();
    }

    /** Whether it shows that the program is unsafe. */
    public boolean fails(boolean nulls) {
        return ending == Ending.ASSERTION || ending == Ending.BOUNDS || (nulls && ending == Ending.NULL);
    }
}
