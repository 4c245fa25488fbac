package sepl.ufrl.run;

import sepl.document.Prose;
import sepl.text.Span;

/** Unwinds a run that has gone wrong or broken a contract. */
public final class Fault extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final transient Prose what;
    private final transient Span span;
    private final transient Snapshot state;

    Fault(Prose what, Span span, Snapshot state) {
        super(what.toString(), null, false, false);
        this.what = what;
        this.span = span;
        this.state = state;
    }

    public Prose what() {
        return what;
    }

    public Span span() {
        return span;
    }

    public Snapshot state() {
        return state;
    }
}
