package sepl.smt;

import java.util.List;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.budget.Stopped;

/**
 * Tries several ways to an answer side by side. The winner is the first in the list that has an answer, not the first
 * to finish. So where each is bounded by steps and not by time, the answer is the same on every run and machine. Only
 * when time runs out is any finished answer taken. An entrant that loses its solver has no answer; if none has one, that
 * loss is thrown.
 */
public final class Race<T> {
    private static final long STACK_BYTES = 512L << 20;
    private static final int MOST_THREADS = 4;
    private static final long TICK_MILLIS = 20;
    private static final long GRACE_MILLIS = 800;

    /** One way to an answer. It runs on a thread of its own, and must close its solvers however it ends. */
    public interface Entrant<T> {
        /** Null if it found no answer. */
        @Nullable
        T run(Budget budget);
    }

    private final List<? extends Entrant<T>> entrants;
    private final Budget budget;
    private final TreeMap<Integer, Budget> running = new TreeMap<>();
    private int next;
    private int leader = Integer.MAX_VALUE;
    private @Nullable T answer;
    private @Nullable Throwable failure;
    private final TreeMap<Integer, SolverFailure> losses = new TreeMap<>();

    private Race(List<? extends Entrant<T>> entrants, Budget budget) {
        this.entrants = entrants;
        this.budget = budget;
    }

    /** Null if none has an answer. */
    public static <T> @Nullable T first(List<? extends Entrant<T>> entrants, Budget budget) {
        return new Race<T>(entrants, budget).run();
    }

    private @Nullable T run() {
        int cores = Math.max(2, Math.min(MOST_THREADS, Runtime.getRuntime().availableProcessors()));
        for (int i = 0; i < Math.min(cores, entrants.size()); i++) {
            Thread thread = new Thread(null, this::work, "sepl-race", STACK_BYTES);
            thread.setDaemon(true);
            thread.start();
        }
        try {
            return await();
        } finally {
            stopAll();
        }
    }

    private synchronized @Nullable T await() {
        while (next < Math.min(leader, entrants.size())
                || !running.headMap(leader).isEmpty()) {
            try {
                budget.check();
            } catch (Stopped stopped) {
                if (stopped.reason() == Stopped.Cause.TIME && answer != null) {
                    return answer;
                }
                throw stopped;
            }
            running.tailMap(leader).values().forEach(Budget::interrupt);
            pause();
        }
        if (failure instanceof Error error) {
            throw error;
        }
        if (failure instanceof RuntimeException exception) {
            throw exception;
        }
        if (answer == null) {
            budget.check();
            if (!losses.isEmpty()) {
                throw losses.firstEntry().getValue();
            }
        }
        return answer;
    }

    /** Waits for the entrants to close their solvers, so that the next race can use the same processes. */
    private synchronized void stopAll() {
        next = entrants.size();
        long end = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(GRACE_MILLIS);
        while (!running.isEmpty() && System.nanoTime() - end < 0) {
            running.values().forEach(Budget::interrupt);
            pause();
        }
    }

    @SuppressWarnings("WaitNotInLoop") // Its callers loop.
    private synchronized void pause() {
        try {
            wait(TICK_MILLIS);
        } catch (InterruptedException e) {
            budget.interrupt();
        }
    }

    private void work() {
        while (true) {
            int place;
            Budget own = budget.part(budget.remaining());
            synchronized (this) {
                if (next >= Math.min(leader, entrants.size())) {
                    return;
                }
                place = next++;
                running.put(place, own);
            }
            try {
                finish(place, entrants.get(place).run(own), null);
            } catch (Stopped stopped) {
                finish(place, null, null);
            } catch (SolverFailure loss) {
                lose(place, loss);
            } catch (RuntimeException | Error e) {
                finish(place, null, e);
            }
        }
    }

    private synchronized void lose(int place, SolverFailure loss) {
        losses.put(place, loss);
        finish(place, null, null);
    }

    private synchronized void finish(int place, @Nullable T found, @Nullable Throwable thrown) {
        running.remove(place);
        if (place < leader && (found != null || thrown != null)) {
            leader = place;
            answer = found;
            failure = thrown;
        }
        notifyAll();
    }
}
