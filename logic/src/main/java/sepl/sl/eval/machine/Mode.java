package sepl.sl.eval.machine;

/** What a goal is asked to do with the heap's window. */
public enum Mode {
    /** Hold of all of it. */
    EXACT,

    /**
     * Take from it the cells that it holds of. A goal that would hold of any further cells too says so, with the
     * machine's slack flag (Hodas and Miller 1994).
     */
    PART,

    /** Add to it cells that it holds of. */
    GENERATE
}
