package sepl.workspace.session;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.workspace.definitions.Definitions;
import sepl.workspace.definitions.Settings;
import sepl.workspace.exercises.Sheet;
import sepl.workspace.handlers.Slideshow;

/** All that lasts from one statement to the next. */
public final class Session {
    private static final Duration LEAST_DRAWING_TIME = Duration.ofSeconds(1);

    public final Settings settings;
    public Definitions definitions;
    public Sheet sheet = new Sheet();

    private @Nullable Slideshow slideshow;

    public boolean hasQuit;

    /** The options for a file that holds a program of another logic. */
    public String fileOptions = "";

    private final Object lock = new Object();
    private final Deque<Budget> running = new ArrayDeque<>();
    private Budget drawing = Budget.unlimited();
    private boolean interrupted;

    public Session() {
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
    public void startInput() {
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
    public Budget startDrawing() {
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

    public void interrupt() {
        synchronized (lock) {
            interrupted = true;
            running.forEach(Budget::interrupt);
            drawing.interrupt();
        }
    }
}
