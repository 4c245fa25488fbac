package sepl.text;

import org.jspecify.annotations.Nullable;

/** Unwinds a statement that cannot be carried out, with the reason to show. */
public final class Refusal extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final transient Diagnostic diagnostic;

    public Refusal(String message, @Nullable Span place, @Nullable String mend) {
        super(message, null, false, false);
        this.diagnostic = new Diagnostic(message, place, mend);
    }

    public Refusal(String message, @Nullable String mend) {
        this(message, null, mend);
    }

    public Diagnostic diagnostic() {
        return diagnostic;
    }

    /** The same refusal, pointing at this place. */
    public Refusal at(Span place) {
        return new Refusal(diagnostic.message(), place, diagnostic.mend());
    }
}
