package sepl.workspace.statements;

import java.util.List;
import java.util.Locale;
import sepl.block.Logic;
import sepl.block.Options;
import sepl.block.Request;
import sepl.budget.Budget;
import sepl.sl.syntax.parse.Spellings;
import sepl.text.Cursor;
import sepl.text.Refusal;
import sepl.text.Source;
import sepl.text.Span;
import sepl.text.Spelling;
import sepl.text.TokenKind;
import sepl.text.Tokens;
import sepl.workspace.definitions.Definitions;
import sepl.workspace.script.BlockSyntax;
import sepl.workspace.script.Logics;

/** Reads the words and the options around a block, a {@code %%} cell or a file. Its logic reads the program. */
public final class BlockParser {

    private static final List<String> WORDS = List.of("why", "run", "trace", "steps", "step", "verify");

    private BlockParser() {}

    static Statement block(Cursor in, OperandParser operands, Progress progress) {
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
        operands.end();
        Span program = body.source().span(body.start() + 1, body.end() - 1);
        return begin(new Statement.LogicBlock(logic, mode, program, options, oneByOne), progress);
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
    public static Statement cell(Source source, Budget budget, Progress progress) {
        int start = source.text().indexOf("%%") + 2;
        int end = source.endOfLine(start);
        Cursor in = new Cursor(Tokens.of(source.span(start, end), Spellings.LEXICON, budget), budget);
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
        return begin(
                new Statement.LogicBlock(
                        logic, mode, source.span(end, source.text().length()), options, false),
                progress);
    }

    /** The options are those of {@code --with}, which may start with a word for the mode. */
    public static Statement file(Logic logic, Source source, String with, Budget budget, Progress progress) {
        Cursor in = new Cursor(Tokens.of(new Source("--with", with), Spellings.LEXICON), budget);
        Request.Mode mode = mode(in);
        in.accept(",");
        Span program = source.span(0, source.text().length());
        return begin(new Statement.LogicBlock(logic, mode, program, Options.read(in), false), progress);
    }

    private static Statement begin(Statement.LogicBlock block, Progress progress) {
        if (block.oneByOne()) {
            progress.begin("step");
        } else if (block.mode() == Request.Mode.CHECK) {
            progress.begin(block.logic().name());
        } else {
            progress.begin(block.mode().name().toLowerCase(Locale.ROOT));
        }
        return block;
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
}
