package sepl.smt;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.text.Refusal;

/**
 * The child processes of this Java. Each open {@link Solver} has one to itself, so that killing it costs nobody else an
 * answer. A process is used again when its solver closes, and all but one are ended when they have been idle a while.
 *
 * <p>Processes are started and reset in the background, so that whoever waits for one can still be interrupted.
 */
final class Z3Pool {
    static final Z3Pool SHARED = new Z3Pool();

    private static final long TICK_MILLIS = 10;
    private static final long EXIT_MILLIS = 2000;

    /** What a process is doing, and for how long it may. */
    private enum State {
        STARTING(Duration.ofSeconds(60)),
        IDLE(Duration.ofSeconds(3)),
        LENT(Duration.ZERO),
        RESETTING(Duration.ofSeconds(1));

        final Duration longest;

        State(Duration longest) {
            this.longest = longest;
        }
    }

    private record Phase(State state, long since) {
        boolean isOverdue() {
            return System.nanoTime() - since > state.longest.toNanos();
        }
    }

    private final Map<Z3Process, Phase> processes = new HashMap<>();

    /** The one that was used last comes first. */
    private final Deque<Z3Process> idle = new ArrayDeque<>();

    /** How many processes are being started or reset, and how many solvers wait for one. */
    private int coming;

    private int waiting;
    private int failedStarts;
    private volatile boolean exiting;

    private Z3Pool() {
        inBackground(this::supervise);
        try {
            Runtime.getRuntime().addShutdownHook(new Thread(this::exit, "sepl-z3-exit"));
        } catch (IllegalStateException e) {
            // Java is exiting already. The children will see their pipes close.
        }
    }

    static void inBackground(Runnable work) {
        Thread thread = new Thread(work, "sepl-z3");
        thread.setDaemon(true);
        thread.start();
    }

    /** Starts a process if there is none, and does not wait for it. */
    synchronized void prestart() {
        if (processes.isEmpty() && coming == 0) {
            startAnother();
        }
    }

    /** A process with a new session, to be given back with {@link #release}. */
    synchronized Z3Process take(Budget budget) {
        int failedBefore = failedStarts;
        waiting++;
        try {
            while (true) {
                budget.check();
                Z3Process process = idle.poll();
                if (process != null && process.isAlive()) {
                    enter(process, State.LENT);
                    return process;
                } else if (process != null) {
                    discard(process);
                } else if (failedStarts != failedBefore) {
                    throw new Refusal(
                            "this question needs the Z3 solver, which cannot be loaded on this machine",
                            "Z3 unpacks itself into `~/.cache/sepl` or the temporary folder;"
                                    + " one of them must be writable and allow programs to run");
                } else if (coming < waiting) {
                    startAnother();
                } else {
                    wait(TICK_MILLIS);
                }
            }
        } catch (InterruptedException e) {
            budget.interrupt();
            return take(budget);
        } finally {
            waiting--;
        }
    }

    synchronized void release(Z3Process process) {
        if (!process.isAlive()) {
            discard(process);
            return;
        }
        coming++;
        enter(process, State.RESETTING);
        inBackground(() -> arrive(process.reset() ? process : null, process));
    }

    private void startAnother() {
        coming++;
        inBackground(() -> {
            Z3Process started = null;
            try {
                started = start();
            } finally {
                arrive(started, null);
            }
        });
    }

    /** From the cached library if that works, and otherwise from one that the child unpacks. */
    private @Nullable Z3Process start() {
        if (!NativeLibrary.exists()) {
            return null;
        }
        Path cached = NativeLibrary.cached();
        if (cached != null) {
            Z3Process process = start(cached);
            if (process != null || exiting) {
                return process;
            }
            NativeLibrary.distrust(cached);
        }
        return start(null);
    }

    private @Nullable Z3Process start(@Nullable Path library) {
        while (true) {
            Z3Process process;
            try {
                process = Z3Launcher.launch(library);
            } catch (IOException e) {
                return null;
            }
            enter(process, State.STARTING);
            if (process.awaitReady()) {
                return process;
            }
            process.dispose();
            forget(process);
            if (exiting || !process.endedByControlC()) {
                return null;
            }
        }
    }

    /** The end of a start, or of the reset of an old process. Nothing is ready if it failed. */
    private synchronized void arrive(@Nullable Z3Process ready, @Nullable Z3Process old) {
        coming--;
        if (ready != null) {
            idle.push(ready);
            enter(ready, State.IDLE);
        } else if (old != null) {
            discard(old);
        } else if (!exiting) {
            failedStarts++;
        }
        notifyAll();
    }

    private synchronized void enter(Z3Process process, State state) {
        processes.put(process, new Phase(state, System.nanoTime()));
        notifyAll();
    }

    private synchronized void forget(Z3Process process) {
        processes.remove(process);
    }

    private void discard(Z3Process process) {
        forget(process);
        process.kill();
        inBackground(process::dispose);
    }

    /** Holds every process to its time. It sleeps while there is nothing but one idle process. */
    private synchronized void supervise() {
        while (true) {
            try {
                for (Map.Entry<Z3Process, Phase> entry : Map.copyOf(processes).entrySet()) {
                    supervise(entry.getKey(), entry.getValue());
                }
                boolean quiet = processes.size() == idle.size() && idle.size() <= 1;
                wait(quiet ? 0 : TICK_MILLIS);
            } catch (InterruptedException | OutOfMemoryError e) {
                // Time limits depend on this thread, so it goes on.
            }
        }
    }

    private void supervise(Z3Process process, Phase phase) {
        if (phase.state() == State.LENT) {
            process.enforceBudget();
        } else if (phase.state() != State.IDLE && phase.isOverdue()) {
            process.kill();
        } else if (phase.isOverdue() && !process.equals(idle.peek())) {
            idle.remove(process);
            discard(process);
        }
    }

    /** The children would end without this, but Java delays its exit while a thread waits for one. */
    private void exit() {
        exiting = true;
        List<Z3Process> all;
        synchronized (this) {
            all = new ArrayList<>(processes.keySet());
        }
        all.forEach(Z3Process::kill);
        all.forEach(Z3Process::dispose);
    }

    /** A process that was killed because Java is exiting has not crashed. Its question is held back until the exit. */
    void interruptIfExiting(Budget budget) {
        if (exiting) {
            budget.interrupt();
            try {
                TimeUnit.MILLISECONDS.sleep(EXIT_MILLIS);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
        }
    }
}
