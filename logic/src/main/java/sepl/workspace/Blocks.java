package sepl.workspace;

import java.util.List;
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

    private static final List<String> WORDS = List.of("why", "run", "trace", "steps", "step", "verify");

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

    /** Refuses a statement that was meant to be a block or a cell, before another parser misreads it. */
    static void refuseNearMiss(Tokens tokens, Definitions definitions) {
        if (tokens.is(0, "%") && tokens.is(1, "%")) {
            throw new Refusal(
                    "`%%` stands only on the first line of a cell",
                    tokens.span(0).through(tokens.span(2)), "here, write a block, as in `regions { ... }`");
        }
        int name = 0;
        while (tokens.kind(name + 1) == TokenKind.NAME || tokens.is(name + 1, ":")) {
            name++;
        }
        int brace = tokens.is(name + 1, "(") ? tokens.partner(name + 1) + 1 : name + 1;
        if (brace > name
                && tokens.is(brace, "{")
                && tokens.kind(name) == TokenKind.NAME
                && !definitions.has(tokens.text(name))) {
            String close = Spelling.didYouMean(tokens.text(name), Logics.names());
            if (close != null) {
                throw new Refusal("there is no logic `" + tokens.text(name) + "`", tokens.span(name), close);
            }
        }
    }

    /** Whether a line starts with a logic's name, and goes on as a block does. */
    static boolean startsLine(Tokens line) {
        int brace = line.is(1, "(") ? line.partner(1) + 1 : 1;
        return line.kind(0) == TokenKind.NAME && Logics.named(line.text(0)) != null && line.is(brace, "{");
    }

    private static boolean isBlock(TokenKind kind) {
        return kind == TokenKind.BLOCK || kind == TokenKind.OPEN_BLOCK;
    }

    /** Whether the rest of the statement has a block, and no word before it that another statement takes. */
    static boolean isAt(Cursor in) {
        int ahead = 0;
        while (ahead < in.remaining() && !isBlock(in.kind(ahead))) {
            ahead++;
        }
        Statements.Word word = Statements.at(in.tokens(), in.position());
        return ahead < in.remaining()
                && word != Statements.Word.EXPECT
                && word != Statements.Word.LATEX
                && word != Statements.Word.DOT
                && word != Statements.Word.DRAW;
    }

    static Finding block(Turn turn) {
        Cursor in = turn.in;
        boolean oneByOne = in.acceptWord("step");
        Request.Mode mode = oneByOne ? Request.Mode.STEPS : mode(in);
        Logic logic = Logics.named(in.text());
        if (logic == null) {
            String close = Spelling.didYouMean(in.text(), WORDS);
            throw in.refuse(
                    "`" + in.text() + "` cannot stand here before a block",
                    close == null ? "write one of " + Spelling.list(WORDS, "or") : close);
        }
        in.skip();
        Options options = options(in);
        Span body = in.span();
        if (!isBlock(in.kind())) {
            throw in.expected("`{`", null);
        }
        if (in.kind() == TokenKind.OPEN_BLOCK) {
            throw new Refusal(
                    "this `{` is never closed",
                    body.source().span(body.start(), body.start() + 1),
                    "end the block with `}`");
        }
        in.skip();
        turn.end();
        if (oneByOne) {
            turn.begin("step");
        }
        Finding finding = answer(turn, logic, mode, body.source().span(body.start() + 1, body.end() - 1), options);
        return oneByOne ? Slideshow.start(finding, turn.session) : finding;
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
        turn.doing = mode == Request.Mode.RUN || mode == Request.Mode.TRACE ? " with the program still running" : "";
        return logic.answer(new Request(mode, program, options, turn.budget, turn.solver));
    }
}
