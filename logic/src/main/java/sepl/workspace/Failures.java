package sepl.workspace;

import java.util.function.Supplier;
import sepl.block.Problems;
import sepl.block.Timeouts;
import sepl.budget.Stopped;
import sepl.document.Finding;
import sepl.document.Problem;
import sepl.smt.SolverFailure;
import sepl.text.Diagnostic;
import sepl.text.Refusal;
import sepl.text.Spelling;

/** Turns whatever stops a statement into a finding that a user can read. */
final class Failures {
    private Failures() {}

    static Finding guard(Turn turn, Supplier<Finding> work) {
        try {
            return work.get();
        } catch (Refusal refusal) {
            return Finding.refused(error(refusal.diagnostic().orAt(turn.place)));
        } catch (Stopped stopped) {
            turn.interrupted |= stopped.reason() == Stopped.Cause.INTERRUPT;
            return turn.interrupted
                    ? unfinished(turn, "interrupted", "nothing was lost; run the statement again to start over")
                    : unfinished(
                            turn, Timeouts.reason(stopped) + turn.doing, "allow more with " + Timeouts.longer(stopped));
        } catch (SolverFailure failure) {
            return unfinished(turn, failure.reason(), failure.advice());
        } catch (OutOfMemoryError e) {
            long megabytes = Runtime.getRuntime().maxMemory() >> 20;
            return unfinished(
                    turn,
                    "memory ran out at " + Spelling.grouped(megabytes) + " MB" + turn.doing,
                    "allow more by starting sepl with `SEPL_JAVA_OPTS=-Xmx" + (2 * megabytes / 1024 + 1) + "g`");
        } catch (StackOverflowError e) {
            return unfinished(turn, "this is nested too deeply to work on", "split it into smaller statements");
        } catch (RuntimeException | LinkageError | AssertionError e) {
            String where = e.getStackTrace().length == 0
                    ? ""
                    : " in " + e.getStackTrace()[0].getFileName() + ", line " + e.getStackTrace()[0].getLineNumber();
            return Finding.refused(error(new Diagnostic(
                    "sepl has a fault of its own" + where,
                    turn.place,
                    "your definitions are safe; please report this statement")));
        }
    }

    /** A question that could not be finished is unknown. Any other statement is refused. */
    private static Finding unfinished(Turn turn, String reason, String advice) {
        return turn.isQuestion
                ? Finding.unknown(reason, advice)
                : Finding.refused(error(new Diagnostic(reason, turn.place, advice)));
    }

    static Problem error(Diagnostic diagnostic) {
        return Problems.of(Problem.Severity.ERROR, diagnostic);
    }

    static Problem warning(Diagnostic diagnostic) {
        return Problems.of(Problem.Severity.WARNING, diagnostic);
    }
}
