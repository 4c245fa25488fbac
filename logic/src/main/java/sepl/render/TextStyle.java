package sepl.render;

/**
 * What a terminal, a pipe or a file can show.
 *
 * @param unicode whether to write {@code ↦} for {@code |->}, and so on
 * @param colour whether to write ANSI colours
 * @param width the column at which lines are broken
 */
public record TextStyle(boolean unicode, boolean colour, int width) {
    /** ASCII syntax that reads back. */
    public static final TextStyle PLAIN = new TextStyle(false, false, 100);
}
