package sepl.text;

import java.text.Normalizer;

/** Finds tokens one at a time. It never fails: what it cannot read is a {@link TokenKind#BAD} token. */
public final class Lexer {
    private static final String PRIMES = "'′’ʹ´″";
    private static final String OPENING_QUOTES = "'‘’";
    private static final String DOUBLE_QUOTES = "\"“”„";

    private final Lexicon lexicon;
    private final String text;
    private TokenKind kind = TokenKind.END;
    private short symbol;
    private int start;
    private int end;

    public Lexer(Lexicon lexicon, Source source, int offset) {
        this.lexicon = lexicon;
        this.text = source.text();
        this.end = offset;
    }

    /** Moves to the next token, past spaces and comments. */
    public TokenKind advance() {
        start = skipBlanks(end);
        kind = scan();
        return kind;
    }

    /** Makes the token that it stands on reach to an offset, as one of another kind. */
    public void stretch(TokenKind as, int to) {
        kind = as;
        end = to;
    }

    public TokenKind kind() {
        return kind;
    }

    public int start() {
        return start;
    }

    public int end() {
        return end;
    }

    short symbol() {
        return symbol;
    }

    private int skipBlanks(int from) {
        int at = from;
        while (at < text.length()) {
            char c = text.charAt(at);
            if (isBlank(c)) {
                at++;
                continue;
            }
            int after = Character.isLetterOrDigit(c) ? at : lexicon.afterComment(text, at);
            if (after <= at) {
                break;
            }
            at = after;
        }
        return at;
    }

    /** Spaces of every width, and the invisible marks that word processors leave behind. */
    public static boolean isBlank(char c) {
        if (c < 0x80) {
            return c == ' ' || (c >= '\t' && c <= '\r') || c == 0x1A;
        }
        return Character.isSpaceChar(c) || c == 0x85 || isInvisible(c);
    }

    /** A character that takes no room, and so does not indent a line. */
    public static boolean isInvisible(char c) {
        return c == '\f' || c == 0xFEFF || c == 0x200B || c == 0x200E || c == 0x200F || c == 0x2060 || c == 0xAD;
    }

    private TokenKind scan() {
        end = start;
        if (start >= text.length()) {
            return TokenKind.END;
        }
        int first = text.codePointAt(start);
        if (isDigit(first)) {
            return number();
        }
        if (!Character.isLetter(first) && lexicon.afterComment(text, start) < 0) {
            end = text.length();
            return TokenKind.BAD;
        }
        Lexicon.Form form = lexicon.symbolAt(text, start);
        if (form != null) {
            end = start + form.written().length();
            symbol = form.symbol();
            return TokenKind.SYMBOL;
        }
        if (startsName(first)) {
            return name();
        }
        end = start + Character.charCount(first);
        if (OPENING_QUOTES.indexOf(first) >= 0 && end < text.length() && startsName(text.codePointAt(end))) {
            end = endOfName(end);
            return TokenKind.ATOM;
        }
        return DOUBLE_QUOTES.indexOf(first) >= 0 ? string() : TokenKind.BAD;
    }

    private TokenKind number() {
        while (end < text.length() && isDigit(text.charAt(end))) {
            end++;
        }
        return TokenKind.NUMBER;
    }

    private TokenKind name() {
        end = endOfName(start);
        Lexicon.Form word = lexicon.reservedWord(text, start, end);
        if (word == null) {
            return TokenKind.NAME;
        }
        symbol = word.symbol();
        return TokenKind.SYMBOL;
    }

    private TokenKind string() {
        while (end < text.length() && text.charAt(end) != '\n') {
            if (DOUBLE_QUOTES.indexOf(text.charAt(end++)) >= 0) {
                return TokenKind.STRING;
            }
        }
        return TokenKind.BAD;
    }

    private int endOfName(int from) {
        int at = from;
        while (at < text.length() && continuesName(text.codePointAt(at))) {
            at += Character.charCount(text.codePointAt(at));
        }
        return at;
    }

    private static boolean isDigit(int c) {
        return c >= '0' && c <= '9';
    }

    private static boolean startsName(int c) {
        return Character.isLetter(c) || c == '_';
    }

    public static boolean continuesName(int c) {
        if (c < 0x80) {
            return Character.isLetterOrDigit(c) || c == '_' || c == '\'';
        }
        int type = Character.getType(c);
        return Character.isLetterOrDigit(c)
                || type == Character.NON_SPACING_MARK
                || type == Character.COMBINING_SPACING_MARK
                || (c >= '₀' && c <= '₉')
                || c == 0x200C
                || c == 0x200D
                || PRIMES.indexOf(c) >= 0;
    }

    static boolean opensString(char c) {
        return DOUBLE_QUOTES.indexOf(c) >= 0;
    }

    /** One spelling for names that look alike: composed accents, and plain primes. */
    static String canonical(String name) {
        for (int i = 0; i < name.length(); i++) {
            if (name.charAt(i) >= 0x80) {
                return Normalizer.normalize(name, Normalizer.Form.NFC)
                        .replace("″", "''")
                        .replaceAll("[" + PRIMES + "]", "'");
            }
        }
        return name;
    }
}
