package sepl.ufrl.verify;

import java.util.Locale;
import org.jspecify.annotations.Nullable;
import sepl.document.Prose;
import sepl.text.Span;

/**
 * Something that must be shown, in the user's words, and the place that asks for it.
 *
 * @param advice for one that rests on a guess, what to write if it is left open
 */
public record Obligation(
        Kind kind, Prose text, Span span, @Nullable String advice) {
    /** Why it must be shown. */
    public enum Kind {
        SAFETY,
        READ,
        WRITE,
        PRECONDITION,
        POSTCONDITION,
        FRESHNESS,
        INVARIANT,
        ASSERTION,
        FRAMING,
        TERMINATION,
        QUESTION;

        public String word() {
            return name().toLowerCase(Locale.ROOT);
        }
    }
}
