package sepl.repl;

import java.util.Timer;
import java.util.TimerTask;
import org.jline.terminal.Terminal;

/** Shows how long a statement has been running, once that is long enough to notice. */
final class Stopwatch implements AutoCloseable {
    static final long NOTICEABLE_MILLIS = 1000;

    private static final long TICK_MILLIS = 250;

    private final Terminal terminal;
    private final Timer timer = new Timer("stopwatch", true);
    private long start = System.nanoTime();
    private int shown;
    private boolean closed;

    Stopwatch(Terminal terminal) {
        this.terminal = terminal;
        timer.schedule(
                new TimerTask() {
                    @Override
                    public void run() {
                        tick();
                    }
                },
                TICK_MILLIS,
                TICK_MILLIS);
    }

    private synchronized void tick() {
        long millis = (System.nanoTime() - start) / 1_000_000;
        if (!closed && millis >= NOTICEABLE_MILLIS) {
            String status = "working for " + millis / 1000 + " s; Ctrl-C stops it";
            shown = status.length();
            terminal.writer().print("\r" + status);
            terminal.flush();
        }
    }

    /** Prints an answer in the place of the status, and starts timing the next statement. */
    synchronized void print(String text) {
        if (shown > 0) {
            terminal.writer().print("\r" + " ".repeat(shown + "^C".length()) + "\r");
            shown = 0;
        }
        terminal.writer().print(text);
        terminal.flush();
        start = System.nanoTime();
    }

    @Override
    public synchronized void close() {
        closed = true;
        timer.cancel();
        print("");
    }
}
