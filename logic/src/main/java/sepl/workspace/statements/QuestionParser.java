package sepl.workspace.statements;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import sepl.document.Block.Picture;
import sepl.sl.model.Model;
import sepl.sl.model.ModelParser;
import sepl.sl.model.Value.Location;
import sepl.sl.syntax.ast.Command;
import sepl.sl.syntax.ast.Command.Program;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.Named;
import sepl.sl.syntax.ast.Formula.Transform;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Predicate;
import sepl.text.Cursor;
import sepl.text.Limits;
import sepl.text.Refusal;
import sepl.text.Span;
import sepl.text.Spelling;
import sepl.text.TokenKind;
import sepl.text.Tokens;
import sepl.workspace.definitions.Definitions;
import sepl.workspace.definitions.Entry;
import sepl.workspace.script.ColonWord;
import sepl.workspace.script.StatementWord;

/** Reads the statements about formulas, models and programs, each from after its statement word. */
final class QuestionParser {
    private final Cursor in;
    private final OperandParser operands;
    private final Definitions definitions;
    private final Progress progress;

    QuestionParser(Cursor in, OperandParser operands, Definitions definitions, Progress progress) {
        this.in = in;
        this.operands = operands;
        this.definitions = definitions;
        this.progress = progress;
    }

    /** A statement that starts with no statement word. */
    Statement bare() {
        refuseMisspeltWord();
        if (isEntailment()) {
            progress.begin("entail");
            return entailment(false);
        }
        if (hasTurnstile()) {
            progress.begin("evaluate");
            return evaluation(modelAndTurnstile(), false);
        }
        if (atOtherThanFormula()) {
            progress.begin("show");
            return show();
        }
        progress.begin("simplify");
        return new Statement.Simplify(operands.lastFormula(), operands.variables(), definitions.currentModel());
    }

    Statement why() {
        if (atMembership()) {
            return membership();
        }
        StatementWord word = StatementWord.at(in.tokens(), in.position());
        if (word == StatementWord.SAT || word == StatementWord.VERIFY) {
            in.skip();
            return word == StatementWord.SAT
                    ? new Statement.Satisfy(operands.lastFormula(), false, true)
                    : verify(true);
        }
        if (isEntailment()) {
            return entailment(true);
        }
        return evaluation(
                hasTurnstile()
                        ? modelAndTurnstile()
                        : operands.currentModel("`why M |= P`").model(),
                true);
    }

    /** A name and then an operand cannot start a formula, so the name was meant as a statement word. */
    private void refuseMisspeltWord() {
        if (in.at("{")) {
            throw in.refuse("a triple needs a statement word", "write `verify {P} C {Q}`");
        }
        if (in.at("||") || in.at("&&") || in.at("*")) {
            throw in.refuse(
                    "a statement cannot start with an operator",
                    "at the prompt, end the line before with the operator, or start this one with Alt-Enter");
        }
        boolean twoNames = in.kind() == TokenKind.NAME
                && in.kind(1) != TokenKind.END
                && !in.symbol(1).equals("(")
                && StatementWord.startsOperand(in.symbol(1))
                && !in.atWord("let");
        if (twoNames && !definitions.has(in.text())) {
            String close = in.atWord("predicate")
                    ? "did you mean `pred`?"
                    : Spelling.didYouMean(in.text(), StatementWord.spellings());
            throw in.refuse(
                    "there is no statement `" + in.text() + "`",
                    close == null ? "`:help` lists the statements" : close);
        }
        if (in.kind(1) == TokenKind.END || in.kind(1) == TokenKind.NAME) {
            String command = in.atWord("exit") ? "quit" : in.text();
            if (ColonWord.spellings().contains(command) && !definitions.has(in.text())) {
                throw in.refuse("there is no statement `" + in.text() + "`", "did you mean `:" + command + "`?");
            }
        }
    }

    boolean hasTurnstile() {
        return has("|=") || isEntailment();
    }

    private boolean isEntailment() {
        return has("|-") || has("-||-");
    }

    private boolean has(String symbol) {
        Tokens tokens = in.tokens();
        for (int at = in.position(); at < tokens.size(); at = Math.max(at, tokens.partner(at)) + 1) {
            if (tokens.is(at, symbol)) {
                return true;
            }
        }
        return false;
    }

    private Model modelAndTurnstile() {
        Model model = operands.model();
        in.expect("|=", null);
        return model;
    }

    private Statement evaluation(Model model, boolean explains) {
        return new Statement.Evaluate(model, operands.lastFormula(), operands.variables(), explains);
    }

    private Statement entailment(boolean explains) {
        if (operands.atModel() && in.symbol(1).equals("|-")) {
            in.skip();
            throw in.refuse("`|-` stands between two formulas", "to evaluate on a model, write `|=`");
        }
        int start = in.position();
        Formula left = operands.formula();
        Span place = in.spanFrom(start);
        boolean bothWays = in.accept("-||-");
        if (!bothWays) {
            in.expect("|-", null);
        }
        return new Statement.Entail(left, place, operands.lastFormula(), bothWays, explains);
    }

    Statement verify(boolean explains) {
        int closer = in.at("{") ? in.tokens().partner(in.position()) : -1;
        Span place = closer > in.position() ? in.span().through(in.tokens().span(closer)) : in.span();
        return operands.last(new Statement.Verify(operands.triple(), place, explains));
    }

