package sepl.text;

/** A stretch of a source, from {@code start} up to but not including {@code end}. */
public record Span(Source source, int start, int end) {
    public String text() {
        return source.text().substring(start, end);
    }

    public int line() {
        return source.lineOf(start);
    }

    public int column() {
        return source.columnOf(start);
    }

    public Span through(Span last) {
        return new Span(source, start, Math.max(start, last.end));
    }
}
