package sepl.block;

import org.jspecify.annotations.Nullable;
import sepl.document.Problem;
import sepl.text.Diagnostic;
import sepl.text.Refusal;
import sepl.text.Span;
import sepl.text.Spelling;

/** Errors and warnings, as every logic shows them. */
public final class Problems {
    private static final int CONTEXT = 60;

    private Problems() {}

    /** With the line of its place, if it has one. */
    public static Problem of(Problem.Severity severity, Diagnostic diagnostic) {
        Span span = diagnostic.place();
        return new Problem(severity, diagnostic.message(), span == null ? null : place(span), diagnostic.mend());
    }

    private static Problem.Place place(Span span) {
        String text = span.source().text();
        int lineStart = span.source().startOfLine(span.start());
        int lineEnd = span.source().endOfLine(span.start());
        int from = boundary(text, Math.max(lineStart, span.start() - CONTEXT));
        int end = boundary(text, Math.min(Math.min(span.end(), lineEnd), span.start() + CONTEXT));
        int to = boundary(text, Math.min(lineEnd, end + CONTEXT));
        return new Problem.Place(
                span.source().name()
                        + (span.source().cell() == 0
                                ? ""
                                : ", cell " + span.source().cell()),
                span.line(),
                span.column(),
                (from > lineStart ? "..." : "") + text.substring(from, span.start()),
                text.substring(span.start(), end),
                text.substring(end, to) + (to < lineEnd ? "..." : ""));
    }

    private static int boundary(String text, int offset) {
        return offset < text.length() && Character.isLowSurrogate(text.charAt(offset)) ? offset + 1 : offset;
    }

    /** For a call with too many or too few arguments. */
    public static Refusal arity(String name, int wanted, int given, Span place, @Nullable String mend) {
        return new Refusal(
                "`" + name + "` takes " + Spelling.count(wanted, "argument") + ", not " + given, place, mend);
    }
}
