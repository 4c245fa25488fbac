package sepl.kernel;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import org.dflib.jjava.jupyter.messages.HMACGenerator;
import org.zeromq.ZMQ;

/**
 * Jupyter's messages as signed frames. jjava's own reading loses whether a field was given, and its headers have the
 * client's session and a date without seconds.
 */
final class Wire {
    static final String VERSION = "5.3";

    private static final byte[] DELIMITER = bytes("<IDS|MSG>");
    private static final int SIGNED_FRAMES = 4;
    private static final DateTimeFormatter DATE =
            new DateTimeFormatterBuilder().appendInstant(6).toFormatter(Locale.ROOT);

    private final Gson json = new GsonBuilder().disableHtmlEscaping().create();
    private final HMACGenerator signer;

    /** A front end sees from a change in this that the kernel has restarted. */
    private final String session = UUID.randomUUID().toString();

    Wire(HMACGenerator signer) {
        this.signer = signer;
    }

    /** Waits for a message. One that is malformed or badly signed is consumed whole, and then throws. */
    Request read(ZMQ.Socket socket) {
        List<byte[]> frames = new ArrayList<>();
        do {
            frames.add(socket.recv());
        } while (socket.hasReceiveMore());
        int at = 0;
        while (at < frames.size() && !Arrays.equals(frames.get(at), DELIMITER)) {
            at++;
        }
        if (at + 2 + SIGNED_FRAMES > frames.size()) {
            throw new IllegalArgumentException("it is not a message of Jupyter's");
        }
        byte[][] signed = frames.subList(at + 2, at + 2 + SIGNED_FRAMES).toArray(byte[][]::new);
        if (!MessageDigest.isEqual(frames.get(at + 1), bytes(signer.calculateSignature(signed)))) {
            throw new SecurityException("its signature is wrong");
        }
        return new Request(frames.subList(0, at), object(signed[0]), object(signed[3]));
    }

    void write(ZMQ.Socket socket, List<byte[]> route, JsonObject parent, String type, Map<String, ?> content) {
        Map<String, String> header = Map.of(
                "msg_id",
                UUID.randomUUID().toString(),
                "msg_type",
                type,
                "session",
                session,
                "username",
                "kernel",
                "date",
                DATE.format(Instant.now()),
                "version",
                VERSION);
        byte[][] signed = {
            bytes(json.toJson(header)), bytes(parent.toString()), bytes("{}"), bytes(json.toJson(content))
        };
        byte[] signature = bytes(signer.calculateSignature(signed));
        synchronized (socket) {
            route.forEach(socket::sendMore);
            socket.sendMore(DELIMITER);
            socket.sendMore(signature);
            for (int i = 0; i < signed.length; i++) {
                socket.send(signed[i], i + 1 < signed.length ? ZMQ.SNDMORE : 0);
            }
        }
    }

    private static JsonObject object(byte[] frame) {
        return JsonParser.parseString(new String(frame, StandardCharsets.UTF_8)).getAsJsonObject();
    }

    static byte[] bytes(String text) {
        return text.getBytes(StandardCharsets.UTF_8);
    }
}
