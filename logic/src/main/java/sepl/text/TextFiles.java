package sepl.text;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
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

/** Reads text files as people really save them, and writes them atomically. */
public final class TextFiles {
    /** Takes what it needs from a text. */
    public interface Reading<T> {
        T from(Reader text) throws IOException;
    }

    private TextFiles() {}

    /** The path that a user wrote, taken from {@code folder} if it is relative. {@code ~/} is the home folder. */
    public static Path resolve(Path folder, String written) {
        try {
            return written.startsWith("~/") || written.startsWith("~" + File.separator)
                    ? Path.of(home(), written.substring(2))
                    : folder.resolve(written);
        } catch (InvalidPathException e) {
            throw new Refusal("`" + written + "` cannot be a file name here: " + e.getReason(), null);
        }
    }

    /** As a shell has it. Java's own idea of it ignores {@code HOME}. */
    private static String home() {
        String home = System.getenv("HOME");
        return home == null || home.isEmpty() ? System.getProperty("user.home") : home;
    }

    /** A pipe counts as text, since it can be read only once. */
    public static FileKind kind(Path file) {
        try {
            return Files.isRegularFile(file) ? FileKind.of(file) : FileKind.TEXT;
        } catch (IOException e) {
            throw unreadable(file, e);
        }
    }

    /** The text of a plain text file, or of one that an editor has saved as rich text. */
    public static String read(Path file) {
        try (InputStream in = open(file)) {
            FileKind kind = kind(file);
            if (!kind.isTextual()) {
                throw notText(file.toString(), kind);
            }
            return read(in, file.toString());
        } catch (IOException e) {
            throw unreadable(file, e);
        }
    }

    /** The same, and also the words of a web page or of a word processor's document. */
    public static String readDocument(Path file) {
        FileKind kind = kind(file);
        return switch (kind) {
            case WORD, OPEN_DOCUMENT -> OfficeText.of(file, kind);
            case HTML -> WebText.of(read(file));
            default -> read(file);
        };
    }

    public static String read(InputStream in, String name) throws IOException {
        byte[] bytes = in.readNBytes((int) Limits.FILE_BYTES + 1);
        if (bytes.length > Limits.FILE_BYTES) {
            throw tooLarge(name);
        }
        FileKind kind = FileKind.of(bytes);
        if (!kind.isTextual()) {
            throw notText(name, kind);
        }
        String text = Encodings.withoutPadding(Encodings.decode(bytes));
        if (kind == FileKind.RTF) {
            return RichText.of(text);
        }
        int zero = text.indexOf('\0');
        if (zero >= 0) {
            throw new Refusal(
                    "cannot read " + name + ": it is not a text file, since line "
                            + text.substring(0, zero + 1).lines().count() + " has the character U+0000",
                    "delete that character, or save it as plain text");
        }
        return text;
    }

    /** Reads a file without holding it in memory. If it turns out not to be UTF-8, the reading starts again. */
    public static <T> T stream(Path file, Reading<T> reading) {
        try {
            Charset wide;
            try (InputStream in = open(file)) {
                wide = Encodings.wideEncoding(in.readNBytes(FileKind.HEAD));
            }
            Charset first = wide == null ? StandardCharsets.UTF_8 : wide;
            try (Reader text = new InputStreamReader(open(file), first.newDecoder())) {
                return reading.from(text);
            } catch (CharacterCodingException e) {
                try (Reader text = new InputStreamReader(open(file), wide == null ? Encodings.WINDOWS : wide)) {
                    return reading.from(text);
                }
            }
        } catch (IOException e) {
            throw unreadable(file, e);
        }
    }

    private static InputStream open(Path file) throws IOException {
        if (Files.isDirectory(file)) {
            throw new Refusal("cannot read " + file + ": it is a folder", null);
        }
        if (Files.size(file) > Limits.FILE_BYTES) {
            throw tooLarge(file.toString());
        }
        return Files.newInputStream(file);
    }

    private static Refusal unreadable(Path file, IOException cause) {
        return new Refusal("cannot read " + file + ": " + describe(cause), null);
    }

    private static Refusal notText(String name, FileKind kind) {
        return new Refusal(
                "cannot read " + name + ": it is " + kind.description()
                        + (kind == FileKind.BINARY ? "" : ", not a text file"),
                "save it as plain text");
    }

    private static Refusal tooLarge(String name) {
        return new Refusal("cannot read " + name + ": it is past the limit of 256 MB for a file", null);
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
