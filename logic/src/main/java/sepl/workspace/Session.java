package sepl.workspace;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;

/** All that lasts from one statement to the next. */
final class Session {
    private static final Duration LEAST_DRAWING_TIME = Duration.ofSeconds(1);

    final Settings settings;
    Definitions definitions;
    Sheet sheet = new Sheet();

    private @Nullable Slideshow slideshow;

    boolean hasQuit;

    /** The options for a file that holds a program of another logic. */
    String fileOptions = "";

    private final Object lock = new Object();
    private final Deque<Budget> running = new ArrayDeque<>();
    private Budget drawing = Budget.unlimited();
    private boolean interrupted;

    Session() {
        this(new Settings(), new Definitions());
    }

    Session(Settings settings, Definitions definitions) {
        this.settings = settings;
        this.definitions = definitions;
    }

    /** What {@code next} and {@code back} move through. */
    Slideshow slideshow() {
        if (slideshow == null) {
            slideshow = new Slideshow();
        }
        return slideshow;
    }

    /** Forgets all but the settings. */
    void reset() {
        definitions = new Definitions();
        sheet = new Sheet();
        slideshow = null;
    }

    /** Forgets an interrupt that came while nothing ran. */
    void startInput() {
        synchronized (lock) {
            interrupted = false;
            hasQuit = false;
        }
    }

    Budget startStatement() {
        synchronized (lock) {
            Budget budget = Budget.of(settings.timeout, settings.solverMegabytes);
            running.push(budget);
            if (interrupted) {
                budget.interrupt();
            }
            return budget;
        }
    }

    /** The pictures of an answer are drawn after its statement has ended, and get as much time again. */
    Budget startDrawing() {
        synchronized (lock) {
            drawing = Budget.of(Collections.max(List.of(settings.timeout, LEAST_DRAWING_TIME)));
            if (interrupted) {
                drawing.interrupt();
            }
            return drawing;
        }
    }

    void endStatement() {
        synchronized (lock) {
            running.pop();
        }
    }

    void interrupt() {
        synchronized (lock) {
            interrupted = true;
            running.forEach(Budget::interrupt);
            drawing.interrupt();
        }
    }
}
