package sepl.sl.prover;

import java.util.List;
import org.jspecify.annotations.Nullable;
import sepl.document.Derivation;

/** A sequent, the rule that gives it, and the proofs of that rule's premises. */
record Proof(Sequent sequent, String rule, List<Proof> premises) {
    /** The rule at which the right side has been met in full. */
    static final String DONE = "nothing left to show";

    static Proof by(Sequent sequent, String rule) {
        return new Proof(sequent, rule, List.of());
    }

    static @Nullable Proof by(Sequent sequent, String rule, @Nullable Proof premise) {
        return premise == null ? null : new Proof(sequent, rule, List.of(premise));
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

    Derivation derivation(Theory theory) {
        theory.budget.poll();
        return new Derivation(
                Judgements.claim(
                        theory.readable(sequent.left().formula()),
                        theory.readable(sequent.right().formula()),
                        theory.printer),
                rule,
                premises.stream().map(premise -> premise.derivation(theory)).toList());
    }
}
