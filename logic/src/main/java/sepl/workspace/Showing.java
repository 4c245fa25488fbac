package sepl.workspace;

import org.jspecify.annotations.Nullable;
import sepl.document.Block.Display;
import sepl.document.Block.Picture;
import sepl.document.Finding;
import sepl.document.Notation;
import sepl.sl.model.Model;
import sepl.sl.model.ModelParser;
import sepl.sl.model.ModelPrinter;
import sepl.sl.syntax.ast.Command;
import sepl.sl.syntax.ast.Command.Program;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.Named;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Predicate;
import sepl.text.Cursor;
import sepl.text.TokenKind;

/** {@code show X}. */
final class Showing {
    private final Turn turn;
    private final Cursor in;

    Showing(Turn turn) {
        this.turn = turn;
        this.in = turn.in;
    }

    /** Whether the rest of the statement is a model, or the bare name of a program or of a predicate with parameters. */
    boolean atOtherThanFormula() {
        Entry entry = lastName();
        if (entry == null) {
            return ModelParser.startsLiteral(in.tokens(), in.position())
                    || (in.kind(1) == TokenKind.END && turn.atModel());
        }
        return !(entry.value() instanceof Named)
                && !(entry.value() instanceof Predicate predicate
                        && predicate.parameters().isEmpty());
    }

    private @Nullable Entry lastName() {
        return in.kind() == TokenKind.NAME && in.kind(1) == TokenKind.END
                ? turn.session.definitions.entry(in.text())
                : null;
    }

    Finding show() {
        Entry entry = lastName();
        if (entry != null && (entry.broken() != null || entry.value() instanceof Program || entry.mayRecurse())) {
            return Finding.of().then(entry.blocks(turn.printer()));
        }
        if (atOtherThanFormula()) {
            Model model = turn.model();
            turn.end();
            ModelPrinter printer = new ModelPrinter(model);
            return Finding.of()
                    .then(printer.blocks())
                    .then(turn.picture(model, Picture.Purpose.EXTRA))
                    .with(Finding.Part.MODEL, printer::whole);
        }
        if (turn.parser.atCommand()) {
            Command command = turn.parser.command();
            turn.end();
            return Finding.of(new Display(turn.printer().command(command)));
        }
        boolean raw = acceptRaw();
        Formula written = opened(turn.lastFormula());
        return raw ? formula(turn.calculus().raw(written)) : simplified(written, computed(written), null);
    }

    /** Reads {@code [raw] P}. What has no {@code wlp} or {@code sp} in it stays as it is written. */
    Formula computedFormula() {
        boolean raw = acceptRaw();
        Formula written = opened(turn.lastFormula());
        return raw ? turn.calculus().raw(written) : computed(written);
    }

    private boolean acceptRaw() {
        return in.kind(1) != TokenKind.END && Statements.startsOperand(in.symbol(1)) && in.acceptWord("raw");
    }

    private Formula computed(Formula written) {
        return Formulas.same(turn.calculus().raw(written), written)
                ? written
                : turn.calculus().simplified(written);
    }

    /** A program gets the result as it is, which is right for any stack. A reader may get a plainer form of it. */
    Finding simplified(Formula written, Formula result, @Nullable Model model) {
        Finding exact = formula(result);
        return LoopReadings.apply(turn, written, model) ? exact.withBlocks(LoopReadings.blocks(turn, written)) : exact;
    }

    /** A formula's name stands for its text. */
    static Formula opened(Formula formula) {
        return formula instanceof Named named ? opened(named.body()) : formula;
    }

    private Finding formula(Formula formula) {
        Notation notation = turn.printer().formula(formula);
        return Finding.of(new Display(notation)).with(Finding.Part.FORMULA, notation::toString);
    }
}
