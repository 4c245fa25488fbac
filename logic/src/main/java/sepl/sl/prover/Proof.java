package sepl.sl.prover;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import sepl.sl.syntax.Formula;

/** A sequent, the rule that gives it with the formula that it acts on, and the proofs of that rule's premises. */
record Proof(Sequent sequent, String rule, @Nullable Formula subject, List<Proof> premises) {
    /** The rule at which the right side has been met in full. */
    static final String DONE = "nothing left to show";

    /** The rule whose one premise is the same sequent in other variables, with the proof that was found first. */
    static final String AGAIN = "rename the variables";

    Proof(Sequent sequent, String rule, List<Proof> premises) {
        this(sequent, rule, null, premises);
    }

    static @Nullable Proof about(Formula subject, @Nullable Proof proof) {
        return proof == null ? null : new Proof(proof.sequent, proof.rule, subject, proof.premises);
    }

    static Proof by(Sequent sequent, String rule) {
        return new Proof(sequent, rule, List.of());
    }

    static @Nullable Proof by(Sequent sequent, String rule, @Nullable Proof premise) {
        return premise == null ? null : new Proof(sequent, rule, List.of(premise));
    }

    /** Null as soon as one of the premises has no proof. */
    static @Nullable Proof all(
            Sequent sequent, String rule, List<Sequent> premises, Function<Sequent, @Nullable Proof> prover) {
        List<Proof> proofs = new ArrayList<>();
        for (Sequent premise : premises) {
            Proof proof = prover.apply(premise);
            if (proof == null) {
                return null;
            }
            proofs.add(proof);
        }
        return new Proof(sequent, rule, proofs);
    }

    /** The sequents at which the right side was met, outside the lemmas. */
    List<Sequent> ends() {
        if (rule.equals(DONE)) {
            return List.of(sequent);
        }
        return premises.stream()
                .skip(rule.equals(Entailment.LEMMA) ? 1 : 0)
                .flatMap(premise -> premise.ends().stream())
                .toList();
    }
}
