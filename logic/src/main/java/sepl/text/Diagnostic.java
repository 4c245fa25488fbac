package sepl.text;

import org.jspecify.annotations.Nullable;

/**
 * What is wrong, where, and how to mend it.
 *
 * @param message a plain sentence in the user's words, without a capital or a full stop
 */
public record Diagnostic(
        String message, @Nullable Span place, @Nullable String mend) {
    public Diagnostic orAt(Span fallback) {
        return place == null ? new Diagnostic(message, fallback, mend) : this;
    }
}
