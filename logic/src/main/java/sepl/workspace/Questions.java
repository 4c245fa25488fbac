package sepl.workspace;

import static java.util.Objects.requireNonNull;

import java.util.Map;
import sepl.document.Finding;
import sepl.document.Prose;
import sepl.sl.model.Model;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.passes.FreeVariables;
import sepl.text.Cursor;
import sepl.text.Span;
import sepl.text.Spelling;
import sepl.text.TokenKind;
import sepl.text.Tokens;

/** The statements that ask whether a formula holds: {@code M |= P}, {@code why}, and a formula by itself. */
final class Questions {
    private final Turn turn;
    private final Cursor in;

    Questions(Turn turn) {
        this.turn = turn;
        this.in = turn.in;
    }

    /** A statement that starts with no statement word. */
    Finding ask() {
        refuseMisspeltWord();
        if (isEntailment()) {
            turn.begin("entail");
            return new Judging(turn, false).entailment();
        }
        if (hasTurnstile()) {
            turn.begin("evaluate");
            Model model = modelAndTurnstile();
            return turn.evaluator().evaluateWritten(model, formulaOn(model)).finding();
        }
        Showing showing = new Showing(turn);
        if (showing.atOtherThanFormula()) {
            turn.begin("show");
            return showing.show();
        }
        turn.begin("simplify");
        NamedModel current = turn.session.definitions.currentModel();
        Formula formula = current == null ? turn.lastFormula() : formulaOn(current.model());
        Formula written = Showing.opened(formula);
        Finding shown = showing.simplified(
                written, turn.calculus().simplified(written), current == null ? null : current.model());
        if (current == null) {
            return shown;
        }
        return Failures.guard(
                        turn,
                        () -> turn.evaluator()
                                .evaluateWritten(current.model(), formula)
                                .finding())
                .remarking(Prose.of(" on ", current.name()))
                .after(shown.blocks())
                .with(Finding.Part.FORMULA, () -> requireNonNull(shown.part(Finding.Part.FORMULA)));
    }

    Finding why() {
        Statements.Word word = Statements.at(in.tokens(), in.position());
        if (word == Statements.Word.SAT || word == Statements.Word.VERIFY) {
            in.skip();
            return word == Statements.Word.SAT
                    ? new Judging(turn, true).satisfiable(false)
                    : new Verifying(turn, true).verify();
        }
        if (isEntailment()) {
            return new Judging(turn, true).entailment();
        }
        Model model = hasTurnstile()
                ? modelAndTurnstile()
                : turn.currentModel("`why M |= P`").model();
        return turn.explain(model, formulaOn(model));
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
                && Statements.startsOperand(in.symbol(1))
                && !in.atWord("let");
        if (twoNames && !turn.session.definitions.has(in.text())) {
            String close = in.atWord("predicate")
                    ? "did you mean `pred`?"
                    : Spelling.didYouMean(in.text(), Statements.words());
            throw in.refuse(
                    "there is no statement `" + in.text() + "`",
                    close == null ? "`:help` lists the statements" : close);
        }
        if (in.kind(1) == TokenKind.END || in.kind(1) == TokenKind.NAME) {
            String command = in.atWord("exit") ? "quit" : in.text();
            if (ColonCommands.NAMES.contains(command) && !turn.session.definitions.has(in.text())) {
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
        Model model = turn.model();
        in.expect("|=", null);
        return model;
    }

    /** Reads the formula, and warns of a variable in it that was surely meant as one of the model's locations. */
    private Formula formulaOn(Model model) {
        Formula formula = turn.lastFormula();
        turn.isQuestion = true;
        Map<String, Span> places = turn.parser.variables();
        for (String variable : new FreeVariables(turn.budget).of(formula)) {
            turn.budget.check();
            if (!model.stack().containsKey(variable)
                    && places.containsKey(variable)
                    && model.locationNamed(variable) >= 0) {
                turn.warn(
                        "`" + variable + "` is a variable with no value here, since a formula cannot name a location",
                        places.get(variable),
                        "give a variable that value in the stack, as in `stack {p: " + variable + "}`");
            }
        }
        return formula;
    }
}
