package sepl.smt;

import com.microsoft.z3.Native;
import com.microsoft.z3.Z3Exception;
import com.microsoft.z3.enumerations.Z3_ast_print_mode;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.File;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import sepl.smt.Message.Kind;

/**
 * The main class of the child process, and the only one that calls Z3. It serves one session after another, each with a
 * new context and the default options.
 *
 * <p>One thread works. Another watches the memory. The main thread does nothing but read, so it sees at once when the
 * pipe closes. Every system closes the pipes of a process however that ends, so the child cannot outlive its parent.
 */
final class Z3Server {
    private static final long STACK_BYTES = 512L << 20;
    private static final long TICK_NANOS = 5_000_000;
    private static final int PAGE_BYTES = 4096;
    private static final long SPARE_SECONDS = 3;

    /** A process that has grown by more is not used again, since freed memory seldom goes back to the system. */
    private static final long MOST_GROWTH = 64L << 20;

    private final OutputStream out = new FileOutputStream(FileDescriptor.out);
    private final BlockingQueue<Message> requests = new LinkedBlockingQueue<>();
    private final Thread watcher = new Thread(this::watch, "watcher");

    /** Z3's address of the context, or 0 between sessions. */
    private long context;

    private int session;
    private int interruptedSession = -1;

    /** In bytes, or 0 while the session has not begun. */
    private volatile long cap;

    private volatile long residentAtStart;

    /** The parent enforces the time limit. This later one is for a parent that has been suspended, as by Ctrl-Z. */
    private volatile long deadline;

    private Z3Server() {}

    public static void main(String[] arguments) {
        try {
            ignoreControlC();
            new Z3Server().read();
        } catch (IOException e) {
            // The parent has gone.
        } finally {
            NativeLibrary.clear(scratch());
            Runtime.getRuntime().halt(0);
        }
    }

    private static File scratch() {
        return new File(System.getProperty("java.io.tmpdir"));
    }

    /** A terminal sends Ctrl-C to the whole process group. What it means is for the parent to say. */
    private static void ignoreControlC() {
        try {
            Class<?> signal = Class.forName("sun.misc.Signal");
            Class<?> handler = Class.forName("sun.misc.SignalHandler");
            Object interrupt = signal.getConstructor(String.class).newInstance("INT");
            Object ignore = handler.getField("SIG_IGN").get(null);
            signal.getMethod("handle", signal, handler).invoke(null, interrupt, ignore);
        } catch (ReflectiveOperationException e) {
            // On such a Java, Ctrl-C ends this process, and the parent starts another.
        }
    }

    private void read() throws IOException {
        new Thread(null, this::work, "z3", STACK_BYTES).start();
        DataInputStream in = new DataInputStream(new BufferedInputStream(new FileInputStream(FileDescriptor.in)));
        while (true) {
            Message request = Message.readFrom(in);
            if (request.kind() == Kind.INTERRUPT) {
                interrupt(request.number());
            } else {
                requests.add(request);
            }
        }
    }

    private void work() {
        try {
            open();
            NativeLibrary.clear(scratch());
            long residentAtFirst = residentAtStart;
            watcher.start();
            while (true) {
                new Message(Kind.READY, session, "").writeTo(out);
                serveSession();
                if (Math.max(Native.getEstimatedAllocSize(), resident() - residentAtFirst) > MOST_GROWTH) {
                    return;
                }
                close();
                open();
            }
        } catch (IOException | InterruptedException e) {
            // The parent has gone.
        } finally {
            Runtime.getRuntime().halt(0);
        }
    }

    private void serveSession() throws IOException, InterruptedException {
        for (Message request = requests.take(); request.kind() == Kind.RUN; request = requests.take()) {
            deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(request.seconds() + SPARE_SECONDS);
            boolean first = cap == 0;
            cap = (long) request.number() << 20;
            if (first) {
                LockSupport.unpark(watcher);
            }
            run(request.text()).writeTo(out);
        }
        cap = 0;
    }

    private Message run(String commands) {
        try {
            return new Message(Kind.OUTPUT, 0, Native.evalSmtlib2String(context, commands));
        } catch (Z3Exception e) {
            return new Message(Kind.ERROR, 0, String.valueOf(e.getMessage()));
        }
    }

    /** The context is made before it is asked for, while the parent does other things. */
    private void open() {
        Native.globalParamResetAll();
        long fresh = Native.mkContextRc(0);
        Native.setAstPrintMode(fresh, Z3_ast_print_mode.Z3_PRINT_SMTLIB2_COMPLIANT.toInt());
        Native.setInternalErrorHandler(fresh);
        residentAtStart = resident();
        synchronized (this) {
            context = fresh;
            session++;
        }
    }

    private void close() {
        long old = context;
        synchronized (this) {
            context = 0;
        }
        Native.delContext(old);
    }

    private synchronized void interrupt(int which) {
        interruptedSession = Math.max(interruptedSession, which);
        repeatInterrupt();
    }

    /** Z3 misses an interrupt that comes just before it starts to work. */
    private synchronized void repeatInterrupt() {
        if (interruptedSession == session && context != 0) {
            try {
                Native.interrupt(context);
            } catch (Z3Exception e) {
                // The bindings report the working thread's last error here too.
            }
        }
    }

    private void watch() {
        try {
            while (true) {
                long most = cap;
                if (most == 0) {
                    LockSupport.park();
                } else if (Math.max(Native.getEstimatedAllocSize(), resident() - residentAtStart) > most) {
                    new Message(Kind.FULL, 0, "").writeTo(out);
                    return;
                } else if (System.nanoTime() - deadline > 0) {
                    return;
                } else {
                    repeatInterrupt();
                    LockSupport.parkNanos(TICK_NANOS);
                }
            }
        } catch (IOException e) {
            // The parent has gone.
        } finally {
            Runtime.getRuntime().halt(0);
        }
    }

    /** The bytes of this process that are in memory and no file's. Only Linux tells; elsewhere Z3's own count serves. */
    private static long resident() {
        try (FileInputStream in = new FileInputStream("/proc/self/statm")) {
            byte[] line = new byte[128];
            String[] pages = new String(line, 0, in.read(line), StandardCharsets.US_ASCII).split(" ", -1);
            return (Long.parseLong(pages[1]) - Long.parseLong(pages[2])) * PAGE_BYTES;
        } catch (IOException e) {
            return 0;
        }
    }
}
