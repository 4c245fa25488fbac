package sepl.text;

import java.util.Arrays;
import sepl.budget.Budget;

/**
 * The tokens of one statement. They lie in parallel arrays, since a model can have millions. Reading past the last
 * gives {@link TokenKind#END}.
 */
public final class Tokens {
    private static final TokenKind[] KINDS = TokenKind.values();
    private static final int NONE = -1;

    private final Source source;
    private final Lexicon lexicon;
    private byte[] kinds = new byte[32];
    private short[] symbols = new short[32];
    private int[] starts = new int[32];
    private int[] ends = new int[32];

    /** For a bracket that is closed, its partner. For one still open, the open bracket around it, as -2 - index. */
    private int[] partners = new int[32];

    private int innermostOpen = NONE;
    private int size;
    private int origin;

    public Tokens(Source source, Lexicon lexicon) {
        this.source = source;
        this.lexicon = lexicon;
    }

    /** All the tokens of a source. */
    public static Tokens of(Source source, Lexicon lexicon) {
        Tokens tokens = new Tokens(source, lexicon);
        Lexer lexer = new Lexer(lexicon, source, 0);
        while (lexer.advance() != TokenKind.END) {
            tokens.add(lexer);
        }
        return tokens;
    }

    /** The tokens of a part of a source. */
    public static Tokens of(Span part, Lexicon lexicon, Budget budget) {
        Tokens tokens = new Tokens(part.source(), lexicon);
        tokens.origin = part.start();
        Lexer lexer = new Lexer(lexicon, part.source(), part.start());
        while (lexer.advance() != TokenKind.END && lexer.start() < part.end()) {
            budget.poll();
            tokens.add(lexer);
        }
        return tokens;
    }

    /** Appends the token that the lexer stands on. */
    public void add(Lexer lexer) {
        if (size == kinds.length) {
            int capacity = size + size / 2;
            kinds = Arrays.copyOf(kinds, capacity);
            symbols = Arrays.copyOf(symbols, capacity);
            starts = Arrays.copyOf(starts, capacity);
            ends = Arrays.copyOf(ends, capacity);
            partners = Arrays.copyOf(partners, capacity);
        }
        int at = size++;
        kinds[at] = (byte) Arrays.binarySearch(KINDS, lexer.kind());
        symbols[at] = lexer.symbol();
        starts[at] = lexer.start();
        ends[at] = lexer.end();
        partners[at] = NONE;
        switch (symbol(at)) {
            case "(", "[", "{" -> {
                partners[at] = -2 - innermostOpen;
                innermostOpen = at;
            }
            case ")", "]", "}" -> close(at);
            default -> {}
        }
    }

    private void close(int at) {
        if (innermostOpen != NONE) {
            int opener = innermostOpen;
            innermostOpen = -2 - partners[opener];
            partners[opener] = at;
            partners[at] = opener;
        }
    }

    public Source source() {
        return source;
    }

    Lexicon lexicon() {
        return lexicon;
    }

    public int size() {
        return size;
    }

    public boolean hasOpenBracket() {
        return innermostOpen != NONE;
    }

    /** The index of the bracket that matches this one, or -1. */
    public int partner(int at) {
        return at < size ? Math.max(NONE, partners[at]) : NONE;
    }

    public TokenKind kind(int at) {
        return at >= 0 && at < size ? KINDS[kinds[at]] : TokenKind.END;
    }

    /** The canonical spelling of a symbol, and the empty string for any other token. */
    public String symbol(int at) {
        return kind(at) == TokenKind.SYMBOL ? lexicon.symbol(symbols[at]) : "";
    }

    public boolean is(int at, String symbol) {
        return symbol(at).equals(symbol);
    }

    /** Whether the token is this unreserved keyword, in any letter case. */
    public boolean isWord(int at, String word) {
        return kind(at) == TokenKind.NAME && Lexicon.isWord(source.text(), starts[at], ends[at], word);
    }

    /** What the token stands for: a symbol's canonical spelling, an atom or a string without its quotes. */
    public String text(int at) {
        return switch (kind(at)) {
            case END -> "";
            case SYMBOL -> symbol(at);
            case NAME -> Lexer.canonical(source.text().substring(starts[at], ends[at]));
            case ATOM -> Lexer.canonical(source.text().substring(starts[at] + 1, ends[at]));
            case STRING -> source.text().substring(starts[at] + 1, ends[at] - 1);
            case NUMBER, BLOCK, OPEN_BLOCK, BAD -> source.text().substring(starts[at], ends[at]);
        };
    }

    /** Where the token stands. The end stands just after the last token. */
    public Span span(int at) {
        if (at < size) {
            return source.span(starts[at], ends[at]);
        }
        int end = size == 0 ? origin : ends[size - 1];
        return source.span(end, end);
    }
}
