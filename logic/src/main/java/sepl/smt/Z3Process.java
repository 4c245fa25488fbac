package sepl.smt;

import java.io.DataInputStream;
import java.io.File;
import java.io.IOException;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.smt.Message.Kind;

/**
 * A child process that runs Z3, as its parent sees it. It serves one {@link Solver} at a time.
 *
 * <p>The thread that asks also writes to and reads from the pipes, which makes a small question cheap. That thread can
 * look at no clock meanwhile, so another calls {@link #enforceBudget}.
 */
final class Z3Process {
    /** How long Z3 has to heed an interrupt, before it is killed. */
    private static final long GRACE_NANOS = TimeUnit.MILLISECONDS.toNanos(150);

    /** What Java exits with when Ctrl-C reaches it before it has been told to ignore that. */
    private static final int ENDED_BY_CONTROL_C = 130;

    private final Process process;
    private final DataInputStream replies;
    private final File scratch;
    private volatile int session;
    private volatile boolean killed;

    /** The budget of the question that is being answered. */
    private @Nullable Budget answering;

    private boolean interrupted;
    private long interruptedAt;

    Z3Process(Process process, File scratch) {
        this.process = process;
        this.replies = new DataInputStream(process.getInputStream());
        this.scratch = scratch;
    }

    /** Waits until a session can begin. False if the process has ended instead. */
    boolean awaitReady() {
        try {
            Message reply = Message.readFrom(replies);
            session = reply.number();
            return reply.kind() == Kind.READY;
        } catch (IOException e) {
            return false;
        }
    }

    /** Ends the session, and waits until another can begin. */
    boolean reset() {
        return tell(new Message(Kind.RESET, 0, "")) && awaitReady();
    }

    /** Runs SMT-LIB commands. Null if the process ended without a reply. */
    @Nullable
    Message run(String commands, Budget budget) {
        setAnswering(budget);
        Message reply = null;
        try {
            int seconds = (int) budget.remaining().toSeconds();
            new Message(Kind.RUN, budget.solverMegabytes(), seconds, commands).writeTo(process.getOutputStream());
            reply = Message.readFrom(replies);
            return reply;
        } catch (IOException e) {
            return null;
        } finally {
            setAnswering(null);
            if (reply == null || reply.kind() == Kind.FULL) {
                kill();
            }
        }
    }

    private synchronized void setAnswering(@Nullable Budget budget) {
        answering = budget;
        interrupted = false;
    }

    /** If the question's budget has run out, interrupts Z3. If that was done a while ago, kills it. */
    synchronized void enforceBudget() {
        if (answering == null || !answering.isSpent()) {
            return;
        }
        if (!interrupted) {
            interrupted = true;
            interruptedAt = System.nanoTime();
            Message interrupt = new Message(Kind.INTERRUPT, session, "");
            // Writing blocks if the child has stopped reading.
            Z3Pool.inBackground(() -> tell(interrupt));
        } else if (System.nanoTime() - interruptedAt > GRACE_NANOS) {
            kill();
        }
    }

    private boolean tell(Message message) {
        try {
            message.writeTo(process.getOutputStream());
            return true;
        } catch (IOException e) {
            return false;
        }
    }

    ProcessHandle handle() {
        return process.toHandle();
    }

    boolean isAlive() {
        return !killed && process.isAlive();
    }

    /** Never blocks. */
    void kill() {
        killed = true;
        handle().destroyForcibly();
    }

    /** Kills it, waits for its end, and clears up. */
    void dispose() {
        kill();
        try {
            process.waitFor(1, TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        NativeLibrary.clear(scratch);
    }

    boolean endedByControlC() {
        return !process.isAlive() && process.exitValue() == ENDED_BY_CONTROL_C;
    }
}
