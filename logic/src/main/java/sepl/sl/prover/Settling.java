package sepl.sl.prover;

import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import sepl.sl.syntax.Formula.Call;

/** Finds the calls on the left that can take only one of their rules, or none, by looking one rule deep into all of them. */
final class Settling {
    private static final int MOST_STEPS = 2_000;

    private final Theory theory;
    private int steps = MOST_STEPS;

    Settling(Theory theory) {
        this.theory = theory;
    }

    /** The function proves what is left once no call is forced to end. */
    @Nullable
    Proof prove(Sequent written, Function<Sequent, @Nullable Proof> rest) {
        Sequent goal = written.normalised();
        for (Call call : unfoldable(goal)) {
            List<Sequent> possible = goal.unfolding(call, theory).stream()
                    .filter(each -> !isRefuted(each, unfoldable(each)))
                    .toList();
            if (possible.isEmpty()) {
                return Proof.by(goal, "the left side has no model, whichever rule each of its predicates takes");
            }
            if (possible.size() == 1
                    && possible.get(0).left().calls().size()
                            < goal.left().calls().size()) {
                return Proof.by(
                        goal,
                        "unfold " + theory.title(call) + " on the left, where only one rule is possible",
                        prove(possible.get(0), rest));
            }
        }
        return rest.apply(goal);
    }

    private List<Call> unfoldable(Sequent goal) {
        return goal.left().calls().stream()
                .filter(call -> theory.rules(call.predicate()) != null)
                .toList();
    }

    private boolean isRefuted(Sequent goal, List<Call> calls) {
        if (--steps < 0) {
            return false;
        }
        return theory.pure.contradicts(goal.known())
                || (!calls.isEmpty()
                        && goal.unfolding(calls.get(0), theory).stream()
                                .allMatch(each -> isRefuted(each, calls.subList(1, calls.size()))));
    }
}
