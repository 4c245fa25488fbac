package sepl.text;

import java.io.ByteArrayOutputStream;
import java.nio.charset.Charset;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The words of an RTF file, which TextEdit and WordPad save unless they are told not to. */
final class RichText {
    private static final Pattern CONTROL =
            Pattern.compile("\\\\(?:([a-zA-Z]+)(-?\\d{1,9})? ?|'(\\p{XDigit}{2})|(.))", Pattern.DOTALL);

    /** Groups that hold no text of the document's body. */
    private static final Set<String> ASIDES = Set.of(
            "*",
            "fonttbl",
            "colortbl",
            "stylesheet",
            "info",
            "pict",
            "object",
            "header",
            "footer",
            "footnote",
            "listtext",
            "pntext");

    private static final Set<String> LINE_ENDS = Set.of("par", "line", "cell", "row", "page", "sect", "\n", "\r");
    private static final Map<String, String> CHARACTERS = Map.ofEntries(
            Map.entry("\\", "\\"),
            Map.entry("{", "{"),
            Map.entry("}", "}"),
            Map.entry("~", " "),
            Map.entry("_", "-"),
            Map.entry("tab", "\t"),
            Map.entry("endash", "–"),
            Map.entry("emdash", "—"),
            Map.entry("lquote", "‘"),
            Map.entry("rquote", "’"),
            Map.entry("ldblquote", "“"),
            Map.entry("rdblquote", "”"));

    /** The code page of each of RTF's character sets, in which a font's bytes are read. Set 2 is the Symbol font's. */
    private static final Map<Integer, String> CODE_PAGES = Map.ofEntries(
            Map.entry(2, "x-MacSymbol"),
            Map.entry(77, "x-MacRoman"),
            Map.entry(128, "windows-932"),
            Map.entry(129, "windows-949"),
            Map.entry(134, "windows-936"),
            Map.entry(136, "windows-950"),
            Map.entry(161, "windows-1253"),
            Map.entry(162, "windows-1254"),
            Map.entry(177, "windows-1255"),
            Map.entry(178, "windows-1256"),
            Map.entry(186, "windows-1257"),
            Map.entry(204, "windows-1251"),
            Map.entry(238, "windows-1250"));

    /** What lasts to the end of a group. Each Unicode character is followed by {@code standIns} for old readers. */
    private record Group(boolean aside, boolean deleted, int font, int standIns) {}

    private final StringBuilder text = new StringBuilder();
    private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    private final Deque<Group> outer = new ArrayDeque<>();
    private final Map<Integer, Charset> fonts = new HashMap<>();
    private Charset codePage = Encodings.WINDOWS;
    private Group group = new Group(false, false, 0, 1);
    private int toSkip;

    private RichText() {}

    static String of(String rtf) {
        RichText reader = new RichText();
        Matcher control = CONTROL.matcher(rtf);
        for (int at = 0; at < rtf.length(); ) {
            if (rtf.charAt(at) == '\\' && control.region(at, rtf.length()).lookingAt()) {
                at = control.end() + reader.control(control);
            } else {
                reader.plain(rtf.charAt(at++));
            }
        }
        reader.decodeBytes();
        return reader.text.toString();
    }

    private void plain(char c) {
        if (c == '{' || c == '}') {
            decodeBytes();
            toSkip = 0;
            if (c == '{') {
                outer.push(group);
            } else if (!outer.isEmpty()) {
                group = outer.pop();
            }
        } else if (c >= 0x80) {
            decodeBytes();
            write(String.valueOf(c));
        } else if (c != '\n' && c != '\r' && c != '\0') {
            addByte(c);
        }
    }

    /** Gives the number of characters of binary data that follow. */
    private int control(Matcher control) {
        if (control.group(3) != null) {
            addByte(Integer.parseInt(control.group(3), 16));
            return 0;
        }
        decodeBytes();
        String word = control.group(1) == null ? control.group(4) : control.group(1);
        int number = control.group(2) == null ? 1 : Integer.parseInt(control.group(2));
        switch (word) {
            case "u" -> {
                write(number == 0x2028 || number == 0x2029 ? "\n" : String.valueOf((char) number));
                toSkip = group.standIns;
            }
            case "uc" -> group = new Group(group.aside, group.deleted, group.font, number);
            case "f" -> group = new Group(group.aside, group.deleted, number, group.standIns);
            case "deleted" -> group = new Group(group.aside, number != 0, group.font, group.standIns);
            case "plain" -> group = new Group(group.aside, false, 0, group.standIns);
            case "ansicpg" -> codePage = charset("windows-" + number);
            case "fcharset" -> fonts.put(group.font, charset(CODE_PAGES.getOrDefault(number, codePage.name())));
            default -> {
                if (ASIDES.contains(word)) {
                    group = new Group(true, group.deleted, group.font, group.standIns);
                }
                write(LINE_ENDS.contains(word) ? "\n" : CHARACTERS.getOrDefault(word, ""));
            }
        }
        return word.equals("bin") ? Math.max(number, 0) : 0;
    }

    private Charset charset(String name) {
        return Charset.isSupported(name) ? Charset.forName(name) : codePage;
    }

    private void addByte(int value) {
        if (toSkip > 0) {
            toSkip--;
        } else {
            bytes.write(value);
        }
    }

    /** Bytes are gathered first, since a character of some code pages takes two. */
    private void decodeBytes() {
        write(bytes.toString(fonts.getOrDefault(group.font, codePage)));
        bytes.reset();
    }

    private void write(String characters) {
        if (!group.aside && !group.deleted) {
            text.append(characters);
        }
    }
}
