package sepl.workspace.statements;

import java.math.BigInteger;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import sepl.budget.Budget;
import sepl.document.Block.Picture;
import sepl.document.Verdict;
import sepl.render.PictureFormat;
import sepl.text.Cursor;
import sepl.text.Limits;
import sepl.text.Refusal;
import sepl.text.Span;
import sepl.text.Spelling;
import sepl.text.TokenKind;
import sepl.text.Tokens;
import sepl.workspace.definitions.DefinitionParser;
import sepl.workspace.definitions.Definitions;
import sepl.workspace.exercises.Exercise;
import sepl.workspace.exercises.ExerciseParser;
import sepl.workspace.script.BlockSyntax;
import sepl.workspace.script.Splitter;
import sepl.workspace.script.StatementText;
import sepl.workspace.script.StatementWord;

/** Tells which statement a text is, and reads it into a {@link Statement}. It runs nothing and changes no definition. */
public final class StatementParser {
    private final Cursor in;
    private final StatementScope scope;
    private final Definitions definitions;
    private final Progress progress;
    private final OperandParser operands;
    private final QuestionParser questions;

    /** The kind and the warnings go to {@code progress} at once, since a statement that is refused has them too. */
    public StatementParser(Cursor in, StatementScope scope, Progress progress) {
        this.in = in;
        this.scope = scope;
        this.definitions = scope.definitions();
        this.progress = progress;
        this.operands = new OperandParser(in, definitions, definitions, progress);
        this.questions = new QuestionParser(in, operands, definitions, progress);
    }

    /** Reads a statement as the splitter has cut it from what a user wrote. */
    public static Statement parse(StatementText text, StatementScope scope, Budget budget, Progress progress) {
        Tokens tokens = text.tokens();
        if (tokens == null) {
            return new ColonParser(text.span(), scope).command(progress);
        }
        BlockParser.refuseNearMiss(tokens, scope.definitions());
        Cursor in = new Cursor(tokens, budget);
        LookAlikes.warnOfStyledLetters(in, progress);
        return new StatementParser(in, scope, progress).statement();
    }

    /** Reads from the cursor to the end. */
    public Statement statement() {
        if (Splitter.startsColonCommand(in.tokens().source().text(), in.span().start())) {
            return new ColonParser(in.rest(), scope).command(progress);
        }
        StatementWord word = StatementWord.at(in.tokens(), in.position());
        if (word != StatementWord.EXPECT && endsInFile()) {
            return savePicture();
        }
        if (word != StatementWord.ANSWER && BlockSyntax.isAt(in)) {
            return BlockParser.block(in, operands, progress);
        }
        if (questions.atMembership()) {
            return questions.membership();
        }
        boolean named = (in.kind(1) == TokenKind.END || in.symbol(1).equals("(")) && definitions.has(in.text());
        if (word == null || named) {
            return questions.bare();
        }
        progress.begin(word.spelling);
        in.skip();
        return after(word);
    }

    private Statement after(StatementWord word) {
        return switch (word) {
            case MODEL -> defineModel();
            case FORMULA, PRED, COPRED, PROGRAM, PROC ->
                operands.last(new Statement.Define(word, DefinitionParser.read(word, in, definitions)));
            case FIELDS -> fields();
            case USE -> use();
            case WHY -> questions.why();
            case SHOW -> questions.show();
            case RUN, TRACE -> questions.run(word == StatementWord.TRACE);
            case STEPS, STEP -> questions.steps(word == StatementWord.STEP);
            case NEXT -> operands.last(new Statement.Move(1));
            case BACK -> operands.last(new Statement.Move(-1));
            case SAT, MODELS -> new Statement.Satisfy(operands.lastFormula(), word == StatementWord.MODELS, false);
            case VERIFY -> questions.verify(false);
            case SHAPE -> new Statement.ShapeOf(operands.lastFormula(), Picture.Purpose.REQUESTED);
            case ANALYZE -> questions.analyze();
            case DRAW -> draw(Picture.Purpose.REQUESTED);
            case DOT -> draw(Picture.Purpose.SOURCE);
            case LATEX -> latex();
            case TRANSLATE -> questions.translate();
            case GIVEN -> given();
            case EXERCISE -> exercise();
            case HINT -> hint();
            case ANSWER -> new Statement.AnswerExercise(ReplyParser.read(in, scope, progress));
            case EXPECT -> expect();
        };
    }

    private Statement defineModel() {
        String name = in.name("a name for the model");
        in.expect("=", "write `model " + name + " = stack {x: l1} heap {l1: (3, nil)}`");
        return operands.last(new Statement.DefineModel(name, operands.model()));
    }

