package sepl.product;

import static java.util.Objects.requireNonNull;

import com.google.gson.Gson;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.stream.Stream;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.zeromq.SocketType;
import org.zeromq.ZContext;
import org.zeromq.ZMQ;

/** Starts an installed kernel as Jupyter would, and speaks the wire protocol to it over loopback. */
public final class KernelClient implements AutoCloseable {
    private static final String DELIMITER = "<IDS|MSG>";
    private static final int PATIENCE_MILLIS = 120_000;

    /** A message, and the id of the request that it answers. */
    public record Message(String type, String parent, JsonObject content, JsonObject header) {
        public String get(String key) {
            return content.get(key).getAsString();
        }

        public String form(String mediaType) {
            JsonElement form = content.getAsJsonObject("data").get(mediaType);
            return form == null ? null : form.getAsString();
        }
    }

    /** A reply, and what was published for the same request apart from its status and input. */
    public record Exchange(Message reply, List<Message> outputs) {}

    public final Process process;
    final ZMQ.Socket shell;
    final ZMQ.Socket control;
    final ZMQ.Socket heartbeat;

    private final ZContext context = new ZContext();
    private final ZMQ.Socket iopub;
    private final String key = UUID.randomUUID().toString();
    private final Map<String, Object> connection =
            new HashMap<>(Map.of("ip", "127.0.0.1", "transport", "tcp", "signature_scheme", "hmac-sha256", "key", key));

    /** The folder holds the kernel's kernel.json. */
    public KernelClient(Path kernel, Path workingFolder) throws IOException {
        this(kernel, workingFolder, List.of());
    }

    /** The same, with a command that starts the kernel's own. */
    KernelClient(Path kernel, Path workingFolder, List<String> starter) throws IOException {
        List<ServerSocket> reserved = new ArrayList<>();
        for (String channel : List.of("shell", "control", "hb", "iopub", "stdin")) {
            reserved.add(new ServerSocket(0, 1, InetAddress.getLoopbackAddress()));
            connection.put(channel + "_port", reserved.get(reserved.size() - 1).getLocalPort());
        }
        for (ServerSocket socket : reserved) {
            socket.close();
        }
        Path file = Files.writeString(
                Files.createTempFile(workingFolder, "connection", ".json"), new Gson().toJson(connection));
        JsonObject specification = JsonParser.parseString(Files.readString(kernel.resolve("kernel.json")))
                .getAsJsonObject();
        List<String> command = specification.getAsJsonArray("argv").asList().stream()
                .map(word -> word.getAsString().replace("{connection_file}", file.toString()))
                .toList();
        ProcessBuilder builder = new ProcessBuilder(
                        Stream.concat(starter.stream(), command.stream()).toList())
                .directory(workingFolder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.DISCARD);
        builder.environment().put("LC_ALL", "C");
        specification
                .getAsJsonObject("env")
                .asMap()
                .forEach((name, value) -> builder.environment().put(name, value.getAsString()));
        process = builder.start();
        shell = connect(SocketType.DEALER, "shell");
        control = connect(SocketType.DEALER, "control");
        heartbeat = connect(SocketType.REQ, "hb");
        iopub = connect(SocketType.SUB, "iopub");
        iopub.subscribe("");
        iopub.setReceiveTimeOut(30);
        do {
            send(shell, "kernel_info_request", Map.of());
            receive(shell);
        } while (iopub.recv() == null);
        while (iopub.hasReceiveMore()) {
            iopub.recv();
        }
        iopub.setReceiveTimeOut(PATIENCE_MILLIS);
    }

    private ZMQ.Socket connect(SocketType type, String channel) {
        ZMQ.Socket socket = context.createSocket(type);
        socket.setReceiveTimeOut(PATIENCE_MILLIS);
        socket.setReconnectIVL(10);
        socket.connect("tcp://127.0.0.1:" + connection.get(channel + "_port"));
        return socket;
    }

    /** Gives the message's id. */
    String send(ZMQ.Socket socket, String type, Map<String, ?> content) {
        return send(socket, type, content, key);
    }

    String send(ZMQ.Socket socket, String type, Map<String, ?> content, String signingKey) {
        String id = UUID.randomUUID().toString();
        Map<String, String> header = Map.of(
                "msg_id",
                id,
                "msg_type",
                type,
                "session",
                "test",
                "username",
                "test",
                "version",
                "5.3",
                "date",
                "2026-01-01T00:00:00.000000Z");
        List<String> parts = List.of(new Gson().toJson(header), "{}", "{}", new Gson().toJson(content));
        socket.sendMore(DELIMITER);
        socket.sendMore(signature(parts, signingKey));
        parts.subList(0, 3).forEach(socket::sendMore);
        socket.send(parts.get(3).getBytes(StandardCharsets.UTF_8));
        return id;
    }

    private static String signature(List<String> parts, String signingKey) {
        try {
            Mac mac = Mac.getInstance("HmacSHA256");
            mac.init(new SecretKeySpec(signingKey.getBytes(StandardCharsets.UTF_8), "HmacSHA256"));
            return HexFormat.of().formatHex(mac.doFinal(String.join("", parts).getBytes(StandardCharsets.UTF_8)));
        } catch (java.security.GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    }

    Message receive(ZMQ.Socket socket) {
        List<String> frames = new ArrayList<>();
        do {
            frames.add(new String(requireNonNull(socket.recv(), "the kernel did not answer"), StandardCharsets.UTF_8));
        } while (socket.hasReceiveMore());
        List<String> parts = frames.subList(frames.indexOf(DELIMITER) + 2, frames.size());
        if (!frames.get(frames.indexOf(DELIMITER) + 1).equals(signature(parts, key))) {
            throw new IllegalStateException("a message has a bad signature");
        }
        List<JsonObject> json = parts.stream()
                .map(part -> JsonParser.parseString(part).getAsJsonObject())
                .toList();
        return new Message(
                json.get(0).get("msg_type").getAsString(),
                json.get(1).has("msg_id") ? json.get(1).get("msg_id").getAsString() : "",
                json.get(3),
                json.get(0));
    }

    /** The next output of a request, or null once the kernel is idle again. */
    Message nextOutput(String request) {
        while (true) {
            Message message = receive(iopub);
            if (message.parent.equals(request)
                    && message.type.equals("status")
                    && message.get("execution_state").equals("idle")) {
                return null;
            }
            if (message.parent.equals(request) && !message.type.matches("status|execute_input")) {
                return message;
            }
        }
    }

    Exchange finish(String request) {
        List<Message> outputs = Stream.generate(() -> nextOutput(request))
                .takeWhile(Objects::nonNull)
                .toList();
        return new Exchange(receive(shell), outputs);
    }

    Message ask(String type, Map<String, ?> content) {
        return finish(send(shell, type, content)).reply;
    }

    String start(String code, boolean silent, boolean stopOnError) {
        return send(
                shell,
                "execute_request",
                Map.of(
                        "code",
                        code,
                        "silent",
                        silent,
                        "store_history",
                        !silent,
                        "user_expressions",
                        Map.of(),
                        "allow_stdin",
                        false,
                        "stop_on_error",
                        stopOnError));
    }

    public Exchange execute(String code) {
        return finish(start(code, false, true));
    }

    /** Asks the kernel to end, and waits for that. */
    public void shutDown() {
        send(control, "shutdown_request", Map.of("restart", false));
        process.onExit().join();
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
        context.close();
    }
}
