package sepl.render;

import java.util.Set;

/** How text behaves in a terminal. */
final class Characters {
    private static final Set<Character.UnicodeScript> WIDE_SCRIPTS = Set.of(
            Character.UnicodeScript.HAN,
            Character.UnicodeScript.HIRAGANA,
            Character.UnicodeScript.KATAKANA,
            Character.UnicodeScript.HANGUL);

    private Characters() {}

    /** The columns that a text takes. */
    static int width(String text) {
        int width = 0;
        for (int at = 0; at < text.length(); ) {
            int c = text.codePointAt(at);
            width += c < 0x300 ? 1 : width(c);
            at += Character.charCount(c);
        }
        return width;
    }

    private static int width(int c) {
        int type = Character.getType(c);
        if (type == Character.NON_SPACING_MARK || type == Character.FORMAT) {
            return 0;
        }
        boolean fullWidth =
                (c >= 0x3000 && c <= 0x30FF) || (c >= 0xFF01 && c <= 0xFF60) || (c >= 0x1F300 && c <= 0x1FAFF);
        return fullWidth || (c >= 0x1100 && Character.isLetter(c) && isWideScript(c)) ? 2 : 1;
    }

    private static boolean isWideScript(int c) {
        return WIDE_SCRIPTS.contains(Character.UnicodeScript.of(c));
    }

    /** Text in which nothing can act as a control: not an escape sequence, nor a change of direction. */
    static String inert(String text) {
        StringBuilder result = null;
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            boolean active = (Character.isISOControl(c) && c != '\n')
                    || (c >= 0x2028 && c <= 0x202E)
                    || (c >= 0x2066 && c <= 0x2069)
                    || c >= 0xFFFE;
            if (active) {
                result = result == null ? new StringBuilder(text) : result;
                result.setCharAt(i, c == '\t' ? ' ' : '?');
            }
        }
        return result == null ? text : result.toString();
    }
}
