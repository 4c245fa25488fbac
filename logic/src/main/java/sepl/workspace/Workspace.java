package sepl.workspace;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import sepl.budget.Budget;
import sepl.document.Answer;
import sepl.render.TextStyle;
import sepl.text.Refusal;
import sepl.text.Source;
import sepl.text.TextFiles;
import sepl.workspace.definitions.Settings;
import sepl.workspace.session.Script;
import sepl.workspace.session.Session;
import sepl.workspace.session.SmtFiles;

/**
 * A user's definitions and settings, and the way to run statements against them. The REPL and the kernel are thin
 * shells over it.
 *
 * <p>One input runs at a time. Only {@link #interrupt} may be called from another thread meanwhile.
 */
public final class Workspace {
    /** The time that a statement may take unless it is given another. */
    public static final Duration DEFAULT_TIMEOUT = Settings.DEFAULT_TIMEOUT;

    /** Formulas may be nested 10,000 deep, and a pass takes several frames a level. Unused stack costs no memory. */
    private static final long STACK_BYTES = 512L << 20;

    /** Receives each answer as soon as its statement has finished. */
    public interface Listener {
        /** False to leave out the rest of the input. */
        boolean answered(Answer answer);
    }

    private final Session session = new Session();

    /** Runs all the statements of a text. */
    public List<Answer> execute(String text) {
        List<Answer> answers = new ArrayList<>();
        execute("input", text, answers::add);
        return answers;
    }

    /** Runs the statements of a text. Errors call it by this name. */
    public void execute(String name, String text, Listener listener) {
        onDeepStack(() -> new Script(session, listener::answered, null, null).run(new Source(name, text)));
    }

    /** Runs the statements of a file, in whatever encoding it has. The exception's message is fit to show. */
    public void execute(Path file, Listener listener) throws IOException {
        readingFiles(() -> new Script(session, listener::answered, file, null).runFile(file), file.toString());
    }

    /** Reads a stream to its end, and runs it as a file. */
    public void execute(String name, InputStream input, Listener listener) throws IOException {
        readingFiles(
                () -> {
                    try {
                        new Script(session, listener::answered, null, null)
                                .run(new Source(name, TextFiles.read(input, name)));
                    } catch (IOException e) {
                        throw new Refusal("cannot read " + name + ": " + TextFiles.describe(e), null);
                    }
                },
                name);
    }

    /** Answers each {@code check-sat} of a file in SL-COMP's dialect of SMT-LIB. It uses none of the definitions. */
    public void executeSmt(Path file, Listener listener) throws IOException {
        readingFiles(
                () -> SmtFiles.run(new Source(file.toString(), TextFiles.read(file)), session, listener::answered),
                file.toString());
    }

    void readingFiles(Runnable work, String name) throws IOException {
        try {
            onDeepStack(work);
        } catch (Refusal refusal) {
            throw new IOException(refusal.getMessage(), refusal);
        } catch (OutOfMemoryError e) {
            throw new IOException("cannot read " + name + ": memory ran out", e);
        }
    }

    private void onDeepStack(Runnable work) {
        session.startInput();
        FutureTask<Boolean> task = new FutureTask<>(work, true);
        new Thread(null, task, "sepl", STACK_BYTES).start();
        boolean interrupted = false;
        while (true) {
            try {
                task.get();
                break;
            } catch (InterruptedException e) {
                interrupted = true;
                interrupt();
            } catch (ExecutionException e) {
                if (e.getCause() instanceof Error error) {
                    throw error;
                }
                throw (RuntimeException) requireNonNull(e.getCause());
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    /** Stops the running statement, and leaves out the rest of its input. No definition is lost. */
    public void interrupt() {
        session.interrupt();
    }

    /** The time that each statement may take, as {@code :set timeout} gives it. */
    public void setTimeout(Duration timeout) {
        session.settings.timeout = timeout;
    }

    /** The options for files that hold a program of another logic, as {@code sepl run --with} gives them. */
    public void setFileOptions(String options) {
        session.fileOptions = options;
    }

    /** Whether the last input ran {@code :quit}, which left out the rest of it. */
    public boolean hasQuit() {
        return session.hasQuit;
    }

    /** The style in which to write text: the one that suits the device, as changed by {@code :set}. */
    public TextStyle style(TextStyle device) {
        return session.settings.style(device);
    }

    /**
     * A budget for drawing the pictures of the answer that a listener has just received. It has the time limit of a
     * statement, and {@link #interrupt} stops it.
     */
    public Budget drawingBudget() {
        return session.startDrawing();
    }

    /** Help for someone who is typing statements for this workspace. */
    public Editor editor() {
        return new Editor(session);
    }
}
