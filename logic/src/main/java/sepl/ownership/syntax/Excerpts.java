package sepl.ownership.syntax;

import sepl.text.Span;

/** Source text, made fit for a sentence or a table. */
public final class Excerpts {
    private static final int LONGEST = 44;

    private Excerpts() {}

    /** On one line, and cut short if it is long. */
    public static String of(Span span) {
        int end = Math.min(span.end(), span.start() + 10 * LONGEST);
        String text = span.source().text().substring(span.start(), end).replaceAll("[\\s`]+", " ");
        return end == span.end() && text.codePointCount(0, text.length()) <= LONGEST
                ? text
                : text.substring(
                                0,
                                text.offsetByCodePoints(
                                        0, Math.min(LONGEST - 3, text.codePointCount(0, text.length()))))
                        + "...";
    }

    /** The same, between backquotes. */
    public static String quoted(Span span) {
        return "`" + of(span) + "`";
    }
}
