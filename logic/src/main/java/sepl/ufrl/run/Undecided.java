package sepl.ufrl.run;

import org.jspecify.annotations.Nullable;
import sepl.ufrl.syntax.Routine;

/** Unwinds an evaluation that cannot be finished. Its message says why. */
public final class Undecided extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final String advice;
    private final transient @Nullable Routine culprit;

    Undecided(String reason, String advice) {
        this(reason, advice, null);
    }

    Undecided(String reason, String advice, @Nullable Routine culprit) {
        super(reason, null, false, false);
        this.advice = advice;
        this.culprit = culprit;
    }

    /** The function that has broken its own contract, if that is the reason. To a run this is a fault. */
    @Nullable
    Routine culprit() {
        return culprit;
    }

    public String advice() {
        return advice;
    }
}
