package sepl.ufrl.syntax;

import java.util.List;

/** A question about the paper's machinery. */
public sealed interface Query {
    /** The value of a term at this point of the client's run. */
    record Show(Term term) implements Query {}

    /** The translation and footprint of an assertion. */
    record Translate(Term assertion) implements Query {}

    /** The translation of a method's contract. */
    record TranslateContract(Routine method) implements Query {}

    /** Whether a triple is valid. */
    record Judge(Triple triple) implements Query {}

    /** The translation of a triple. */
    record TranslateTriple(Triple triple) implements Query {}

    /** The read effects of a term. */
    record Efs(Term term) implements Query {}

    /** {@code given |- reads frm claim}. */
    record Frames(List<Effect> reads, Term claim, Term given) implements Query {}

    /** The judgements that relate two effects. */
    enum Relation {
        SEPARATE,
        IMMUNE,
        SUBEFFECT
    }

    /** One of those judgements, in every state where {@code given} holds. */
    record Relate(Relation relation, List<Effect> left, List<Effect> right, Term given) implements Query {}
}
