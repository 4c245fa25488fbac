package sepl.workspace.session;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.stream.Stream;
import sepl.budget.Budget;
import sepl.document.Block;
import sepl.document.Finding;
import sepl.document.Prose;
import sepl.document.Verdict;
import sepl.text.Cursor;
import sepl.text.Refusal;
import sepl.text.Source;
import sepl.text.Span;
import sepl.workspace.definitions.Entry;
import sepl.workspace.exercises.Exercise;
import sepl.workspace.exercises.Exercise.Check;
import sepl.workspace.exercises.Exercise.Kind;
import sepl.workspace.exercises.Reply;
import sepl.workspace.script.Splitter;
import sepl.workspace.statements.ParsedCheck;
import sepl.workspace.statements.Progress;
import sepl.workspace.statements.StatementParser;

/** Judges an answer by its meaning. It is right if it passes every check, and wrong if it fails one. */
public final class Examiner {
    private final Script script;
    private final Budget budget;
    private final Progress progress;

    public Examiner(Script script, Budget budget, Progress progress) {
        this.script = script;
        this.budget = budget;
        this.progress = progress;
    }

    public Finding mark(Reply reply) {
        Exercise exercise = reply.exercise();
        if (reply.isBlank()) {
            return Finding.of(Verdict.BLANK)
                    .remarking(Prose.of(": write ", exercise.wanted(), " in place of the dots"));
        }
        if (!reply.shortcut().isEmpty()) {
            return CheckRunner.wrong("your answer uses " + reply.shortcut() + ", which this exercise forbids");
        }
        progress.isQuestion = true;
        Finding result = Finding.of(Verdict.RIGHT);
        for (Check check : exercise.checks()) {
            Finding found = judge(reply, check);
            if (found.verdict() == Verdict.WRONG) {
                return check.otherwise().isEmpty() ? found : explained(found, check.otherwise());
            }
            result = result.verdict() == Verdict.RIGHT ? found : result;
        }
        return result;
    }

    /** Refuses a check that cannot be read. One around a piece of code can be read only with that piece. */
    void tryChecks(Exercise exercise) {
        if (exercise.kind() != Kind.CODE) {
            for (Check check : exercise.checks()) {
                run(Reply.dummy(exercise, progress.place(), budget), check);
            }
        }
    }

    /** An error that points into the sheet is not shown, since it would quote the solution. */
    private Finding judge(Reply reply, Check check) {
        try {
            return run(reply, check);
        } catch (Refusal refusal) {
            Span place = refusal.diagnostic().place();
            if (place != null && place.source().equals(check.text().source())) {
                throw new Refusal(
                        "the sheet cannot check this answer: " + refusal.getMessage(),
                        "if your answer is " + reply.exercise().wanted() + " as asked, tell the sheet's author");
            }
            throw refusal;
        }
    }

    /** A check is read anew for each answer, among the sheet's names and {@code answer}. Its warnings are dropped. */
    private Finding run(Reply reply, Check check) {
        Exercise exercise = reply.exercise();
        Entry value = reply.value();
        Session session = new Session(
                exercise.settings(),
                exercise.definitions().snapshot(Stream.ofNullable(value).toList()));
        Span text = check.text();
        if (value == null) {
            String filled =
                    Exercise.HOLE.matcher(text.text()).replaceAll(Matcher.quoteReplacement(piece(reply.text())));
            text = new Source("your answer in its place", filled).span(0, filled.length());
        }
        Progress inner = new Progress(text);
        Cursor in = new Cursor(Splitter.tokens(text, budget), budget);
        ParsedCheck parsed = new StatementParser(in, script.scope(session), inner).check(check.test());
        try (StatementRunner runner = new StatementRunner(session, script, budget, inner)) {
            return parsed.accept(new CheckRunner(reply, check.text(), runner));
        }
    }

    /** A comment at its end must not reach into the check. */
    private static String piece(Span code) {
        String text = code.text().strip();
        return text.contains("//") || text.contains("#") ? text + "\n" : text;
    }

    private static Finding explained(Finding wrong, String words) {
        List<Block> blocks = new ArrayList<>(wrong.blocks());
        blocks.add(1, Block.say(words));
        return wrong.withBlocks(blocks);
    }
}
