package sepl.sl.syntax;

/** Which solution of a recursive equation is meant. */
public enum Fixpoint {
    LEAST,
    GREATEST
}
