package sepl.sl.verify.infer;

/** How much of a state an invariant keeps. */
public enum Detail {
    COARSE,
    /** Also which pointers differ. */
    FINE,
    /** Also each cell that a variable of the loop points to. */
    FINEST
}
