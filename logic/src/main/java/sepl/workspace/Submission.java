package sepl.workspace;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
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
import sepl.workspace.Statements.Word;

/** One reading of a student's statements. The last answer to an exercise counts, and questions are left out. */
final class Submission {
    private static final int MOST_ERRORS = 20;
    private static final int READING_TIMES = 3;
    private static final Set<Word> DEFINING = EnumSet.range(Word.MODEL, Word.USE);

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

    Submission(Sheet sheet, Duration timeout, String name) {
        this.sheet = sheet;
        this.timeout = timeout;
        this.start = new Source(name, "").span(0, 0);
    }

    static Sheet sheet(Path file) {
        Session session = new Session();
        Script script = new Script(session, answer -> true, null, null);
        try (Turn turn = new Turn(session, script, new Source(file.toString(), "").span(0, 0), Budget.unlimited())) {
            return Sheet.read(file, turn);
        }
    }

    Submission read(List<Source> sources) {
        guarded(start, Budget.unlimited(), this::openSheet);
        Budget reading = Budget.of(timeout.multipliedBy(READING_TIMES));
        for (Source source : sources) {
            Splitter splitter = new Splitter(source);
            while (!BlockSyntax.isCell(source) && splitter.hasNext()) {
                Span place = splitter.place();
                Problem error = guarded(place, Budget.of(timeout), turn -> read(turn, splitter))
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
    boolean answers(Exercise exercise) {
        return replies.containsKey(exercise.name()) && !isUnread(exercise);
    }

    /** Whether its last answer to this exercise was refused. */
    boolean isUnread(Exercise exercise) {
        return unread.containsKey(exercise.name());
    }

    boolean hasStub(Exercise exercise) {
        return blanks.contains(exercise.name());
    }

    /** The names that it answers, and that the sheet does not have. */
    Set<String> strangers() {
        return strangers;
    }

    List<Block> errors() {
        return errors;
    }

    private Finding guarded(Span place, Budget budget, Function<Turn, Finding> work) {
        try (Turn turn = new Turn(session, script, place, budget)) {
            return Failures.guard(turn, () -> work.apply(turn));
        }
    }

    private Finding openSheet(Turn turn) {
        sheet.open(turn);
        return Finding.of();
    }

    private Finding read(Turn turn, Splitter splitter) {
        Chunk chunk = Script.next(turn, splitter);
        Tokens tokens = chunk.tokens();
        if (tokens == null) {
            String command = chunk.span().text().substring(1).toLowerCase(Locale.ROOT);
            if (command.startsWith("reset")) {
                session.definitions = new Definitions();
            }
            if (command.startsWith("load")) {
                throw new Refusal("a submission cannot load files", "put its definitions in the submission itself");
            }
            return command.matches("sheet\\s+\\S.*") ? openSheet(turn) : Finding.of();
        }
        turn.read(tokens);
        Cursor in = turn.in;
        if (Statements.at(tokens, 0) == Word.EXPECT && tokens.is(2, ":")) {
            in.moveTo(3);
        }
        Word word = Statements.at(tokens, in.position());
        if (word == Word.ANSWER) {
            in.skip();
            return readAnswer(turn);
        }
        boolean namesItsEnd = word == Word.RUN
                && !BlockSyntax.isAt(in)
                && IntStream.range(0, tokens.size()).anyMatch(at -> tokens.isWord(at, "as"));
        // Only a string can name a file, as in `to "heap.svg"`, so the statement ends before the first.
        int end = IntStream.range(0, tokens.size())
                .filter(at -> tokens.kind(at) == TokenKind.STRING)
                .map(at -> at - 1)
                .findFirst()
                .orElse(tokens.size());
        return DEFINING.contains(word) || namesItsEnd ? in.upTo(end, () -> Statements.run(turn)) : Finding.of();
    }

    private Finding readAnswer(Turn turn) {
        String name = turn.in.text();
        if (!sheet.has(name) && turn.in.symbol(1).equals(":")) {
            strangers.add(name);
        }
        Finding finding = Failures.guard(turn, () -> {
            Reply reply = Reply.read(turn);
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

    Grader.Mark mark(Exercise exercise) {
        Reply reply = replies.get(exercise.name());
        Finding finding = unread.get(exercise.name());
        List<Block> feedback = new ArrayList<>(List.of(Block.say(exercise.question())));
        if (finding == null && reply == null) {
            finding = Finding.of(Verdict.BLANK).remarking(Prose.of(": there is no answer"));
        } else if (finding == null && reply != null) {
            feedback.add(new Verbatim(reply.text().text().strip()));
            finding = guarded(start, Budget.of(timeout), turn -> Marking.of(reply, turn));
        }
        feedback.addAll(Objects.requireNonNull(finding).blocks());
        return new Grader.Mark(exercise.name(), Objects.requireNonNull(finding.verdict()), exercise.marks(), feedback);
    }
}
