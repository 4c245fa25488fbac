package sepl.ownership.horn;

/** What became of the Horn clauses of a program. */
public sealed interface Outcome {
    /** The program is typable, with these refinements. */
    record Typed(Encoding encoding, Clauses clauses, Solution solution) implements Outcome {}

    /** The clauses that allow for every typing have no solution. */
    record Untypable() implements Outcome {}
}
