package sepl.smt;

import com.microsoft.z3.Context;
import com.microsoft.z3.Native;
import com.microsoft.z3.Z3Exception;

/** One native Z3 context, spoken to in SMT-LIB. Loading this class loads the native library. */
final class Z3 {
    private final Context context = new Context();
    private boolean closed;

    /** Runs commands, and gives what they print. Work that was cut short prints {@code unknown}. */
    String evaluate(String commands) {
        try {
            return Native.evalSmtlib2String(context.nCtx(), commands);
        } catch (Z3Exception e) {
            String message = String.valueOf(e.getMessage());
            if (message.contains("cancel")
                    || message.contains("timeout")
                    || message.contains("memory")
                    || message.contains("resource limit")) {
                return "unknown";
            }
            throw new IllegalStateException("Z3: " + message, e);
        }
    }

    synchronized void interrupt() {
        if (!closed) {
            context.interrupt();
        }
    }

    synchronized void close() {
        closed = true;
        context.close();
    }
}
