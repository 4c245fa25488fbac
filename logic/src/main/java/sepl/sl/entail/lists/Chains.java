package sepl.sl.entail.lists;

import static java.util.Objects.requireNonNull;

import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.sl.entail.summary.PureReasoner;
import sepl.sl.heap.Case;
import sepl.sl.heap.Instance;
import sepl.sl.heap.Lists;
import sepl.sl.heap.Proof;
import sepl.sl.heap.Rule;
import sepl.sl.heap.Sequent;
import sepl.sl.syntax.ast.Predicate;
import sepl.sl.syntax.passes.FreshNames;

/** Proves entailments between list-like predicates of any kind, by finding a stride that all the cells of both sides follow. */
public final class Chains {
    private final ListLikePredicates lists;
    private final PureReasoner pure;
    private final FreshNames names;
    private final Budget budget;

    public Chains(ListLikePredicates lists, PureReasoner pure, FreshNames names, Budget budget) {
        this.lists = lists;
        this.pure = pure;
        this.names = names;
        this.budget = budget;
    }

    /** Tries the stride of each predicate, in each direction. */
    public @Nullable Proof prove(Sequent written) {
        Sequent goal = written.normalised();
        if (!lists.areExact(goal.left()) || !lists.areExact(goal.right().heap())) {
            return null;
        }
        Sequent expanded = Sequent.beside(
                        goal.known().chunks(),
                        requireNonNull(lists.expand(Case.of(goal.left()))).heap(),
                        requireNonNull(lists.expand(goal.right())))
                .normalised();
        List<Rounds> given = lists.rounds(expanded.left());
        List<Rounds> sought = lists.rounds(expanded.right().heap());
        List<Instance> instances =
                Lists.join(expanded.left().instances(), expanded.right().heap().instances());
        List<Rounds> all = Lists.join(given, sought);
        Set<Predicate> tried = new HashSet<>();
        for (int i = 0; i < all.size(); i++) {
            if (!tried.add(instances.get(i).predicate())) {
                continue;
            }
            for (Rounds direction : all.get(i).directions()) {
                Stride stride = direction.stride();
                boolean ground = Collections.disjoint(
                        stride.heap().variables(), expanded.right().bound());
                if (ground && new Covering(expanded, stride, pure, names, budget).succeeds(given, sought)) {
                    return Proof.axiom(Rule.CHAINS, goal);
                }
            }
        }
        return null;
    }
}
