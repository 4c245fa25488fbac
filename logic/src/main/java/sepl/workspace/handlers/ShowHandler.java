package sepl.workspace.handlers;

import org.jspecify.annotations.Nullable;
import sepl.bridge.UfrlTranslator;
import sepl.document.Block.Display;
import sepl.document.Block.Picture;
import sepl.document.Finding;
import sepl.document.Notation;
import sepl.sl.model.Model;
import sepl.sl.model.ModelPrinter;
import sepl.sl.simplify.FormulaGraph;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.Or;
import sepl.sl.syntax.ast.Formulas;
import sepl.text.Refusal;
import sepl.workspace.statements.Statement;

/** {@code show}, {@code draw} and {@code translate}, which present what they are given and decide nothing. */
public final class ShowHandler {
    private final Engines engines;

    public ShowHandler(Engines engines) {
        this.engines = engines;
    }

    public Finding model(Model model) {
        ModelPrinter printer = new ModelPrinter(model);
        return Finding.of()
                .then(printer.blocks())
                .then(engines.picture(model, Picture.Purpose.EXTRA))
                .with(Finding.Part.MODEL, printer::whole);
    }

    public Finding show(Statement.ShowFormula statement) {
        Formula written = statement.formula();
        return statement.raw()
                ? formula(engines.calculus().raw(written))
                : simplified(written, computed(written), null);
    }

    public Finding draw(Statement.DrawFormula statement) {
        Formula formula = statement.raw() ? engines.calculus().raw(statement.formula()) : computed(statement.formula());
        Formula cases = Formulas.anyNode(formula, engines.budget(), Or.class::isInstance)
                ? engines.calculus().simplified(formula)
                : formula;
        return Finding.of(
                new Picture(FormulaGraph.of(cases, engines.printer(), engines.budget()), statement.purpose()));
    }

    public Finding translate(Statement.Translate statement) {
        try {
            return new UfrlTranslator(engines.printer(), engines.budget())
                    .finding(statement.formula(), statement.place());
        } catch (Refusal outside) {
            throw outside.at(statement.place());
        }
    }

    /** What has no {@code wlp} or {@code sp} in it stays as it is written. */
    private Formula computed(Formula written) {
        return Formulas.same(engines.calculus().raw(written), written)
                ? written
                : engines.calculus().simplified(written);
    }

    /** A program gets the result as it is, which is right for any stack. A reader may get a plainer form of it. */
    Finding simplified(Formula written, Formula result, @Nullable Model model) {
        Finding exact = formula(result);
        return LoopReadings.apply(engines, written, model)
                ? exact.withBlocks(LoopReadings.blocks(engines, written))
                : exact;
    }

    private Finding formula(Formula formula) {
        Notation notation = engines.printer().formula(formula);
        return Finding.of(new Display(notation)).with(Finding.Part.FORMULA, notation::toString);
    }
}
