package sepl.workspace;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import sepl.document.Block.Picture;
import sepl.document.Finding;
import sepl.text.Cursor;
import sepl.text.Span;
import sepl.text.TokenKind;
import sepl.text.Tokens;

/** Tells which statement a text is, and hands it to the code that carries it out. */
final class Statements {
    /** The statements that start with a word. */
    enum Word {
        MODEL,
        FORMULA,
        PRED,
        COPRED,
        PROGRAM,
        PROC,
        FIELDS,
        USE,
        WHY,
        SHOW,
        RUN,
        TRACE,
        STEPS,
        STEP,
        NEXT,
        BACK,
        SAT,
        MODELS,
        VERIFY,
        SHAPE,
        ANALYZE,
        DRAW,
        DOT,
        LATEX,
        TRANSLATE,
        GIVEN,
        EXERCISE,
        HINT,
        ANSWER,
        EXPECT;

        final String spelling = name().toLowerCase(Locale.ROOT);

        boolean takesFormula() {
            return this == WHY
                    || this == SAT
                    || this == MODELS
                    || this == SHOW
                    || this == SHAPE
                    || this == DRAW
                    || this == DOT
                    || this == TRANSLATE
                    || this == LATEX;
        }
    }

    private static final Set<String> STARTS_AN_OPERAND =
            Set.of("", "(", "!", "true", "false", "nil", "emp", "exists", "forall", "mu", "nu");

    private Statements() {}

    static List<String> words() {
        return Arrays.stream(Word.values()).map(word -> word.spelling).toList();
    }

    /** Whether a token, by its symbol, can start a formula and cannot go on with one. */
    static boolean startsOperand(String symbol) {
        return STARTS_AN_OPERAND.contains(symbol);
    }

    /** From the cursor to the end of its statement. */
    static Span rest(Cursor in) {
        return in.span().through(in.tokens().span(in.tokens().size()));
    }

    /** The statement word at this token, unless what follows shows that it is a variable or a name. */
    static @Nullable Word at(Tokens tokens, int index) {
        for (Word word : Word.values()) {
            if (tokens.isWord(index, word.spelling)) {
                String next = tokens.symbol(index + 1);
                return STARTS_AN_OPERAND.contains(next)
                                || (next.equals("-") && word.takesFormula())
                                || (next.equals("{") && word != Word.MODEL)
                                || (next.equals("[")
                                        && (word == Word.RUN
                                                || (word == Word.VERIFY && !isSubstitution(tokens, index + 1))))
                        ? word
                        : null;
            }
        }
        return null;
    }

    private static boolean isSubstitution(Tokens tokens, int opener) {
        return tokens.is(tokens.partner(opener) - 2, "/");
    }

    /** Carries out the statement that starts where the turn's cursor stands. */
    static Finding run(Turn turn) {
        Cursor in = turn.in;
        if (Splitter.startsColonCommand(in.tokens().source().text(), in.span().start())) {
            return ColonCommands.run(turn, rest(in));
        }
        Word word = at(in.tokens(), in.position());
        if (word != Word.EXPECT
                && in.remaining() > 2
                && in.atWord(in.remaining() - 2, "to")
                && in.kind(in.remaining() - 1) == TokenKind.STRING) {
            return new Drawing(turn).saving(() -> run(turn));
        }
        if (word != Word.ANSWER && BlockSyntax.isAt(in)) {
            return Blocks.block(turn);
        }
        if (Shaping.isMembership(turn)) {
            return new Shaping(turn).membership();
        }
        boolean named =
                (in.kind(1) == TokenKind.END || in.symbol(1).equals("(")) && turn.session.definitions.has(in.text());
        if (word == null || named) {
            return new Questions(turn).ask();
        }
        turn.begin(word.spelling);
        in.skip();
        return switch (word) {
            case MODEL -> new Declarations(turn).model();
            case FORMULA, PRED, COPRED, PROGRAM, PROC -> new Declarations(turn).definition(word);
            case FIELDS -> new Declarations(turn).fields();
            case USE -> new Declarations(turn).use();
            case WHY -> Shaping.isMembership(turn) ? new Shaping(turn).membership() : new Questions(turn).why();
            case SHOW -> new Showing(turn).show();
            case RUN -> new Runs(turn).run();
            case TRACE -> new Runs(turn).trace();
            case STEPS -> new Stepping(turn).all();
            case STEP -> new Stepping(turn).first();
            case NEXT -> Slideshow.move(turn, 1);
            case BACK -> Slideshow.move(turn, -1);
            case SAT, MODELS -> new Judging(turn, false).satisfiable(word == Word.MODELS);
            case VERIFY -> new Verifying(turn, false).verify();
            case SHAPE -> new Shaping(turn).shape(Picture.Purpose.REQUESTED);
            case ANALYZE -> new Analysing(turn).analyze();
            case DRAW -> new Drawing(turn).draw(Picture.Purpose.REQUESTED);
            case DOT -> new Drawing(turn).draw(Picture.Purpose.SOURCE);
            case LATEX -> new Drawing(turn).latex();
            case TRANSLATE -> SupportedFragment.translate(turn);
            case GIVEN -> new Exercises(turn).given();
            case EXERCISE -> new Exercises(turn).exercise();
            case HINT -> new Exercises(turn).hint();
            case ANSWER -> new Exercises(turn).answer();
            case EXPECT -> Expectation.run(turn);
        };
    }
}
