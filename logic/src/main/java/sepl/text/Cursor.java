package sepl.text;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;

/** A parser's place among its tokens, with the errors that every parser needs. */
public final class Cursor {
    private static final int LONGEST_QUOTED = 40;
    private static final int DIGITS_OF_A_LONG = 18;

    private final Tokens tokens;
    private final Budget budget;
    private int position;
    private int limit;
    private int nesting;

    public Cursor(Tokens tokens, Budget budget) {
        this.tokens = tokens;
        this.budget = budget;
        this.limit = tokens.size();
    }

    public Tokens tokens() {
        return tokens;
    }

    public Budget budget() {
        return budget;
    }

    public int position() {
        return position;
    }

    public void moveTo(int index) {
        position = index;
    }

    public TokenKind kind() {
        return kind(0);
    }

    public TokenKind kind(int ahead) {
        return position + ahead < limit ? tokens.kind(position + ahead) : TokenKind.END;
    }

    public String symbol() {
        return symbol(0);
    }

    public String symbol(int ahead) {
        return position + ahead < limit ? tokens.symbol(position + ahead) : "";
    }

    public String text() {
        return tokens.text(position);
    }

    /** The number of tokens that are left. */
    public int remaining() {
        return limit - position;
    }

    public boolean atEnd() {
        return position >= limit;
    }

    public boolean at(String symbol) {
        return symbol().equals(symbol);
    }

    public boolean atWord(String word) {
        return atWord(0, word);
    }

    public boolean atWord(int ahead, String word) {
        return position + ahead < limit && tokens.isWord(position + ahead, word);
    }

    public Span span() {
        return tokens.span(position);
    }

    /** From the token at {@code start} through the last one taken. */
    public Span spanFrom(int start) {
        return tokens.span(start).through(tokens.span(Math.max(start, position - 1)));
    }

    /** From here to the end of the tokens. */
    public Span rest() {
        return span().through(tokens.span(tokens.size()));
    }

    public void skip() {
        budget.poll();
        position++;
    }

    public String take() {
        String text = text();
        skip();
        return text;
    }

    public boolean accept(String symbol) {
        boolean found = at(symbol);
        if (found) {
            skip();
        }
        return found;
    }

    public boolean acceptWord(String word) {
        boolean found = atWord(word);
        if (found) {
            skip();
        }
        return found;
    }

    public void expect(String symbol, @Nullable String mend) {
        if (!accept(symbol)) {
            throw expected("`" + symbol + "`", mend);
        }
    }

    /** Takes the bracket that closes the one at {@code opener}. */
    public void close(String symbol, int opener) {
        if (!accept(symbol)) {
            Span open = tokens.span(opener);
            if (atEnd() && limit == tokens.size()) {
                throw new Refusal("this `" + open.text() + "` is never closed", open, "add the `" + symbol + "`");
            }
            throw expected(
                    "`" + symbol + "`",
                    "the `" + open.text() + "` at line " + open.line() + ", column " + open.column() + " is open");
        }
    }

    /** Parses between parentheses. The mend is for when the first is missing. */
    public <T> T parenthesised(@Nullable String mend, Supplier<T> rule) {
        int opener = position;
        expect("(", mend);
        T inside = rule.get();
        close(")", opener);
        return inside;
    }

    /** One or more items, with commas between them. */
    public <T> List<T> commas(Supplier<T> item) {
        List<T> items = new ArrayList<>();
        do {
            items.add(item.get());
        } while (accept(","));
        return items;
    }

    public String name(String what) {
        if (kind() != TokenKind.NAME) {
            boolean reserved = kind() == TokenKind.SYMBOL && Character.isLetter(symbol().charAt(0));
            throw expected(what, reserved ? "`" + symbol() + "` is a reserved word; choose another name" : null);
        }
        return take();
    }

    public BigInteger number() {
        Span place = span();
        String digits = take();
        if (digits.length() > Limits.DIGITS) {
            throw Limits.tooManyDigits(place);
        }
        return decimal(digits);
    }

    /** By halves, since the library's own conversion is quadratic. */
    private BigInteger decimal(String digits) {
        if (digits.length() <= DIGITS_OF_A_LONG) {
            return BigInteger.valueOf(Long.parseLong(digits));
        }
        budget.poll();
        int low = digits.length() / 2;
        int split = digits.length() - low;
        return decimal(digits.substring(0, split))
                .multiply(BigInteger.TEN.pow(low))
                .add(decimal(digits.substring(split)));
    }

    /** Parses one level deeper. */
    public <T> T nested(Supplier<T> rule) {
        if (++nesting > Limits.NESTING) {
            throw new Refusal("this is nested past the limit of 10,000 levels", span(), "name some of its parts");
        }
        try {
            return rule.get();
        } finally {
            nesting--;
        }
    }

    /** Parses as if the tokens ended before the one at {@code end}. */
    public <T> T upTo(int end, Supplier<T> rule) {
        int outer = limit;
        limit = Math.min(end, limit);
        try {
            return rule.get();
        } finally {
            limit = outer;
        }
    }

    public Refusal refuse(String message, @Nullable String mend) {
        return new Refusal(message, span(), mend);
    }

    /** The error for a token that does not fit here. */
    public Refusal expected(String what, @Nullable String mend) {
        return switch (tokens.kind(position)) {
            case END -> refuse("expected " + what + ", but the statement ends here", mend);
            case BAD -> unreadable();
            default -> refuse("expected " + what + ", but found `" + quoted() + "`", mend);
        };
    }

    private String quoted() {
        String written = span().text();
        return written.length() > LONGEST_QUOTED ? written.substring(0, LONGEST_QUOTED) + "..." : written;
    }

    private Refusal unreadable() {
        String written = text();
        if (Lexer.opensString(written.charAt(0))) {
            return refuse("this string is never closed", "end it with `\"` on the same line");
        }
        Lexicon.Comment comment = tokens.lexicon().commentAt(written, 0);
        if (comment != null) {
            Span opener = tokens.source()
                    .span(span().start(), span().start() + comment.open().length());
            return new Refusal("this comment is never closed", opener, "end it with `" + comment.close() + "`");
        }
        Matcher latex = Pattern.compile("\\\\[A-Za-z]+").matcher(tokens.source().text());
        if (latex.region(span().start(), tokens.source().text().length()).lookingAt()) {
            return new Refusal(
                    "the LaTeX command `" + latex.group() + "` means nothing here",
                    tokens.source().span(latex.start(), latex.end()),
                    "`:help symbols` lists the symbols");
        }
        int character = written.codePointAt(0);
        String code = String.format(Locale.ROOT, "U+%04X", character);
        String shown = character > ' ' && character < 0x7F ? "`" + written + "`" : "`" + written + "` (" + code + ")";
        String mend = switch (written) {
            case "&" -> didYouMean("&&");
            case "|" -> didYouMean("||", "|=", "|->");
            case "'" -> "an atom is a quote and a name, such as `'red`";
            case "?", "\uFFFD" -> "if a symbol stood here, it was lost in saving; save the file as UTF-8";
            default -> null;
        };
        return refuse(
                "the character " + (Character.isISOControl(character) ? code : shown) + " means nothing here", mend);
    }

    /** Offers those of the symbols that this language has. */
    private @Nullable String didYouMean(String... symbols) {
        List<String> offered = Stream.of(symbols)
                .filter(tokens.lexicon()::has)
                .map(symbol -> "`" + symbol + "`")
                .toList();
        return offered.isEmpty() ? null : "did you mean " + Spelling.list(offered, "or") + "?";
    }
}
