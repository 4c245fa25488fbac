package sepl.workspace;

import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import sepl.block.Logic;
import sepl.block.Options;
import sepl.block.Request;
import sepl.budget.Budget;
import sepl.document.Finding;
import sepl.sl.syntax.Spellings;
import sepl.text.Cursor;
import sepl.text.Lexer;
import sepl.text.Refusal;
import sepl.text.Source;
import sepl.text.Span;
import sepl.text.Spelling;
import sepl.text.TokenKind;
import sepl.text.Tokens;

/** Hands the text of a block, a {@code %%} cell or a file to its logic. */
final class Blocks {
    private static final Pattern CELL_HEADING = Pattern.compile("\\s*%%(\\p{L}*)");

    private Blocks() {}

    /** The logic whose block a brace would open after these tokens, if only statement words stand before its name. */
    static @Nullable Logic openedAfter(Tokens tokens) {
        int last = tokens.size() - 1;
        int name = tokens.is(last, ")") ? tokens.partner(last) - 1 : last;
        Logic logic = tokens.kind(name) == TokenKind.NAME ? Logics.named(tokens.text(name)) : null;
        for (int at = 0; logic != null && at < name; at++) {
            if (tokens.kind(at) != TokenKind.NAME && !tokens.is(at, ":") && !tokens.is(at, "-")) {
                return null;
            }
        }
        return logic;
    }

    /** The offset after the brace that closes the one at {@code opener}, or -1. */
    static int end(Logic logic, Source source, int opener, Budget budget) {
        Lexer lexer = new Lexer(logic.lexicon(), source, opener);
        int depth = 0;
        while (lexer.advance() != TokenKind.END) {
            budget.poll();
            char first = source.text().charAt(lexer.start());
            depth += first == '{' ? 1 : first == '}' ? -1 : 0;
            if (depth == 0) {
                return lexer.start() + 1;
            }
        }
        return -1;
    }

    /** Whether the rest of the statement is a block, with at most a word for the mode before it. */
    static boolean isAt(Cursor in) {
        TokenKind last = in.kind(in.remaining() - 1);
        Statements.Word word = Statements.at(in.tokens(), in.position());
        return (last == TokenKind.BLOCK || last == TokenKind.OPEN_BLOCK)
                && word != Statements.Word.EXPECT
                && word != Statements.Word.LATEX
                && word != Statements.Word.DOT
                && word != Statements.Word.DRAW;
    }

    static Finding block(Turn turn) {
        Cursor in = turn.in;
        Request.Mode mode = mode(in);
        Logic logic = Logics.named(in.text());
        if (logic == null) {
            throw in.refuse(
                    "`" + in.text() + "` cannot stand before a block",
                    "write `why`, `run`, `trace`, `steps` or `verify`");
        }
        in.skip();
        Options options = options(in);
        Span body = in.span();
        if (in.kind() == TokenKind.OPEN_BLOCK) {
            throw new Refusal(
                    "this `{` is never closed",
                    body.source().span(body.start(), body.start() + 1),
                    "end the block with `}`");
        }
        in.skip();
        turn.end();
        return answer(turn, logic, mode, body.source().span(body.start() + 1, body.end() - 1), options);
    }

    private static Request.Mode mode(Cursor in) {
        for (Request.Mode mode : Request.Mode.values()) {
            if (mode != Request.Mode.CHECK && in.acceptWord(mode.name().toLowerCase(Locale.ROOT))) {
                return mode;
            }
        }
        return Request.Mode.CHECK;
    }

    private static Options options(Cursor in) {
        int opener = in.position();
        if (!in.accept("(")) {
            return Options.NONE;
        }
        int closer = in.tokens().partner(opener);
        Options options = in.upTo(closer < 0 ? in.tokens().size() : closer, () -> Options.read(in));
        in.close(")", opener);
        return options;
    }

    static boolean isCell(Source source) {
        return CELL_HEADING.matcher(source.text()).lookingAt();
    }

    /** A cell whose first line is as in {@code %%ownership} or {@code %%why ownership(k = 2)}. */
    static Finding cell(Turn turn, Source source) {
        int start = source.text().indexOf("%%") + 2;
        int end = source.endOfLine(start);
        Cursor in = new Cursor(Tokens.of(source.span(start, end), Spellings.LEXICON, turn.budget), turn.budget);
        Request.Mode mode = mode(in);
        Logic logic = Logics.named(in.text());
        if (logic == null) {
            String close = Spelling.didYouMean(in.text(), Logics.names());
            throw new Refusal(
                    "`%%` needs the name of a logic",
                    source.span(start - 2, end),
                    close == null ? "write " + Spelling.list(Logics.names(), "or") : close);
        }
        in.skip();
        Options options = in.at("(") ? options(in) : Options.read(in);
        if (!in.atEnd()) {
            throw in.expected("the end of the line", "the program starts on the next line");
        }
        return answer(turn, logic, mode, source.span(end, source.text().length()), options);
    }

    /** The options are those of {@code --with}, which may start with a word for the mode. */
    static Finding file(Turn turn, Logic logic, Source source, String with) {
        Cursor in = new Cursor(Tokens.of(new Source("--with", with), Spellings.LEXICON), turn.budget);
        Request.Mode mode = mode(in);
        in.accept(",");
        return answer(turn, logic, mode, source.span(0, source.text().length()), Options.read(in));
    }

    private static Finding answer(Turn turn, Logic logic, Request.Mode mode, Span program, Options options) {
        turn.begin(mode == Request.Mode.CHECK ? logic.name() : mode.name().toLowerCase(Locale.ROOT));
        turn.isQuestion = true;
        return logic.answer(new Request(mode, program, options, turn.budget, turn.solver));
    }
}
