package sepl.ownership;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.budget.Stopped;
import sepl.smt.Race;

/** Work that improves an answer, and must not cost the answer if it takes too long. */
final class Optionally {
    private Optionally() {}

    /** Allows it half the time that is left. Null if that was not enough. */
    static <T> @Nullable T within(Budget budget, Race.Entrant<T> work) {
        Budget half = Budget.of(budget.remaining().dividedBy(2));
        try {
            return budget.interruptibly(() -> Optional.ofNullable(work.run(half)), half::interrupt)
                    .orElse(null);
        } catch (Stopped stopped) {
            if (stopped.reason() == Stopped.Cause.INTERRUPT) {
                throw stopped;
            }
            return null;
        }
    }
}
