package sepl.workspace.handlers;

import java.util.List;
import sepl.document.Block;
import sepl.document.Finding;
import sepl.document.Problem;
import sepl.document.Prose;
import sepl.document.Verdict;
import sepl.text.Diagnostic;
import sepl.workspace.statements.Progress;
import sepl.workspace.statements.Statement;

/** {@code expect VERDICT: STATEMENT}. */
public final class Expectation {
    private Expectation() {}

    /** What the statement within found, or why it failed, is compared with what is wanted. */
    public static Finding compare(Finding found, Statement.Expect expect, Progress progress) {
        Verdict wanted = expect.wanted();
        Verdict verdict = found.verdict();
        Problem refusal = found.refusal();
        boolean passed = verdict == wanted && !progress.interrupted;
        progress.setPassed(passed);
        if (refusal != null) {
            return passed ? found.withBlocks(List.of(Block.say("refused, as expected: ", refusal.message()))) : found;
        }
        if (passed) {
            return found.remarking(Prose.of(", as expected"));
        }
        if (progress.interrupted) {
            return found;
        }
        String got = verdict == null ? "the statement has no verdict" : "the verdict is " + verdict.word();
        return found.then(
                Failures.error(new Diagnostic("expected " + wanted.word() + ", but " + got, expect.place(), null)));
    }
}
