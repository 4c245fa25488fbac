package sepl.workspace;

import java.util.List;
import java.util.Locale;
import sepl.block.Logic;
import sepl.block.Options;
import sepl.block.Request;
import sepl.document.Finding;
import sepl.sl.syntax.parse.Spellings;
import sepl.text.Cursor;
import sepl.text.Refusal;
import sepl.text.Source;
import sepl.text.Span;
import sepl.text.Spelling;
import sepl.text.TokenKind;
import sepl.text.Tokens;

/** Hands the text of a block, a {@code %%} cell or a file to its logic. */
final class Blocks {

    private static final List<String> WORDS = List.of("why", "run", "trace", "steps", "step", "verify");

    private Blocks() {}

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
        if (!BlockSyntax.isBlock(in.kind())) {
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
        return oneByOne ? Slideshow.start(turn, finding) : finding;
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
