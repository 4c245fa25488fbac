package sepl.sl.heap;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import sepl.sl.syntax.ast.Formula;

/** A sequent, the rule that gives it with the formulas that the rule acts on, and the proofs of the rule's premises. */
public record Proof(Sequent sequent, Rule rule, List<Formula> subjects, List<Proof> premises) {
    /** A rule at a sequent, whose premises are still to be proved. Each method gives null if one has no proof. */
    public record Step(Sequent sequent, Rule rule, List<Formula> subjects) {
        public Proof from(List<Proof> premises) {
            return new Proof(sequent, rule, subjects, premises);
        }

        public @Nullable Proof from(@Nullable Proof premise) {
            return premise == null ? null : from(List.of(premise));
        }

        /** Stops at the first premise that the prover fails on. */
        public @Nullable Proof fromAll(List<Sequent> premises, Function<Sequent, @Nullable Proof> prover) {
            List<Proof> proofs = new ArrayList<>();
            for (Sequent premise : premises) {
                Proof proof = prover.apply(premise);
                if (proof == null) {
                    return null;
                }
                proofs.add(proof);
            }
            return from(proofs);
        }
    }

    public static Step by(Rule rule, Sequent sequent, Formula... subjects) {
        return new Step(sequent, rule, List.of(subjects));
    }

    public static Proof axiom(Rule rule, Sequent sequent) {
        return by(rule, sequent).from(List.of());
    }

    /** Of frame inference, the match in each case. A lemma's own proof is no case. */
    public List<Match> matches() {
        return switch (rule) {
            case DONE -> List.of(sequent.match());
            case LEMMA -> matchesOf(premises.subList(1, premises.size()));
            case NO_MODEL, NO_MODEL_BY_ANY_RULE, FACTS, MATCH, CASES, RENAME, SYNONYM, FURTHER_CELLS, FORGET_BOUNDS ->
                matchesOf(premises);
            case UNFOLD_LEFT, UNFOLD_FORCED, UNFOLD_RIGHT, UNFOLD_AT_THE_END, INDUCTION, HYPOTHESIS, GENERALISE ->
                matchesOf(premises);
            case WAND_RIGHT, WAND_LEFT, AND_LEFT, FORALL_LEFT, CHAINS -> matchesOf(premises);
        };
    }

    private static List<Match> matchesOf(List<Proof> proofs) {
        return proofs.stream().flatMap(proof -> proof.matches().stream()).toList();
    }
}
