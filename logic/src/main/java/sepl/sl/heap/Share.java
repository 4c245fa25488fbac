package sepl.sl.heap;

/** How much of a cell a heap holds. */
public enum Share {
    WHOLE;

    /** Whether two separate heaps cannot both hold their shares of one cell. */
    public boolean excludes(Share other) {
        return this == WHOLE || other == WHOLE;
    }
}
