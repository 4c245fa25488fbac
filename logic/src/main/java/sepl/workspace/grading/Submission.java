package sepl.workspace.grading;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import sepl.budget.Budget;
import sepl.document.Block;
import sepl.document.Block.Verbatim;
import sepl.document.Finding;
import sepl.document.Problem;
import sepl.document.Prose;
import sepl.document.Verdict;
import sepl.text.Cursor;
import sepl.text.Refusal;
import sepl.text.Source;
import sepl.text.Span;
import sepl.text.TokenKind;
import sepl.text.Tokens;
import sepl.workspace.definitions.Definitions;
import sepl.workspace.exercises.Exercise;
import sepl.workspace.exercises.Reply;
import sepl.workspace.exercises.Sheet;
import sepl.workspace.handlers.Failures;
import sepl.workspace.script.BlockSyntax;
import sepl.workspace.script.Splitter;
import sepl.workspace.script.StatementText;
import sepl.workspace.script.StatementWord;
import sepl.workspace.session.Examiner;
import sepl.workspace.session.Script;
import sepl.workspace.session.Session;
import sepl.workspace.session.SheetFiles;
import sepl.workspace.session.StatementRunner;
import sepl.workspace.statements.Progress;
import sepl.workspace.statements.ReplyParser;
import sepl.workspace.statements.Statement;
import sepl.workspace.statements.StatementParser;

/** One reading of a student's statements. The last answer to an exercise counts, and questions are left out. */
public final class Submission {
    private static final int MOST_ERRORS = 20;
    private static final int READING_TIMES = 3;

    private final Session session = new Session();
    private final Script script = new Script(session, answer -> true, null, null);
    private final Sheet sheet;
    private final Duration timeout;
    private final Map<String, Reply> replies = new HashMap<>();
    private final Map<String, Finding> unread = new HashMap<>();
    private final Set<String> blanks = new HashSet<>();
    private final Set<String> strangers = new LinkedHashSet<>();
    private final List<Block> errors = new ArrayList<>();
    private final Span start;

    public Submission(Sheet sheet, Duration timeout, String name) {
        this.sheet = sheet;
        this.timeout = timeout;
        this.start = new Source(name, "").span(0, 0);
    }

    public static Sheet sheet(Path file) {
        return SheetFiles.read(file, new Script(new Session(), answer -> true, null, null), Budget.unlimited());
    }

    public Submission read(List<Source> sources) {
        guarded(start, Budget.unlimited(), this::openSheet);
        Budget reading = Budget.of(timeout.multipliedBy(READING_TIMES));
        for (Source source : sources) {
            Splitter splitter = new Splitter(source);
            while (!BlockSyntax.isCell(source) && splitter.hasNext()) {
                Span place = splitter.place();
                Problem error = guarded(
                                place,
                                Budget.of(timeout),
                                (budget, progress) -> read(splitter.nextOrSkip(budget), budget, progress))
                        .refusal();
                if (error != null && errors.size() < MOST_ERRORS) {
                    errors.add(error);
                }
                if (reading.remaining().isZero()) {
                    throw new Refusal("its definitions take too long to read, up to line " + place.line(), null);
                }
            }
        }
        return this;
    }

    /** Whether its last answer to this exercise can be judged. */
    public boolean answers(Exercise exercise) {
        return replies.containsKey(exercise.name()) && !isUnread(exercise);
    }

    /** Whether its last answer to this exercise was refused. */
    public boolean isUnread(Exercise exercise) {
        return unread.containsKey(exercise.name());
    }

    public boolean hasStub(Exercise exercise) {
        return blanks.contains(exercise.name());
    }

    /** The names that it answers, and that the sheet does not have. */
    public Set<String> strangers() {
        return strangers;
    }

    public List<Block> errors() {
        return errors;
    }

    private static Finding guarded(Span place, Budget budget, BiFunction<Budget, Progress, Finding> work) {
        Progress progress = new Progress(place);
        return Failures.guard(progress, () -> work.apply(budget, progress));
    }

    private Finding openSheet(Budget budget, Progress progress) {
        SheetFiles.open(sheet, session, script, budget, progress);
        return Finding.of();
    }

    private Finding read(StatementText text, Budget budget, Progress progress) {
        Tokens tokens = text.tokens();
        if (tokens == null) {
            String command = text.span().text().substring(1).toLowerCase(Locale.ROOT);
            if (command.startsWith("reset")) {
                session.definitions = new Definitions();
            }
            if (command.startsWith("load")) {
                throw new Refusal("a submission cannot load files", "put its definitions in the submission itself");
            }
            return command.matches("sheet\\s+\\S.*") ? openSheet(budget, progress) : Finding.of();
        }
        Cursor in = new Cursor(tokens, budget);
        if (StatementWord.at(tokens, 0) == StatementWord.EXPECT && tokens.is(2, ":")) {
            in.moveTo(3);
        }
        StatementWord word = StatementWord.at(tokens, in.position());
        if (word == StatementWord.ANSWER) {
            in.skip();
            return readAnswer(in, progress);
        }
        boolean namesItsEnd = word == StatementWord.RUN
                && !BlockSyntax.isAt(in)
                && IntStream.range(0, tokens.size()).anyMatch(at -> tokens.isWord(at, "as"));
        boolean defines =
                word != null && (word.role == StatementWord.Role.DEFINITION || word.role == StatementWord.Role.SETTING);
        if (!defines && !namesItsEnd) {
            return Finding.of();
        }
        // Only a string can name a file, as in `to "heap.svg"`, so the statement ends before the first.
        int end = IntStream.range(0, tokens.size())
                .filter(at -> tokens.kind(at) == TokenKind.STRING)
                .map(at -> at - 1)
                .findFirst()
                .orElse(tokens.size());
        Statement statement = in.upTo(end, new StatementParser(in, script.scope(session), progress)::statement);
        try (StatementRunner runner = new StatementRunner(session, script, budget, progress)) {
            return runner.run(statement);
        }
    }

    private Finding readAnswer(Cursor in, Progress progress) {
        String name = in.text();
        if (!sheet.has(name) && in.symbol(1).equals(":")) {
            strangers.add(name);
        }
        Finding finding = Failures.guard(progress, () -> {
            Reply reply = ReplyParser.read(in, script.scope(session), progress);
            if (reply.isBlank()) {
                blanks.add(name);
            } else {
                replies.put(name, reply);
                unread.remove(name);
            }
            return Finding.of();
        });
        if (finding.refusal() == null || !sheet.has(name)) {
            return finding;
        }
        unread.put(name, finding);
        return Finding.of();
    }

    /** The verdict on its answer, after the question and the answer's text. */
    public Finding mark(Exercise exercise) {
        Reply reply = replies.get(exercise.name());
        Finding finding = unread.get(exercise.name());
        List<Block> feedback = new ArrayList<>(List.of(Block.say(exercise.question())));
        if (finding == null && reply == null) {
            finding = Finding.of(Verdict.BLANK).remarking(Prose.of(": there is no answer"));
        } else if (finding == null && reply != null) {
            feedback.add(new Verbatim(reply.text().text().strip()));
            finding = guarded(
                    start,
                    Budget.of(timeout),
                    (budget, progress) -> new Examiner(script, budget, progress).mark(reply));
        }
        return Objects.requireNonNull(finding).after(feedback);
    }
}
