package sepl.sl.heap;

/** A step by which a sequent follows from its premises. {@code ProofWriter} has the words that a reader sees. */
public enum Rule {
    /** The right side has been met in full. */
    DONE,
    /** The left side has no model. */
    NO_MODEL,
    /** The left side has no model, whichever rule each of its predicates takes. */
    NO_MODEL_BY_ANY_RULE,
    /** The left implies the subject, some facts of the right, which are dropped. */
    FACTS,
    /** The subject, a chunk of the left, accounts for one of the right, and is set aside. */
    MATCH,
    /** A premise in which the subject, a fact, holds, and one in which it does not. */
    CASES,
    /** A premise for each rule of the subject, an instance on the left. */
    UNFOLD_LEFT,
    /** The same, where all its rules but one are impossible. */
    UNFOLD_FORCED,
    /** The subject, an instance on the right, is replaced by one of its rules. */
    UNFOLD_RIGHT,
    /** The first premise shows that the subject, a segment, is empty or has a last cell. The others are those cases. */
    UNFOLD_AT_THE_END,
    /** As {@link #UNFOLD_LEFT}, and the premises may use the sequent itself on a smaller heap. */
    INDUCTION,
    /** A sequent on which induction was done is used on a smaller heap. */
    HYPOTHESIS,
    /** The premise is a stronger claim, which suits induction better. */
    GENERALISE,
    /** The first premise derives a chunk of the right from some of the left. The second is the rest. */
    LEMMA,
    /** The premise is the same sequent in other variables, with the proof that was found first. */
    RENAME,
    /** The first subject's predicate is replaced by the second's, which means the same. */
    SYNONYM,
    /** An open left side has no further cell, or at least one. */
    FURTHER_CELLS,
    /** Inequalities of the left are dropped. */
    FORGET_BOUNDS,
    /** To prove a wand, add its left side and prove its right. */
    WAND_RIGHT,
    /** A wand of the left is applied to chunks beside it. */
    WAND_LEFT,
    /** Of two descriptions of one part of the left, one is kept. */
    AND_LEFT,
    /** A {@code forall} of the left is instantiated. */
    FORALL_LEFT,
    /** Both sides are list-like, and arithmetic on their lengths shows that they are the same chains of cells. */
    CHAINS
}
