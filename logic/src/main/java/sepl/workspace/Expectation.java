package sepl.workspace;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import sepl.document.Block;
import sepl.document.Finding;
import sepl.document.Problem;
import sepl.document.Prose;
import sepl.document.Verdict;
import sepl.text.Cursor;
import sepl.text.Diagnostic;
import sepl.text.Span;
import sepl.text.Spelling;

/** {@code expect VERDICT: STATEMENT}. */
final class Expectation {
    private Expectation() {}

    static Finding run(Turn turn) {
        Cursor in = turn.in;
        turn.passed = false;
        Span first = in.span();
        Verdict wanted = verdict(in);
        Span place = first.through(in.tokens().span(in.position() - 2));
        Finding found = Failures.guard(turn, () -> in.nested(() -> Statements.run(turn)));
        Verdict verdict = found.verdict();
        Problem refusal = found.refusal();
        turn.passed = verdict == wanted && !turn.interrupted;
        if (refusal != null) {
            return turn.passed
                    ? found.withBlocks(List.of(Block.say("refused, as expected: ", refusal.message())))
                    : found;
        }
        if (turn.passed) {
            return found.remarking(Prose.of(", as expected"));
        }
        if (turn.interrupted) {
            return found;
        }
        String got = verdict == null ? "the statement has no verdict" : "the verdict is " + verdict.word();
        return found.then(Failures.error(new Diagnostic("expected " + wanted.word() + ", but " + got, place, null)));
    }

    /** Reads {@code VERDICT:}, which a statement must follow. */
    static Verdict verdict(Cursor in) {
        List<String> words = Arrays.stream(Verdict.values()).map(Verdict::word).toList();
        int index = words.indexOf(in.text().toLowerCase(Locale.ROOT));
        if (index < 0) {
            String close = Spelling.didYouMean(in.text(), words);
            throw in.expected("a verdict", close == null ? "write `expect true: m |= P`" : close);
        }
        in.skip();
        in.expect(":", "write `expect " + words.get(index) + ": STATEMENT`");
        if (in.atEnd()) {
            throw in.expected("a statement", null);
        }
        return List.of(Verdict.values()).get(index);
    }
}
