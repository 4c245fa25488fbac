package sepl.regions.run;

import sepl.document.Finding;

/** Unwinds a run that has come to something which has a meaning, but cannot be executed. */
public final class Halt extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final String mend;

    Halt(String reason, String mend) {
        super(reason, null, false, false);
        this.mend = mend;
    }

    public Finding finding() {
        return Finding.unknown(String.valueOf(getMessage()), mend);
    }
}
