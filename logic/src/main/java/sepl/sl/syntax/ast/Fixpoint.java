package sepl.sl.syntax.ast;

/** Which solution of a recursive equation is meant. */
public enum Fixpoint {
    LEAST,
    GREATEST
}
