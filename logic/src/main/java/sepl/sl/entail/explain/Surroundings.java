package sepl.sl.entail.explain;

import java.util.BitSet;
import java.util.IdentityHashMap;
import java.util.List;
import sepl.budget.Budget;
import sepl.sl.entail.Tactics;
import sepl.sl.heap.Chunk;
import sepl.sl.heap.Proof;
import sepl.sl.heap.Sequent;

/**
 * Finds the chunks that have been set aside and that a line of a proof must still mention to be true. A chunk is left
 * out only where the line has been proved again without it.
 */
public final class Surroundings {
    /** After so many steps in all, each line mentions every chunk. */
    private static final int MOST_STEPS = 20_000;

    private final Tactics tactics;
    private final Budget budget;

    /** For each line, the positions of those chunks. */
    private final IdentityHashMap<Proof, BitSet> known = new IdentityHashMap<>();

    /** The tactics are those of the first round, on a search of their own. */
    public Surroundings(Tactics tactics, Budget budget) {
        this.tactics = tactics;
        this.budget = budget;
    }

    List<Chunk> neededBy(Proof proof) {
        return chunks(proof.sequent(), positions(proof));
    }

    private static List<Chunk> chunks(Sequent sequent, BitSet positions) {
        return positions.stream().mapToObj(sequent.aside()::get).toList();
    }

    private BitSet positions(Proof proof) {
        BitSet positions = known.get(proof);
        if (positions == null) {
            budget.poll();
            positions = enough(proof.sequent(), handedDown(proof));
            known.put(proof, positions);
        }
        return positions;
    }

    /** Those that a premise mentions. A substitution on the way may have changed a chunk, but not its position. */
    private BitSet handedDown(Proof proof) {
        List<Chunk> own = proof.sequent().aside();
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

    /** These chunks if they will do, and otherwise all of them but those that can go. */
    private BitSet enough(Sequent sequent, BitSet least) {
        int count = sequent.aside().size();
        if (least.cardinality() == count || holds(sequent, least)) {
            return least;
        }
        BitSet kept = new BitSet();
        kept.set(0, count);
        boolean provable = count > least.cardinality() + 1 && holds(sequent, kept);
        if (!provable) {
            return kept;
        }
        for (int i = least.nextClearBit(0); i < count; i = least.nextClearBit(i + 1)) {
            kept.clear(i);
            kept.set(i, !holds(sequent, kept));
        }
        return kept;
    }

    private boolean holds(Sequent sequent, BitSet positions) {
        Sequent line = Sequent.beside(chunks(sequent, positions), sequent.left(), sequent.right());
        return tactics.spent() < MOST_STEPS && tactics.prove(line) != null;
    }
}
