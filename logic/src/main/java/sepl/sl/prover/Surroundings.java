package sepl.sl.prover;

import java.util.BitSet;
import java.util.IdentityHashMap;
import java.util.List;
import sepl.sl.syntax.Formula;

/**
 * Finds the atoms that have been set aside and that a line of a proof must still mention to be true. An atom is left
 * out only where the line has been proved again without it.
 */
final class Surroundings {
    /** After so many steps in all, each line mentions every atom. */
    private static final int MOST_STEPS = 20_000;

    private final Theory theory;
    private final Entailment entailment;

    /** For each line, the positions of those atoms. */
    private final IdentityHashMap<Proof, BitSet> known = new IdentityHashMap<>();

    Surroundings(Theory theory) {
        this.theory = theory;
        this.entailment = new Entailment(theory);
    }

    List<Formula> neededBy(Proof proof) {
        return atoms(proof.sequent(), positions(proof));
    }

    private static List<Formula> atoms(Sequent sequent, BitSet positions) {
        return positions.stream().mapToObj(sequent.aside()::get).toList();
    }

    private BitSet positions(Proof proof) {
        BitSet positions = known.get(proof);
        if (positions == null) {
            theory.budget.poll();
            positions = enough(proof.sequent(), handedDown(proof));
            known.put(proof, positions);
        }
        return positions;
    }

    /** Those that a premise mentions. A substitution on the way may have changed an atom, but not its position. */
    private BitSet handedDown(Proof proof) {
        List<Formula> own = proof.sequent().aside();
        BitSet positions = new BitSet();
        for (Proof premise : proof.premises()) {
            positions(premise).stream()
                    .map(i -> {
                        int same = own.indexOf(premise.sequent().aside().get(i));
                        return same < 0 ? i : same;
                    })
                    .filter(i -> i < own.size())
                    .forEach(positions::set);
        }
        return positions;
    }

    /** These atoms if they will do, and otherwise all of them but those that can go. */
    private BitSet enough(Sequent sequent, BitSet least) {
        int count = sequent.aside().size();
        if (least.cardinality() == count || holds(sequent, least)) {
            return least;
        }
        BitSet kept = new BitSet();
        kept.set(0, count);
        boolean provable = count > least.cardinality() + 1 && holds(sequent, kept);
        for (int i = least.nextClearBit(0); provable && i < count; i = least.nextClearBit(i + 1)) {
            kept.clear(i);
            kept.set(i, !holds(sequent, kept));
        }
        return kept;
    }

    private boolean holds(Sequent sequent, BitSet positions) {
        Sequent line = new Sequent(sequent.left(), atoms(sequent, positions), sequent.right(), List.of());
        return entailment.spent() < MOST_STEPS && new Tactics(theory, entailment, 0).prove(line) != null;
    }
}
