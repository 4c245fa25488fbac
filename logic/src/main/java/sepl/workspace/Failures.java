package sepl.workspace;

import java.util.function.Supplier;
import sepl.budget.Stopped;
import sepl.document.Finding;
import sepl.document.Problem;
import sepl.text.Diagnostic;
import sepl.text.Refusal;
import sepl.text.Span;
import sepl.text.Spelling;

/** Turns whatever stops a statement into a finding that a user can read. */
final class Failures {
    private static final int CONTEXT = 60;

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
                            turn,
                            "time ran out after " + Settings.seconds(stopped.allowance()) + " s" + turn.doing,
                            Settings.moreThan(stopped.allowance()));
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
        return problem(Problem.Severity.ERROR, diagnostic);
    }

    static Problem warning(Diagnostic diagnostic) {
        return problem(Problem.Severity.WARNING, diagnostic);
    }

    private static Problem problem(Problem.Severity severity, Diagnostic diagnostic) {
        Span span = diagnostic.place();
        return new Problem(severity, diagnostic.message(), span == null ? null : place(span), diagnostic.mend());
    }

    private static Problem.Place place(Span span) {
        String text = span.source().text();
        int lineStart = span.source().startOfLine(span.start());
        int lineEnd = span.source().endOfLine(span.start());
        int from = boundary(text, Math.max(lineStart, span.start() - CONTEXT));
        int end = boundary(text, Math.min(Math.min(span.end(), lineEnd), span.start() + CONTEXT));
        int to = boundary(text, Math.min(lineEnd, end + CONTEXT));
        return new Problem.Place(
                span.source().name()
                        + (span.source().cell() == 0
                                ? ""
                                : ", cell " + span.source().cell()),
                span.line(),
                span.column(),
                (from > lineStart ? "..." : "") + text.substring(from, span.start()),
                text.substring(span.start(), end),
                text.substring(end, to) + (to < lineEnd ? "..." : ""));
    }

    private static int boundary(String text, int offset) {
        return offset < text.length() && Character.isLowSurrogate(text.charAt(offset)) ? offset + 1 : offset;
    }
}
