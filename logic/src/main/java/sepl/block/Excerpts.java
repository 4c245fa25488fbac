package sepl.block;

import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sepl.document.Glyph;
import sepl.document.Glyph.Layout;
import sepl.document.Glyph.Role;
import sepl.document.Notation;
import sepl.document.Symbol;
import sepl.text.Lexer;
import sepl.text.Lexicon;
import sepl.text.Source;
import sepl.text.Span;
import sepl.text.TokenKind;

/** Pieces of a program as its author wrote them, made short enough to show. */
public final class Excerpts {
    private static final int WIDTH = 40;
    private static final int LINES_AROUND = 7;
    private static final int LONGEST_LINE = 100;
    private static final Set<String> CONSTANTS = Set.of("true", "false");

    /** Symbols that are the same when typed and when typeset, and the arrows. */
    private static final Map<String, Symbol> SYMBOLS = Stream.of(
                    Symbol.GETS,
                    Symbol.TO,
                    Symbol.BECOMES,
                    Symbol.EQUAL,
                    Symbol.LESS,
                    Symbol.GREATER,
                    Symbol.PLUS,
                    Symbol.MINUS,
                    Symbol.COMMA,
                    Symbol.DOT,
                    Symbol.SEMICOLON,
                    Symbol.OPEN_PAREN,
                    Symbol.CLOSE_PAREN,
                    Symbol.OPEN_BRACE,
                    Symbol.CLOSE_BRACE)
            .collect(Collectors.toUnmodifiableMap(Symbol::ascii, symbol -> symbol));

    private final Lexicon lexicon;

    public Excerpts(Lexicon lexicon) {
        this.lexicon = lexicon;
    }

    /** On one line, without comments, and cut short if it is long. */
    public Notation code(Span span) {
        Notation.Builder code = new Notation.Builder();
        Lexer lexer = new Lexer(lexicon, span.source(), span.start());
        int used = 0;
        for (int end = span.start(); lexer.advance() != TokenKind.END && lexer.start() < span.end(); ) {
            boolean gap = used > 0 && lexer.start() > end;
            end = lexer.end();
            if (gap) {
                code.space();
            }
            used += end - lexer.start() + (gap ? 1 : 0);
            if (used > WIDTH && used + span.end() - end > WIDTH + 8) {
                return code.add(Symbol.ELLIPSIS).build();
            }
            code.add(glyph(lexer.kind(), span.source().text().substring(lexer.start(), end)));
        }
        return code.build();
    }

    private static Glyph glyph(TokenKind kind, String text) {
        Symbol symbol = SYMBOLS.get(text);
        if (symbol != null) {
            return symbol;
        }
        Role role = kind == TokenKind.NAME
                ? Role.VARIABLE
                : kind == TokenKind.NUMBER || CONSTANTS.contains(text)
                        ? Role.CONSTANT
                        : Character.isLetter(text.charAt(0)) ? Role.KEYWORD : Role.NAME;
        return new Glyph.Word(role, text);
    }

    /** The same in ASCII. */
    public String text(Span span) {
        return code(span).toString();
    }

    /** The same between backquotes, for a message. */
    public String quoted(Span span) {
        return "`" + text(span) + "`";
    }

    /** As in {@code 3:14}. */
    public static String place(Span span) {
        return span.line() + ":" + span.column();
    }

    /** The lines of a program around a place, with its line marked. Null if the program has only one. */
    static @Nullable Notation listing(Span program, Span place) {
        Source source = program.source();
        int from = source.startOfLine(place.start());
        int to = source.endOfLine(place.start());
        for (int i = 0; i < LINES_AROUND; i++) {
            from = from > program.start() ? source.startOfLine(from - 1) : from;
            to = to < program.end() ? source.endOfLine(to + 1) : to;
        }
        Notation.Builder listing = new Notation.Builder();
        int lines = 0;
        for (int at = Math.max(from, program.start()); at < Math.min(to, program.end()); ) {
            int end = Math.min(source.endOfLine(at), program.end());
            String line = source.text().substring(at, Math.min(end, at + LONGEST_LINE));
            if (!line.isBlank()) {
                listing.add(lines++ > 0 ? Notation.of(Layout.LINE) : Notation.of());
                listing.add(at <= place.start() && place.start() < end ? Notation.of(Layout.MARK) : Notation.of());
                listing.word(Role.NAME, line)
                        .add(end > at + LONGEST_LINE ? Notation.of(Symbol.ELLIPSIS) : Notation.of());
            }
            at = end + 1;
        }
        return lines > 1 ? listing.build() : null;
    }
}
