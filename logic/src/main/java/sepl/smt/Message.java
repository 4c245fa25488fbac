package sepl.smt;

import java.io.DataInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** What passes through the pipes between a {@link Z3Process} and its {@link Z3Server}. */
record Message(Kind kind, int number, int seconds, String text) {
    private static final int HEADER_BYTES = 14;
    private static final List<Kind> KINDS = List.of(Kind.values());

    /** No text has this byte, so whatever Z3 or Java prints between two messages can be skipped. */
    private static final byte START = 0;

    enum Kind {
        /** To the server: run the SMT-LIB commands of the text, with {@code number} megabytes and {@code seconds}. */
        RUN,
        /** To the server: stop the work of the session with this number, if that is still the current one. */
        INTERRUPT,
        /** To the server: end the session and forget all about it. It replies {@code READY}, or exits. */
        RESET,
        /** From the server: the session with this number can begin. */
        READY,
        /** From the server: what the commands printed. */
        OUTPUT,
        /** From the server: the same, where one of them failed. */
        ERROR,
        /** From the server: Z3 has passed its memory cap, and the process must be ended. */
        FULL
    }

    Message(Kind kind, int number, String text) {
        this(kind, number, 0, text);
    }

    void writeTo(OutputStream out) throws IOException {
        byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
        ByteBuffer whole = ByteBuffer.allocate(HEADER_BYTES + bytes.length);
        whole.put(START).put((byte) KINDS.indexOf(kind)).putInt(number).putInt(seconds);
        whole.putInt(bytes.length).put(bytes);
        synchronized (out) {
            out.write(whole.array());
            out.flush();
        }
    }

    /** Throws if the other side has gone. */
    static Message readFrom(DataInputStream in) throws IOException {
        byte first = in.readByte();
        while (first != START) {
            first = in.readByte();
        }
        int kind = in.readUnsignedByte();
        int number = in.readInt();
        int seconds = in.readInt();
        int length = in.readInt();
        if (kind >= KINDS.size() || length < 0) {
            throw new IOException("not a message");
        }
        byte[] bytes = new byte[length];
        in.readFully(bytes);
        return new Message(KINDS.get(kind), number, seconds, new String(bytes, StandardCharsets.UTF_8));
    }
}
