package sepl.text;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.regex.Pattern;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/** What a file is, as told by its first bytes. Names are no guide: browsers, editors and students all change them. */
public enum FileKind {
    // Kinds that are told by their bytes.
    ZIP("a zip archive", "PK(\\x03\\x04|\\x05\\x06|\\x07\\x08)"),
    OTHER_ARCHIVE(
            "an archive that is not a zip",
            "\\x1F\\x8B|7z\\xBC\\xAF|Rar!\\x1A|\\xFD7zXZ|BZh\\d1AY&SY|\\x28\\xB5\\x2F\\xFD|.{257}ustar[ \\x00]*\\x00"),
    PDF("a PDF", "%PDF-"),
    OLD_OFFICE("an Office document in an old or protected format", "\\xD0\\xCF\\x11\\xE0"),
    IMAGE("a picture", "\\x89PNG|\\xFF\\xD8\\xFF|GIF8[79]a|RIFF.{4}WEBP|\\x00.{3}ftyp"),
    MAC_ATTRIBUTES("a file that macOS adds", "\\x00\\x05\\x16\\x07|\\x00\\x00\\x00\\x01Bud1"),

    // Kinds that are told by their text. No statement starts as one of these does.
    RTF("rich text", "\\{\\\\rtf"),
    NOTEBOOK("a notebook or other JSON", "\\s*(?>//[^\\n]*\\s*){0,9}\\{\\s*\""),
    SVG("an SVG picture", "\\s*(?><[?!][^>]*>\\s*){0,9}<svg\\b"),
    HTML("a web page", "(?i)\\s*(?><[?!][^>]*>\\s*){0,9}<(html|head|body|meta|p|div|pre|span|br|h\\d|ol|ul|table)\\b"),
    DOT("a Graphviz picture", "\\s*(?>//[^\\n]*\\s*){0,9}(strict\\s+)?digraph\\b[^{\\n]*\\s*\\{"),

    // Zips that are told by their entries.
    WORD("a Word document", null),
    OPEN_DOCUMENT("an OpenDocument file", null),
    OTHER_OFFICE("a spreadsheet, slides or a Pages document", null),

    BINARY("not a text file", null),
    TEXT("a text file", null);

    /** This many bytes tell the kind. */
    static final int HEAD = 4096;

    /** A text with no more than these is still a text, and reading it says where the first is. */
    private static final int STRAY_ZEROS = 2;

    private final String description;
    private final @Nullable String start;

    FileKind(String description, @Nullable String start) {
        this.description = description;
        this.start = start;
    }

    /** Words that can follow "it is". */
    public String description() {
        return description;
    }

    public static FileKind of(Path file) throws IOException {
        FileKind kind;
        try (InputStream in = Files.newInputStream(file)) {
            kind = of(in.readNBytes(HEAD));
        }
        return kind == ZIP ? ofZip(file) : kind;
    }

    static FileKind of(byte[] bytes) {
        byte[] head = Arrays.copyOf(bytes, Math.min(bytes.length, HEAD));
        String raw = new String(head, StandardCharsets.ISO_8859_1);
        String text = Encodings.decode(head);
        for (FileKind kind : values()) {
            if (kind.startsWithItsMark(kind.compareTo(RTF) < 0 ? raw : text)) {
                return kind;
            }
        }
        String unpadded = Encodings.withoutPadding(text);
        return unpadded.chars().filter(c -> c == 0).count() > STRAY_ZEROS ? BINARY : TEXT;
    }

    private boolean startsWithItsMark(String head) {
        return start != null
                && Pattern.compile(start, Pattern.DOTALL).matcher(head).lookingAt();
    }

    private static FileKind ofZip(Path file) {
        try (ZipFile zip = new ZipFile(file.toFile(), StandardCharsets.ISO_8859_1)) {
            if (zip.getEntry(OfficeText.WORD_BODY) != null) {
                return WORD;
            }
            if (zip.getEntry("mimetype") != null && zip.getEntry(OfficeText.OPEN_BODY) != null) {
                return OPEN_DOCUMENT;
            }
            boolean office = zip.getEntry("[Content_Types].xml") != null || zip.getEntry("Index/Document.iwa") != null;
            return office ? OTHER_OFFICE : ZIP;
        } catch (IOException | IllegalArgumentException e) {
            return ZIP;
        }
    }

    /** Whether its bytes are characters, in some encoding. */
    boolean isTextual() {
        return this == TEXT || (compareTo(RTF) >= 0 && compareTo(DOT) <= 0);
    }
}
