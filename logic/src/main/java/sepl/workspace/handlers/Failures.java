package sepl.workspace.handlers;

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
import sepl.workspace.statements.Progress;

/** Turns whatever stops a statement into a finding that a user can read. */
public final class Failures {
    private Failures() {}

    public static Finding guard(Progress progress, Supplier<Finding> work) {
        try {
            return work.get();
        } catch (Refusal refusal) {
            return Finding.refused(error(refusal.diagnostic().orAt(progress.place())));
        } catch (Stopped stopped) {
            progress.interrupted |= stopped.reason() == Stopped.Cause.INTERRUPT;
            return progress.interrupted
                    ? unfinished(progress, "interrupted", "nothing was lost; run the statement again to start over")
                    : unfinished(
                            progress,
                            Timeouts.reason(stopped) + doing(progress),
                            "allow more with " + Timeouts.longer(stopped));
        } catch (SolverFailure failure) {
            return unfinished(progress, failure.reason(), failure.advice());
        } catch (OutOfMemoryError e) {
            long megabytes = Runtime.getRuntime().maxMemory() >> 20;
            return unfinished(
                    progress,
                    "memory ran out at " + Spelling.grouped(megabytes) + " MB" + doing(progress),
                    "allow more by starting sepl with `SEPL_JAVA_OPTS=-Xmx" + (2 * megabytes / 1024 + 1) + "g`");
        } catch (StackOverflowError e) {
            return unfinished(progress, "this is nested too deeply to work on", "split it into smaller statements");
        } catch (RuntimeException | LinkageError | AssertionError e) {
            String where = e.getStackTrace().length == 0
                    ? ""
                    : " in " + e.getStackTrace()[0].getFileName() + ", line " + e.getStackTrace()[0].getLineNumber();
            return Finding.refused(error(new Diagnostic(
                    "sepl has a fault of its own" + where,
                    progress.place(),
                    "your definitions are safe; please report this statement")));
        }
    }

    /** A question that could not be finished is unknown. Any other statement is refused. */
    private static Finding unfinished(Progress progress, String reason, String advice) {
        return progress.isQuestion
                ? Finding.unknown(reason, advice)
                : Finding.refused(error(new Diagnostic(reason, progress.place(), advice)));
    }

    static Problem error(Diagnostic diagnostic) {
        return Problems.of(Problem.Severity.ERROR, diagnostic);
    }

    private static String doing(Progress progress) {
        return progress.isRunningProgram ? " with the program still running" : "";
    }
}
