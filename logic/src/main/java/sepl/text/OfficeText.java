package sepl.text;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Set;
import java.util.zip.ZipFile;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.parsers.SAXParserFactory;
import org.xml.sax.Attributes;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.DefaultHandler;

/** The words of a Word or OpenDocument file, a paragraph a line. */
final class OfficeText extends DefaultHandler {
    static final String WORD_BODY = "word/document.xml";
    static final String OPEN_BODY = "content.xml";

    private static final int MOST_BYTES = 64 << 20;
    private static final Set<String> PARAGRAPHS = Set.of("w:p", "text:p", "text:h");

    /** Deleted text, comments, field codes, settings, and the second copy of a text box. */
    private static final Set<String> ASIDES = Set.of(
            "w:del",
            "w:moveFrom",
            "w:instrText",
            "w:pPr",
            "mc:Fallback",
            "text:tracked-changes",
            "office:annotation",
            "text:note");

    /** What has no spelling as text. It leaves a mark that cannot be read, or a formula would be misread without it. */
    private static final Set<String> UNREADABLE = Set.of("m:oMath", "w:sym", "w:object", "draw:object");

    private final StringBuilder text = new StringBuilder();
    private final FileKind kind;
    private int depthInAside;
    private int openRuns;

    private OfficeText(FileKind kind) {
        this.kind = kind;
    }

    static String of(Path file, FileKind kind) {
        try (ZipFile zip = new ZipFile(file.toFile(), StandardCharsets.ISO_8859_1);
                InputStream body = zip.getInputStream(zip.getEntry(kind == FileKind.WORD ? WORD_BODY : OPEN_BODY))) {
            SAXParserFactory factory = SAXParserFactory.newDefaultInstance();
            factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
            OfficeText reader = new OfficeText(kind);
            factory.newSAXParser().parse(new ByteArrayInputStream(body.readNBytes(MOST_BYTES)), reader);
            return reader.text.toString();
        } catch (IOException | SAXException | ParserConfigurationException e) {
            throw new Refusal(
                    "cannot read " + file + ": it is " + kind.description() + " that is damaged or too large", null);
        }
    }

    private boolean holdsText(String element) {
        return kind == FileKind.WORD ? element.equals("w:t") : PARAGRAPHS.contains(element);
    }

    @Override
    public void startElement(String uri, String localName, String element, Attributes attributes) {
        if (depthInAside > 0 || ASIDES.contains(element)) {
            depthInAside++;
        } else if (UNREADABLE.contains(element)) {
            text.append('\uFFFD');
            depthInAside++;
        } else if (holdsText(element)) {
            openRuns++;
        } else {
            text.append(
                    switch (element) {
                        case "w:br", "w:cr", "text:line-break" -> "\n";
                        case "w:tab", "text:tab", "text:s" -> " ";
                        case "w:noBreakHyphen" -> "-";
                        default -> "";
                    });
        }
    }

    @Override
    public void endElement(String uri, String localName, String element) {
        if (depthInAside > 0) {
            depthInAside--;
            return;
        }
        if (holdsText(element)) {
            openRuns--;
        }
        if (PARAGRAPHS.contains(element)) {
            text.append('\n');
        }
    }

    @Override
    public void characters(char[] characters, int start, int length) {
        if (depthInAside == 0 && openRuns > 0) {
            text.append(characters, start, length);
        }
    }
}
