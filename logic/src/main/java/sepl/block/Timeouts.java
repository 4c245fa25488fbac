package sepl.block;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.budget.Stopped;
import sepl.smt.Race;
import sepl.smt.SolverFailure;

/** Work that must not cost the answer if time runs out. An interrupt still stops the statement. */
public final class Timeouts {
    private static final int FACTOR_ADVISED = 6;

    private Timeouts() {}

    /** The result of the work, or what {@code late} gives if the time runs out first. */
    public static <T> T recover(Supplier<T> work, Function<Stopped, T> late) {
        try {
            return work.get();
        } catch (Stopped stopped) {
            if (stopped.reason() == Stopped.Cause.INTERRUPT) {
                throw stopped;
            }
            return late.apply(stopped);
        }
    }

    /** Allows the work half the time that is left. Null if that was not enough, or if it lost its solver. */
    public static <T> @Nullable T withinHalf(Budget budget, Race.Entrant<T> work) {
        Budget half = budget.part(budget.remaining().dividedBy(2));
        Supplier<Optional<T>> attempt = () -> Optional.ofNullable(work.run(half));
        try {
            return recover(() -> budget.interruptibly(attempt, half::interrupt), stopped -> Optional.<T>empty())
                    .orElse(null);
        } catch (SolverFailure failure) {
            return null;
        }
    }

    /** As in "time ran out after 10 s". */
    public static String reason(Stopped stopped) {
        return "time ran out after " + seconds(stopped.allowance()) + " s";
    }

    /** The command that allows more time than has just run out, between backquotes. */
    public static String longer(Stopped stopped) {
        return longer(stopped.allowance());
    }

    public static String longer(Duration allowed) {
        return "`:set timeout " + seconds(allowed.multipliedBy(FACTOR_ADVISED)) + "`";
    }

    public static String seconds(Duration duration) {
        return BigDecimal.valueOf(duration.toMillis(), 3).stripTrailingZeros().toPlainString();
    }
}
