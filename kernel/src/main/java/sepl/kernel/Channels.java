package sepl.kernel;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.dflib.jjava.jupyter.channels.JupyterConnection;
import org.dflib.jjava.jupyter.kernel.KernelConnectionProperties;
import org.zeromq.ZMQ;

/**
 * jjava's sockets, read by loops of our own. Its loops sleep 50 ms between requests, end at the first message with a
 * bad signature, and cannot see which requests are waiting.
 */
final class Channels extends JupyterConnection {
    /** Requests that were sent together with a failing one arrive within this time of each other. */
    private static final int STRAGGLER_MILLIS = 40;

    private static final int LAST_REPLY_MILLIS = 150;

    private final KernelConnectionProperties properties;
    private final Wire wire;
    private final CountDownLatch stopped = new CountDownLatch(1);
    private final Deque<Request> setAside = new ArrayDeque<>();
    private boolean handlingSetAside;

    private Channels(KernelConnectionProperties properties) throws GeneralSecurityException {
        super(properties);
        this.properties = properties;
        this.wire = new Wire(properties.createHMACGenerator());
    }

    static Channels open(String connectionFile) throws IOException {
        try {
            return new Channels(KernelConnectionProperties.parse(connectionFile));
        } catch (GeneralSecurityException | RuntimeException e) {
            throw new IOException("the connection file is not one that Jupyter wrote", e);
        }
    }

    void serve(SeplKernel kernel) {
        iopub.setSndHWM(0);
        bind(iopub, properties.getIopubPort());
        bind(stdin, properties.getStdinPort());
        bind(heartbeat, properties.getHbPort());
        bind(control, properties.getControlPort());
        bind(shell, properties.getShellPort());
        wire.write(
                iopub,
                List.of(Wire.bytes("status")),
                new JsonObject(),
                "status",
                Map.of("execution_state", "starting"));
        repeat("heartbeat", () -> heartbeat.send(heartbeat.recv()));
        repeat("control", () -> handle(kernel, control, wire.read(control)));
        repeat("shell", () -> {
            handlingSetAside = !setAside.isEmpty();
            Request request = handlingSetAside ? setAside.remove() : wire.read(shell);
            handle(kernel, shell, request);
        });
    }

    private void bind(ZMQ.Socket socket, int port) {
        boolean tcp = properties.getTransport().equals("tcp");
        socket.bind(properties.getTransport() + "://" + properties.getIp() + (tcp ? ":" : "-") + port);
    }

    private void repeat(String name, Runnable round) {
        Thread thread = new Thread(
                () -> {
                    while (stopped.getCount() > 0) {
                        try {
                            round.run();
                        } catch (RuntimeException | VirtualMachineError e) {
                            System.err.println(
                                    "sepl: a request on the " + name + " channel was dropped: " + e.getMessage());
                        }
                    }
                },
                name);
        thread.setDaemon(true);
        thread.start();
    }

    private void handle(SeplKernel kernel, ZMQ.Socket channel, Request request) {
        publish(request, "status", Map.of("execution_state", "busy"));
        Map<String, ?> content;
        try {
            content = kernel.answer(request);
        } catch (RuntimeException | VirtualMachineError e) {
            // Without a reply the front end would wait for ever.
            String why = "sepl could not answer this request";
            content = Map.of("status", "error", "ename", "Refused", "evalue", why, "traceback", List.of(why));
        }
        if (content != null && request.type().endsWith("_request")) {
            Map<String, Object> reply = new LinkedHashMap<>(Map.of("status", "ok"));
            reply.putAll(content);
            wire.write(
                    channel, request.route(), request.header(), request.type().replace("_request", "_reply"), reply);
        }
        publish(request, "status", Map.of("execution_state", "idle"));
        if (request.type().equals("shutdown_request")) {
            stop();
        }
    }

    /** Tells every front end something that a request has caused. */
    void publish(Request cause, String type, Map<String, ?> content) {
        wire.write(iopub, List.of(Wire.bytes(type)), cause.header(), type, content);
    }

    /** Sets aside the requests that are waiting now. Call it before the reply, since later requests may answer that. */
    void setAsideWaitingRequests() {
        while (hasWaitingRequest()) {
            try {
                setAside.add(wire.read(shell));
            } catch (RuntimeException e) {
                return;
            }
        }
    }

    private boolean hasWaitingRequest() {
        long deadline = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(STRAGGLER_MILLIS);
        while ((shell.getEvents() & ZMQ.Poller.POLLIN) == 0) {
            if (System.nanoTime() - deadline > 0) {
                return false;
            }
            java.util.concurrent.locks.LockSupport.parkNanos(1_000_000);
        }
        return true;
    }

    /** Whether the request in hand was waiting behind one that failed. */
    boolean isSetAside() {
        return handlingSetAside;
    }

    void stop() {
        stopped.countDown();
    }

    /** The sockets belong to their threads, so they are left for the end of the process to close. */
    @Override
    public void waitUntilClose() {
        try {
            stopped.await();
            Thread.sleep(LAST_REPLY_MILLIS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
