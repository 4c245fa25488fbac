package sepl.ufrl.verify;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sepl.ufrl.syntax.Routine;

/**
 * What came of the obligations of one routine, the client or a question.
 *
 * @param countermodel the first that was found; the obligations after it may not have been tried
 */
public record Outcome(
        String title,
        @Nullable Routine routine,
        List<Result> results,
        @Nullable Countermodel countermodel) {
    /** What came of one obligation. */
    public enum Status {
        PROVED,
        REFUTED,
        /** Neither a proof nor a countermodel was found within the solver's steps. */
        OPEN,
        /** The statement's time ran out on it. */
        LATE,
        UNTRIED
    }

    /** An obligation and its status. */
    public record Result(Obligation obligation, Status status) {}

    public boolean isProved() {
        return results.stream().allMatch(result -> result.status == Status.PROVED);
    }

    /** The obligations with neither a proof nor a countermodel. */
    public Stream<Obligation> open() {
        return results.stream().filter(result -> result.status == Status.OPEN).map(Result::obligation);
    }

    boolean leavesOpen(Obligation.Kind kind) {
        return open().anyMatch(obligation -> obligation.kind() == kind);
    }

    Outcome of(Routine subject) {
        return new Outcome(title, subject, results, countermodel);
    }

    Outcome and(Outcome other) {
        return new Outcome(
                title,
                routine,
                Stream.concat(results.stream(), other.results.stream()).toList(),
                countermodel == null ? other.countermodel : countermodel);
    }
}
