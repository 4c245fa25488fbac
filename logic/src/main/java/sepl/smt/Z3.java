package sepl.smt;

import com.microsoft.z3.Context;
import com.microsoft.z3.Native;
import com.microsoft.z3.Z3Exception;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;

/** One native Z3 context, spoken to in SMT-LIB. */
final class Z3 {
    /** On a question of more characters than this, Z3 can work for many seconds without looking at its limits. */
    private static final int LARGE = 20_000;

    private static final long STACK_BYTES = 256L << 20;
    private static final long PATIENCE_MILLIS = 100;

    private final Context context = NativeLibrary.newContext();
    private CompletableFuture<String> latest = CompletableFuture.completedFuture("");
    private boolean closed;

    /** Runs commands, and gives what they print. A large question has a thread, which is left behind if it overruns. */
    String evaluate(String commands, Budget budget) {
        if (commands.length() < LARGE) {
            return budget.interruptibly(() -> evaluate(commands), this::interrupt);
        }
        budget.check();
        latest = CompletableFuture.supplyAsync(() -> evaluate(commands), Z3::startThread);
        String reply = null;
        while (reply == null) {
            reply = budget.interruptibly(this::awaitBriefly, this::interrupt);
        }
        return reply;
    }

    private static void startThread(Runnable work) {
        Thread thread = new Thread(null, work, "z3", STACK_BYTES);
        thread.setDaemon(true);
        thread.start();
    }

    private @Nullable String awaitBriefly() {
        try {
            return latest.get(PATIENCE_MILLIS, TimeUnit.MILLISECONDS);
        } catch (TimeoutException e) {
            return null;
        } catch (InterruptedException | ExecutionException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Work that was cut short prints {@code unknown}. */
    private String evaluate(String commands) {
        try {
            return Native.evalSmtlib2String(context.nCtx(), commands);
        } catch (Z3Exception e) {
            String message = String.valueOf(e.getMessage());
            if (Stream.of("cancel", "timeout", "memory", "resource limit").anyMatch(message::contains)) {
                return "unknown";
            }
            throw new IllegalStateException("Z3: " + message, e);
        }
    }

    private synchronized void interrupt() {
        if (!closed) {
            context.interrupt();
        }
    }

    /** Frees the context as soon as it is no longer at work. */
    @SuppressWarnings("FutureReturnValueIgnored") // Freeing cannot fail.
    void close() {
        if (!latest.isDone()) {
            interrupt();
        }
        latest.whenComplete((reply, failure) -> free());
    }

    private synchronized void free() {
        closed = true;
        context.close();
    }
}
