package sepl.text;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Reads text files as people really save them, and writes them atomically. */
public final class TextFiles {
    private static final int SNIFFED_BYTES = 4096;

    private TextFiles() {}

    /** The path that a user wrote, taken from {@code folder} if it is relative. {@code ~/} is the home folder. */
    public static Path resolve(Path folder, String written) {
        try {
            return written.startsWith("~/")
                    ? Path.of(System.getProperty("user.home"), written.substring(2))
                    : folder.resolve(written);
        } catch (InvalidPathException e) {
            throw new Refusal("`" + written + "` cannot be a file name here: " + e.getReason(), null);
        }
    }

    public static String read(Path file) {
        try {
            if (Files.isDirectory(file)) {
                throw new Refusal("cannot read " + file + ": it is a folder", null);
            }
            if (Files.size(file) > Limits.FILE_BYTES) {
                throw tooLarge(file.toString());
            }
            try (InputStream in = Files.newInputStream(file)) {
                return read(in, file.toString());
            }
        } catch (IOException e) {
            throw new Refusal("cannot read " + file + ": " + describe(e), null);
        }
    }

    public static String read(InputStream in, String name) throws IOException {
        byte[] bytes = in.readNBytes((int) Limits.FILE_BYTES + 1);
        if (bytes.length > Limits.FILE_BYTES) {
            throw tooLarge(name);
        }
        String text = decode(bytes);
        if (text.indexOf('\0') >= 0) {
            throw new Refusal("cannot read " + name + ": it is not a text file", "save it as plain text");
        }
        return text;
    }

    private static Refusal tooLarge(String name) {
        return new Refusal("cannot read " + name + ": it is past the limit of 256 MB for a file", null);
    }

    /** UTF-16 or UTF-32 where a mark or the zero bytes say so, else UTF-8 where it is valid, else Windows-1252. */
    private static String decode(byte[] bytes) {
        Charset wide = wideEncoding(bytes);
        String text = new String(bytes, wide == null ? StandardCharsets.UTF_8 : wide);
        if (wide == null && text.indexOf('\uFFFD') >= 0 && !isUtf8(bytes)) {
            text = new String(bytes, Charset.forName("windows-1252"));
        }
        return text.startsWith("\uFEFF") ? text.substring(1) : text;
    }

    private static boolean isUtf8(byte[] bytes) {
        try {
            StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes));
            return true;
        } catch (CharacterCodingException e) {
            return false;
        }
    }

    private static @Nullable Charset wideEncoding(byte[] bytes) {
        if (startsWith(bytes, 0xFF, 0xFE, 0, 0) || startsWith(bytes, 0, 0, 0xFE, 0xFF)) {
            return Charset.forName("UTF-32");
        }
        if (startsWith(bytes, 0xFF, 0xFE) || startsWith(bytes, 0xFE, 0xFF)) {
            return StandardCharsets.UTF_16;
        }
        int sniffed = Math.min(bytes.length, SNIFFED_BYTES);
        int[] zeros = new int[2];
        for (int i = 0; i < sniffed; i++) {
            zeros[i % 2] += bytes[i] == 0 ? 1 : 0;
        }
        if (Math.abs(zeros[0] - zeros[1]) * 4 <= sniffed) {
            return null;
        }
        return zeros[0] > zeros[1] ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE;
    }

    private static boolean startsWith(byte[] bytes, int... mark) {
        for (int i = 0; i < mark.length; i++) {
            if (i >= bytes.length || (bytes[i] & 0xFF) != mark[i]) {
                return false;
            }
        }
        return true;
    }

    /** Replaces the file in one step, so that a failure leaves the old one whole. A link is followed, and kept. */
    public static void write(Path file, CharSequence text) {
        try {
            if (Files.exists(file) && !Files.isRegularFile(file)) {
                throw new Refusal("cannot write " + file + ": it is not a regular file", null);
            }
            Path target = Files.exists(file) ? file.toRealPath() : file.toAbsolutePath();
            Path draft = target.resolveSibling(".sepl-" + Long.toHexString(System.nanoTime()) + ".tmp");
            try {
                Files.write(draft, text.toString().getBytes(StandardCharsets.UTF_8), StandardOpenOption.CREATE_NEW);
                keepPermissions(target, draft);
                Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
            } finally {
                Files.deleteIfExists(draft);
            }
        } catch (IOException e) {
            throw new Refusal("cannot write " + file + ": " + describe(e), null);
        }
    }

    private static void keepPermissions(Path target, Path draft) throws IOException {
        if (Files.exists(target) && !Files.isWritable(target)) {
            throw new AccessDeniedException(target.toString());
        }
        if (Files.exists(target) && Files.getFileAttributeView(target, PosixFileAttributeView.class) != null) {
            Files.setPosixFilePermissions(draft, Files.getPosixFilePermissions(target));
        }
    }

    /** A failure of the file system in a user's words. */
    public static String describe(IOException e) {
        if (e instanceof NoSuchFileException) {
            return "there is no such file or folder";
        }
        if (e instanceof AccessDeniedException) {
            return "permission is denied";
        }
        String reason = e instanceof FileSystemException system ? system.getReason() : e.getMessage();
        return reason == null ? "the system refused" : reason.toLowerCase(Locale.ROOT);
    }
}
