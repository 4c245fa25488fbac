package sepl.budget;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;

/**
 * The time that one statement may take, the memory that its solver may take, and the switch that interrupts it.
 *
 * <p>Every loop that can be long calls {@link #poll}. Only {@link #interrupt} and {@link #isSpent} may be called from another thread.
 */
public final class Budget {
    /** The memory that a solver may take unless it is given another cap. */
    public static final int DEFAULT_SOLVER_MEGABYTES = 512;

    private static final int POLLS_PER_CLOCK_READING = 256;
    private static final long PAUSE_NANOS = 200_000_000;
    private static final double FULL = 0.9;
    private static final Duration LONGEST = Duration.ofDays(3650);

    private final Duration allowance;
    private final long deadline;
    private final int solverMegabytes;
    private final List<Runnable> listeners = new CopyOnWriteArrayList<>();
    private volatile boolean interrupted;
    private int polls;
    private long stepsLeft = Long.MAX_VALUE;
    private long lastReading = System.nanoTime();

    private Budget(Duration allowance, int solverMegabytes) {
        this.solverMegabytes = solverMegabytes;
        this.allowance = allowance.compareTo(LONGEST) > 0 ? LONGEST : allowance;
        this.deadline = System.nanoTime() + this.allowance.toNanos();
    }

    public static Budget of(Duration allowance) {
        return of(allowance, DEFAULT_SOLVER_MEGABYTES);
    }

    public static Budget of(Duration allowance, int solverMegabytes) {
        if (solverMegabytes <= 0) {
            throw new IllegalArgumentException("a solver needs some memory");
        }
        return new Budget(allowance, solverMegabytes);
    }

    public static Budget unlimited() {
        return of(LONGEST);
    }

    /** Runs out, as time would, after about this many calls of {@link #poll}. Those are the same on every run and machine. */
    public static Budget ofSteps(long steps) {
        Budget budget = unlimited();
        budget.stepsLeft = steps;
        return budget;
    }

    /** A budget for a part of the work, with the same memory cap. It has a switch of its own. */
    public Budget part(Duration time) {
        return new Budget(time, solverMegabytes);
    }

    public int solverMegabytes() {
        return solverMegabytes;
    }

    /** Cheap enough for an inner loop: it looks at the clock only now and then. */
    public void poll() {
        if (++polls >= POLLS_PER_CLOCK_READING) {
            polls = 0;
            stepsLeft -= POLLS_PER_CLOCK_READING;
            check();
            checkMemory();
        }
    }

    /** Java collects a heap that is all but full over and over before it gives up. A long pause is the sign of that. */
    private void checkMemory() {
        long now = System.nanoTime();
        boolean paused = now - lastReading > PAUSE_NANOS;
        lastReading = now;
        if (paused && isMemoryFull()) {
            System.gc();
            if (isMemoryFull()) {
                throw new OutOfMemoryError();
            }
            lastReading = System.nanoTime();
        }
    }

    private static boolean isMemoryFull() {
        Runtime runtime = Runtime.getRuntime();
        return runtime.totalMemory() - runtime.freeMemory() > FULL * runtime.maxMemory();
    }

    /** Throws {@link Stopped} if the time is up or the user has interrupted. */
    public void check() {
        if (interrupted) {
            throw new Stopped(Stopped.Cause.INTERRUPT, allowance);
        }
        if (isUsedUp()) {
            throw new Stopped(Stopped.Cause.TIME, allowance);
        }
    }

    /** Whether {@link #check} would throw. */
    public boolean isSpent() {
        return interrupted || isUsedUp();
    }

    private boolean isUsedUp() {
        return stepsLeft <= 0 || System.nanoTime() - deadline > 0;
    }

    public Duration remaining() {
        return stepsLeft <= 0 ? Duration.ZERO : Duration.ofNanos(Math.max(0, deadline - System.nanoTime()));
    }

    public void interrupt() {
        interrupted = true;
        listeners.forEach(Runnable::run);
    }

    /** Runs work that cannot poll, such as native code, and calls {@code stop} if an interrupt comes meanwhile. */
    public <T> T interruptibly(Supplier<T> work, Runnable stop) {
        listeners.add(stop);
        try {
            check();
            return work.get();
        } finally {
            listeners.remove(stop);
        }
    }
}