    Statement run(boolean traced) {
        Command command = operands.command();
        Model model = in.acceptWord("on") ? operands.model() : null;
        String name = null;
        List<String> locations = new ArrayList<>();
        while (in.atWord("as") || in.atWord("allocating")) {
            if (in.acceptWord("as")) {
                name = in.name("a name for the final state");
            } else {
                in.skip();
                locations.addAll(in.commas(() -> in.name("a location")));
            }
        }
        operands.end();
        Model start = model == null
                ? operands.currentModel(traced ? "`trace C on empty`" : "`run C on empty`")
                        .model()
                : model;
        List<Location> allocating = new ArrayList<>();
        for (String location : locations) {
            start = start.locationNamed(location) < 0 ? start.withLocation(location) : start;
            allocating.add(new Location(start.locationNamed(location)));
        }
        return new Statement.Run(command, start, allocating, name, traced);
    }

    Statement analyze() {
        Command command = operands.command();
        if (!in.acceptWord("from")) {
            return operands.last(new Statement.Analyze(command, Formulas.TRUE, null));
        }
        Span place = in.rest();
        return new Statement.Analyze(command, operands.lastFormula(), place);
    }

    /** Whether {@code shape P} comes next. A definition of that name is meant where its arguments could follow. */
    boolean atShape() {
        return StatementWord.at(in.tokens(), in.position()) == StatementWord.SHAPE
                && in.kind(1) != TokenKind.END
                && !(in.symbol(1).equals("(") && definitions.has(in.text()));
    }

    /** Whether the rest of the statement is {@code M in shape P}. */
    boolean atMembership() {
        Tokens tokens = in.tokens();
        int at = in.position();
        if (ModelParser.startsLiteral(tokens, at)) {
            while (tokens.is(at + 1, "{") && tokens.partner(at + 1) > at) {
                at = tokens.partner(at + 1) + 1;
            }
        } else {
            at++;
        }
        return tokens.isWord(at, "in") && tokens.isWord(at + 1, "shape");
    }

    Statement membership() {
        progress.begin("in");
        Model model = operands.model();
        in.skip();
        in.skip();
        return new Statement.InShape(model, operands.lastFormula());
    }

    Statement steps(boolean oneByOne) {
        if (atShape()) {
            in.skip();
            return new Statement.ShapeSteps(operands.lastFormula(), oneByOne);
        }
        int start = in.position();
        if (!(Entry.opened(operands.formula()) instanceof Transform transform)) {
            throw new Refusal(
                    "`" + progress.kind() + "` takes a wlp or an sp, or a shape",
                    in.spanFrom(start),
                    "write `" + progress.kind() + " wlp(Q, C)`");
        }
        int approximants = approximants(0);
        Model model = in.acceptWord("on") ? operands.model() : null;
        return operands.last(new Statement.TransformSteps(transform, model, approximants(approximants), oneByOne));
    }

    private int approximants(int otherwise) {
        if (!in.acceptWord("approximants")) {
            return otherwise;
        }
        if (in.kind() != TokenKind.NUMBER) {
            return Statement.TransformSteps.USUAL_APPROXIMANTS;
        }
        return in.number().min(BigInteger.valueOf(Limits.SHOWN)).intValue();
    }

    /** Whether the rest of the statement is a model, or the bare name of a program or of a predicate with parameters. */
    private boolean atOtherThanFormula() {
        Entry entry = lastName();
        if (entry == null) {
            return ModelParser.startsLiteral(in.tokens(), in.position())
                    || (in.kind(1) == TokenKind.END && operands.atModel());
        }
        return !(entry.value() instanceof Named)
                && !(entry.value() instanceof Predicate predicate
                        && predicate.parameters().isEmpty());
    }

    private @Nullable Entry lastName() {
        return in.kind() == TokenKind.NAME && in.kind(1) == TokenKind.END ? definitions.entry(in.text()) : null;
    }

    Statement show() {
        Entry entry = lastName();
        if (entry != null && (entry.broken() != null || entry.value() instanceof Program || entry.mayRecurse())) {
            return new Statement.ShowDefinition(entry);
        }
        if (atOtherThanFormula()) {
            return operands.last(new Statement.ShowModel(operands.model()));
        }
        if (operands.atCommand()) {
            return operands.last(new Statement.ShowCommand(operands.command()));
        }
        boolean raw = operands.acceptRaw();
        return new Statement.ShowFormula(Entry.opened(operands.lastFormula()), raw);
    }

    Statement draw(Picture.Purpose purpose) {
        if (atShape()) {
            in.skip();
            return new Statement.ShapeOf(operands.lastFormula(), purpose);
        }
        if (operands.atModel() && (in.kind(1) == TokenKind.END || in.symbol(1).equals("{"))) {
            return operands.last(new Statement.DrawModel(operands.model(), purpose));
        }
        if (in.atEnd()) {
            return new Statement.DrawModel(
                    operands.currentModel("`" + progress.kind() + " P`").model(), purpose);
        }
        boolean raw = operands.acceptRaw();
        return new Statement.DrawFormula(Entry.opened(operands.lastFormula()), raw, purpose);
    }

    Statement translate() {
        int start = in.position();
        return operands.last(new Statement.Translate(operands.formula(), in.spanFrom(start)));
    }
}
