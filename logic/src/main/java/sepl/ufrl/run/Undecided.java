package sepl.ufrl.run;

/** Unwinds an evaluation that cannot be finished. Its message says why. */
public final class Undecided extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final String advice;

    Undecided(String reason, String advice) {
        super(reason, null, false, false);
        this.advice = advice;
    }

    public String advice() {
        return advice;
    }
}
