package sepl.smt;

import sepl.text.Spelling;

/** Z3's process was lost in the middle of a question. The message says why, and is fit to show. */
public final class SolverFailure extends RuntimeException {
    private static final long serialVersionUID = 1L;
    private static final long FACTOR_ADVISED = 4;

    private final String advice;

    private SolverFailure(String reason, String advice) {
        super(reason, null, false, false);
        this.advice = advice;
    }

    static SolverFailure outOfMemory(int megabytes) {
        return new SolverFailure(
                "the solver Z3 ran out of memory at " + Spelling.grouped(megabytes) + " MB",
                "allow more with `:set memory " + FACTOR_ADVISED * megabytes + "`");
    }

    static SolverFailure crashed() {
        return new SolverFailure(
                "the solver Z3 crashed, or was ended from outside",
                "nothing was lost; run the statement again, or put the question in another way");
    }

    public String reason() {
        return String.valueOf(getMessage());
    }

    public String advice() {
        return advice;
    }
}