    private Statement fields() {
        List<String> names = new ArrayList<>();
        do {
            Span place = in.span();
            boolean ownNumber = in.kind() == TokenKind.NUMBER && in.text().equals(Integer.toString(names.size() + 1));
            String name = ownNumber ? in.take() : in.name("a name for the field");
            if (names.contains(name)) {
                throw new Refusal("there are two fields called `" + name + "`", place, "give each its own name");
            }
            if (names.size() == Limits.FIELDS) {
                throw new Refusal("this is past the limit of 1,000 fields", place, null);
            }
            names.add(name);
        } while (in.accept(","));
        return operands.last(new Statement.SetFields(names));
    }

    private Statement use() {
        Span place = in.span();
        String name = in.text();
        operands.last(operands.model());
        if (!definitions.isModel(name)) {
            throw new Refusal("`use` takes the name of a model that you have defined", place, "write `model m = ...`");
        }
        return new Statement.UseModel(name);
    }

    private Statement draw(Picture.Purpose purpose) {
        if (BlockSyntax.isAt(in)) {
            return new Statement.DrawBlock(BlockParser.block(in, operands, progress), purpose);
        }
        return questions.draw(purpose);
    }

    private Statement latex() {
        boolean whole = StatementWord.at(in.tokens(), in.position()) != null
                || BlockSyntax.isAt(in)
                || questions.atMembership()
                || questions.hasTurnstile();
        return new Statement.Latex(whole ? in.nested(this::statement) : questions.show(), whole);
    }

    private boolean endsInFile() {
        return in.remaining() > 2
                && in.atWord(in.remaining() - 2, "to")
                && in.kind(in.remaining() - 1) == TokenKind.STRING;
    }

    private Statement savePicture() {
        int name = in.position() + in.remaining() - 1;
        Span place = in.tokens().span(name);
        Path file = scope.resolve(in.tokens().text(name));
        PictureFormat format = format(in.tokens().text(name).toLowerCase(Locale.ROOT), place);
        return new Statement.SavePicture(in.upTo(name - 1, this::statement), file, format, place);
    }

    private static PictureFormat format(String name, Span place) {
        return switch (name.substring(Math.max(0, name.lastIndexOf('.')))) {
            case ".svg" -> PictureFormat.SVG;
            case ".dot" -> PictureFormat.DOT;
            case ".txt" -> PictureFormat.TEXT;
            default ->
                throw new Refusal(
                        "a picture is saved as `.svg`, `.dot` or `.txt`", place, "end the name with one of these");
        };
    }

    private Statement given() {
        StatementWord word = StatementWord.at(in.tokens(), in.position());
        if (word == null || word.role != StatementWord.Role.DEFINITION) {
            throw in.expected("a definition", "write `given pred p(x) = ...`");
        }
        Span text = in.rest();
        return new Statement.Give(statement(), text);
    }

    private Statement exercise() {
        if (in.remaining() == 1) {
            return new Statement.ShowExercise(scope.sheet().find(in));
        }
        Span place = in.span();
        return new Statement.DefineExercise(new ExerciseParser().read(in, definitions, scope.settings()), place);
    }

    private Statement hint() {
        Exercise exercise = scope.sheet().find(in);
        Span place = in.span();
        BigInteger number = in.kind() == TokenKind.NUMBER ? in.number() : BigInteger.ONE;
        return operands.last(new Statement.Hint(exercise, number, place));
    }

    private Statement expect() {
        progress.setPassed(false);
        Span first = in.span();
        Verdict wanted = expectedVerdict();
        Span place = first.through(in.tokens().span(in.position() - 2));
        try {
            return new Statement.Expect(wanted, place, in.nested(this::statement));
        } catch (RuntimeException | VirtualMachineError | LinkageError | AssertionError failure) {
            return new Statement.Expect(wanted, place, new Statement.Unreadable(failure));
        }
    }

    /** Reads {@code VERDICT:}, which a statement must follow. */
    private Verdict expectedVerdict() {
        List<String> words = Arrays.stream(Verdict.values()).map(Verdict::word).toList();
        int index = words.indexOf(in.text().toLowerCase(Locale.ROOT));
        if (index < 0) {
            String close = Spelling.didYouMean(in.text(), words);
            throw in.expected("a verdict", close == null ? "write `expect true: m |= P`" : close);
        }
        in.skip();
        in.expect(":", "write `expect " + words.get(index) + ": STATEMENT`");
        if (in.atEnd()) {
            throw in.expected("a statement", null);
        }
        return List.of(Verdict.values()).get(index);
    }

    /** Reads what follows the word of an exercise's check. */
    public ParsedCheck check(Exercise.Test test) {
        return switch (test) {
            case MEANS -> new ParsedCheck.Means(operands.lastFormula());
            case PROVES -> operands.last(new ParsedCheck.Proves(operands.triple()));
            case EXPECT -> {
                Verdict wanted = expectedVerdict();
                int start = in.position();
                Statement statement = statement();
                in.moveTo(start);
                yield new ParsedCheck.Expects(wanted, statement, operands.atModel() ? operands.model() : null);
            }
        };
    }
}
