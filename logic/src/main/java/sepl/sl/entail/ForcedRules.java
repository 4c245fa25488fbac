package sepl.sl.entail;

import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import sepl.sl.entail.summary.PureReasoner;
import sepl.sl.heap.Instance;
import sepl.sl.heap.Proof;
import sepl.sl.heap.Rule;
import sepl.sl.heap.Sequent;
import sepl.sl.heap.lowering.PredicateRules;

/** Finds the instances on the left that can take only one of their rules, or none, by looking one rule deep into all of them. */
final class ForcedRules {
    private static final int MOST_STEPS = 2_000;

    private final PredicateRules rules;
    private final PureReasoner pure;
    private int steps = MOST_STEPS;

    ForcedRules(PredicateRules rules, PureReasoner pure) {
        this.rules = rules;
        this.pure = pure;
    }

    /** The function proves what is left once no instance is forced to end. */
    @Nullable
    Proof prove(Sequent written, Function<Sequent, @Nullable Proof> rest) {
        Sequent goal = written.normalised();
        for (Instance instance : rules.unfoldable(goal.left())) {
            List<Sequent> possible = rules.unfoldLeft(goal, instance).stream()
                    .filter(each -> !isRefuted(each, rules.unfoldable(each.left())))
                    .toList();
            if (possible.isEmpty()) {
                return Proof.axiom(Rule.NO_MODEL_BY_ANY_RULE, goal);
            }
            if (possible.size() == 1
                    && possible.get(0).left().instances().size()
                            < goal.left().instances().size()) {
                return Proof.by(Rule.UNFOLD_FORCED, goal, instance.formula()).from(prove(possible.get(0), rest));
            }
        }
        return rest.apply(goal);
    }

    private boolean isRefuted(Sequent goal, List<Instance> instances) {
        if (--steps < 0) {
            return false;
        }
        return pure.contradicts(goal.known())
                || (!instances.isEmpty()
                        && rules.unfoldLeft(goal, instances.get(0)).stream()
                                .allMatch(each -> isRefuted(each, instances.subList(1, instances.size()))));
    }
}
