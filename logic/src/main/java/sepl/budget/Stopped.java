package sepl.budget;

import java.time.Duration;

/** Unwinds a statement whose {@link Budget} has run out. */
public final class Stopped extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /** Why the work stopped. */
    public enum Cause {
        TIME,
        INTERRUPT
    }

    private final Cause reason;
    private final Duration allowance;

    Stopped(Cause reason, Duration allowance) {
        super(reason.name(), null, false, false);
        this.reason = reason;
        this.allowance = allowance;
    }

    public Cause reason() {
        return reason;
    }

    public Duration allowance() {
        return allowance;
    }
}
