package sepl.document;

import java.util.Locale;

/** What a statement found. Every verdict but {@link #UNKNOWN} and {@link #ERROR} is a claim, and is right. */
public enum Verdict {
    TRUE,
    FALSE,
    OK,
    FAULT,
    VALID,
    INVALID,
    SAT,
    UNSAT,
    BOTTOM,
    SAFE,
    UNSAFE,
    ACCEPTED,
    REJECTED,
    RIGHT,
    WRONG,
    /** An exercise has not been answered yet. */
    BLANK,
    UNKNOWN,
    /** The statement was refused. */
    ERROR;

    /** The word that users see, and write after {@code expect}. */
    public String word() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    public boolean isAffirmative() {
        return this == TRUE
                || this == OK
                || this == VALID
                || this == SAT
                || this == SAFE
                || this == ACCEPTED
                || this == RIGHT;
    }

    public static Verdict of(boolean truth) {
        return truth ? TRUE : FALSE;
    }
}
