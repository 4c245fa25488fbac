package sepl.sl.entail;

import java.util.List;
import sepl.sl.entail.lemmas.Hypothesis;
import sepl.sl.heap.Lists;
import sepl.sl.heap.Sequent;

/**
 * How much further a branch of the search may go, and what it may assume.
 *
 * @param depth the case splits, inductions and uses of a hypothesis that are left
 * @param unfoldings those that are left of the unfoldings that do not split
 */
record Branch(int depth, int unfoldings, List<Hypothesis> hypotheses) {
    private static final int MOST_UNFOLDINGS = 40;

    static Branch root(int depth) {
        return new Branch(depth, MOST_UNFOLDINGS, List.of());
    }

    Branch deeper() {
        return new Branch(depth - 1, unfoldings, hypotheses);
    }

    Branch afterUnfoldings(int count) {
        return new Branch(depth, unfoldings - count, hypotheses);
    }

    /** A cell has been set aside, so the heap is now smaller than that of every hypothesis. */
    Branch shrunk() {
        return new Branch(
                depth,
                unfoldings,
                hypotheses.stream()
                        .map(each -> new Hypothesis(each.sequent(), true))
                        .toList());
    }

    Branch assuming(Sequent claim) {
        return new Branch(depth, unfoldings, Lists.join(List.of(new Hypothesis(claim, false)), hypotheses));
    }
}
