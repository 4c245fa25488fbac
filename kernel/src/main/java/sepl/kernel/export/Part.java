package sepl.kernel.export;

/** One thing to show: the source of a cell, or one of its outputs. {@code parts.js} has a function for each kind. */
record Part(Kind kind, String text) {
    /** How the text is to be read. */
    enum Kind {
        MARKDOWN,
        CODE,
        HTML,
        TEXT,
        /** A {@code data:} address. */
        IMAGE,
        /** The words that an exercise gives while it is not answered. */
        BLANK,
        /** Ruled lines to write on. The text is their number. */
        ROOM,
        /** A slide waits for a key here. There is no text. */
        PAUSE
    }

    static final Part PAUSE = new Part(Kind.PAUSE, "");

    static Part room(long lines) {
        return new Part(Kind.ROOM, Long.toString(lines));
    }
}
