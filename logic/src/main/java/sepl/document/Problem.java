package sepl.document;

import org.jspecify.annotations.Nullable;

/** An error or a warning, with its place and its mend. */
public record Problem(
        Severity severity,
        String message,
        @Nullable Place place,
        @Nullable String mend) implements Block {
    /** An error stops its statement; a warning does not. */
    public enum Severity {
        ERROR,
        WARNING
    }

    /**
     * A place in a source.
     *
     * @param line from 1
     * @param column from 1, in code points
     * @param before the text of the line up to the place, cut short if it is long
     * @param text the text at the place, which may be empty
     * @param after the rest of the line, cut short if it is long
     */
    public record Place(String file, int line, int column, String before, String text, String after) {}

    @Override
    public <R> R accept(Visitor<R> visitor) {
        return visitor.visitProblem(this);
    }
}
