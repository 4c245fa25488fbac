package sepl.workspace;

import java.util.function.Consumer;
import sepl.document.Answer;
import sepl.smt.Solver;

/** Starts Z3 and loads the engines on another thread while a user is still typing. It has a workspace of its own. */
public final class WarmUp implements AutoCloseable {
    private static final String STATEMENTS = """
            why stack {x: [1, 2]} |= list(x)
            x > 1 && x |-> 1, 2 || x > y && y > 1 |- x > 2
            verify {list(x) && x != nil && n > 0} t := x.2; x.1 := n + n {exists v. v > 1 && x |-> v, t * list(t)}
            steps wlp(x ~> 1, _, x.1 := 1) on heap {a: (b, c), b: (1, 1), c: (1, 1)}
            """;

    private final Workspace workspace = new Workspace();
    private final Thread thread;
    private volatile boolean closed;

    /** Each answer goes to {@code show}, which should render it as the front end will. */
    public WarmUp(Consumer<Answer> show) {
        Solver.prestart();
        thread = new Thread(
                () -> {
                    workspace.execute("warm-up", STATEMENTS, answer -> {
                        show.accept(answer);
                        return !closed;
                    });
                    System.gc();
                },
                "warm-up");
        thread.setDaemon(true);
        thread.start();
    }

    /** Stops it, and waits for that. */
    @Override
    public void close() {
        closed = true;
        workspace.interrupt();
        try {
            thread.join();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
