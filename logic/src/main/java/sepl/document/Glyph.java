package sepl.document;

/** One piece of a {@link Notation}: a word, a symbol, or a hint for layout. */
public sealed interface Glyph permits Glyph.Word, Glyph.Layout, Symbol {
    /** What a word is, which decides how it is set. */
    enum Role {
        VARIABLE,
        /** The name of a predicate, formula, program or field. */
        NAME,
        KEYWORD,
        /** A number, an atom, a truth value or nil. */
        CONSTANT,
        LOCATION
    }

    /** A word, written the same in every format. */
    record Word(Role role, String text) implements Glyph {}

    /** Hints for breaking lines, after Oppen (1980). */
    enum Layout implements Glyph {
        SPACE,
        /** Starts a group: either it fits on the line, or all of its own {@link #BREAK}s are taken. */
        OPEN,
        CLOSE,
        /** A space, or a new line if its group does not fit. */
        BREAK,
        /** A space, or a new line if what follows up to the next break does not fit. */
        WRAP,
        /** A new line in any case. */
        LINE,
        /** Lines that start between this and its {@link #OUTDENT} are indented one step further. */
        INDENT,
        OUTDENT,
        /** Marks its line as the one that the reader should look at. */
        MARK,
        /** Starts a stretch that a rule has just made. It need not keep to the groups. */
        MADE,
        /** Ends that stretch: what follows was there before. */
        KEPT;

        /** Whether it is a space when all is on one line. */
        public boolean isGap() {
            return this == SPACE || this == BREAK || this == WRAP || this == LINE;
        }
    }
}
