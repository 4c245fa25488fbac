package sepl.workspace.session;

import java.nio.file.Path;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import sepl.block.Logic;
import sepl.budget.Budget;
import sepl.document.Answer;
import sepl.document.Finding;
import sepl.text.Refusal;
import sepl.text.Source;
import sepl.text.Span;
import sepl.text.Spelling;
import sepl.workspace.handlers.Failures;
import sepl.workspace.script.BlockSyntax;
import sepl.workspace.script.Logics;
import sepl.workspace.script.NotebookFile;
import sepl.workspace.script.Splitter;
import sepl.workspace.script.Transcript;
import sepl.workspace.statements.BlockParser;
import sepl.workspace.statements.Progress;
import sepl.workspace.statements.Statement;
import sepl.workspace.statements.StatementParser;
import sepl.workspace.statements.StatementScope;

/** One source while it is being run: a file, a notebook cell, or what was typed at the prompt. */
public final class Script {
    private static final int DEEPEST_LOAD = 32;

    private final Session session;
    private final Predicate<Answer> listener;
    private final @Nullable Path file;
    private final @Nullable Script caller;
    private boolean stopped;
    private int statements;
    private int failures;

    public Script(Session session, Predicate<Answer> listener, @Nullable Path file, @Nullable Script caller) {
        this.session = session;
        this.listener = listener;
        this.file = file;
        this.caller = caller;
    }

    /** Runs every statement, also after one fails, until an interrupt, {@code :quit} or the listener stops it. */
    public void run(Source source) {
        if (BlockSyntax.isCell(source)) {
            runOne(source.span(0, 0), (budget, progress) -> BlockParser.cell(source, budget, progress));
            return;
        }
        Splitter splitter = new Splitter(Transcript.statements(source), session.definitions::isProcedure);
        while (splitter.hasNext() && !stopped && !session.hasQuit) {
            runOne(
                    splitter.place(),
                    (budget, progress) ->
                            StatementParser.parse(splitter.nextOrSkip(budget), scope(session), budget, progress));
        }
    }

    private void runOne(Span place, BiFunction<Budget, Progress, Statement> parser) {
        if (!stopped && !session.hasQuit) {
            Answer answer = answer(place, parser);
            statements++;
            failures += answer.failed() ? 1 : 0;
            stopped |= !listener.test(answer);
        }
    }

    private Answer answer(Span place, BiFunction<Budget, Progress, Statement> parser) {
        long start = System.nanoTime();
        Budget budget = session.startStatement();
        Progress progress = new Progress(place);
        try (StatementRunner runner = new StatementRunner(session, this, budget, progress)) {
            Finding finding = Failures.guard(progress, () -> runner.run(parser.apply(budget, progress)))
                    .after(progress.warnings());
            stopped |= progress.interrupted;
            double millis = (System.nanoTime() - start) / 1e6;
            return new Answer(
                    place.source().name(),
                    place.source().cell(),
                    place.line(),
                    progress.kind().isEmpty() ? "unread" : progress.kind(),
                    millis,
                    progress.passed(),
                    finding);
        } finally {
            session.endStatement();
        }
    }

    /** Whether an interrupt or the listener has left out the rest. */
    boolean isStopped() {
        return stopped;
    }

    /** The names of a session, for a statement of this source. In a file, paths are taken from that file's folder. */
    public StatementScope scope(Session names) {
        Path folder = file == null ? null : file.getParent();
        return new StatementScope(
                names.definitions, names.sheet, names.settings, folder == null ? Path.of("") : folder);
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

    public void runFile(Path path) {
        Logic logic = Logics.ofFile(path);
        for (Source source : NotebookFile.sources(path, path.toString())) {
            if (logic == null) {
                run(source);
            } else {
                runOne(
                        source.span(0, 0),
                        (budget, progress) -> BlockParser.file(logic, source, session.fileOptions, budget, progress));
            }
        }
    }

    private static boolean isSame(Path first, Path second) {
        return first.toAbsolutePath().normalize().equals(second.toAbsolutePath().normalize());
    }
}
