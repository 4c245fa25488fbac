package sepl.workspace;

import java.nio.file.Path;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import sepl.block.Logic;
import sepl.document.Answer;
import sepl.document.Finding;
import sepl.text.Refusal;
import sepl.text.Source;
import sepl.text.Span;
import sepl.text.Spelling;
import sepl.text.TextFiles;
import sepl.text.Tokens;

/** One source while it is being run: a file, a notebook cell, or what was typed at the prompt. */
final class Script {
    private static final int DEEPEST_LOAD = 32;

    private final Session session;
    private final Workspace.Listener listener;
    private final @Nullable Path file;
    private final @Nullable Script caller;
    private boolean stopped;
    private int statements;
    private int failures;

    Script(Session session, Workspace.Listener listener, @Nullable Path file, @Nullable Script caller) {
        this.session = session;
        this.listener = listener;
        this.file = file;
        this.caller = caller;
    }

    /** Runs every statement, also after one fails, until an interrupt, {@code :quit} or the listener stops it. */
    void run(Source source) {
        if (BlockSyntax.isCell(source)) {
            runOne(source.span(0, 0), turn -> Blocks.cell(turn, source));
            return;
        }
        Splitter splitter = new Splitter(Transcript.statements(source), session.definitions::isProcedure);
        while (splitter.hasNext() && !stopped && !session.hasQuit) {
            runOne(splitter.place(), turn -> carryOut(turn, splitter));
        }
    }

    private void runOne(Span place, Function<Turn, Finding> statement) {
        if (!stopped && !session.hasQuit) {
            Answer answer = answer(place, statement);
            statements++;
            failures += answer.failed() ? 1 : 0;
            stopped |= !listener.answered(answer);
        }
    }

    private Answer answer(Span place, Function<Turn, Finding> statement) {
        long start = System.nanoTime();
        try (Turn turn = new Turn(session, this, place, session.startStatement())) {
            Finding finding = Failures.guard(turn, () -> statement.apply(turn)).after(turn.warnings());
            stopped |= turn.interrupted;
            double millis = (System.nanoTime() - start) / 1e6;
            return new Answer(
                    place.source().name(),
                    place.source().cell(),
                    place.line(),
                    turn.kind.isEmpty() ? "unread" : turn.kind,
                    millis,
                    turn.passed,
                    finding);
        } finally {
            session.endStatement();
        }
    }

    /** The next statement. If there is no time or memory to find its end, the splitter still moves on. */
    static Chunk next(Turn turn, Splitter splitter) {
        Chunk chunk = null;
        try {
            chunk = splitter.next(turn.budget);
        } finally {
            if (chunk == null) {
                splitter.skipFrom(turn.place);
            }
        }
        turn.budget.check();
        return chunk;
    }

    private static Finding carryOut(Turn turn, Splitter splitter) {
        Chunk chunk = next(turn, splitter);
        Tokens tokens = chunk.tokens();
        if (tokens == null) {
            return ColonCommands.run(turn, chunk.span());
        }
        BlockSyntax.refuseNearMiss(tokens, turn.session.definitions);
        turn.read(tokens);
        LookAlikes.warnOfStyledLetters(turn);
        return Statements.run(turn);
    }

    /** Whether an interrupt or the listener has left out the rest. */
    boolean isStopped() {
        return stopped;
    }

    /** A path that a statement names. In a file it is taken from that file's folder. */
    Path resolve(String written) {
        Path folder = file == null ? null : file.getParent();
        return TextFiles.resolve(folder == null ? Path.of("") : folder, written);
    }

    /** Runs another file in the middle of this source, and says how it went. */
    String load(Path other) {
        int depth = 0;
        for (Script outer = this; outer != null; outer = outer.caller) {
            Path open = outer.file;
            if (++depth > DEEPEST_LOAD || (open != null && isSame(open, other))) {
                throw new Refusal(other + " is being loaded already", "a file cannot load itself, even through others");
            }
        }
        Script inner = new Script(session, listener, other, this);
        inner.runFile(other);
        stopped |= inner.stopped;
        return Spelling.count(inner.statements, "statement")
                + (inner.failures == 0 ? "" : ", of which " + inner.failures + " failed");
    }

    void runFile(Path path) {
        Logic logic = Logics.ofFile(path);
        for (Source source : NotebookFile.sources(path, path.toString())) {
            if (logic == null) {
                run(source);
            } else {
                runOne(source.span(0, 0), turn -> Blocks.file(turn, logic, source, session.fileOptions));
            }
        }
    }

    private static boolean isSame(Path first, Path second) {
        return first.toAbsolutePath().normalize().equals(second.toAbsolutePath().normalize());
    }
}
