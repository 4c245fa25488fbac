package sepl.workspace.handlers;

import static java.util.Objects.requireNonNull;

import java.util.Map;
import sepl.document.Finding;
import sepl.document.Prose;
import sepl.sl.model.Model;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.passes.FreeVariables;
import sepl.text.Span;
import sepl.workspace.definitions.Entry;
import sepl.workspace.definitions.NamedModel;
import sepl.workspace.statements.Progress;
import sepl.workspace.statements.Statement;

/** The statements that ask whether a formula holds of a model: {@code M |= P}, its {@code why}, and a formula by itself. */
public final class EvaluationHandler {
    private final Engines engines;
    private final Progress progress;

    public EvaluationHandler(Engines engines, Progress progress) {
        this.engines = engines;
        this.progress = progress;
    }

    public Finding evaluate(Statement.Evaluate statement) {
        beginQuestion(statement.model(), statement.formula(), statement.variables());
        if (statement.explains()) {
            return engines.explain(statement.model(), statement.formula());
        }
        return engines.evaluator()
                .evaluateWritten(statement.model(), statement.formula())
                .finding();
    }

    public Finding simplify(Statement.Simplify statement) {
        NamedModel current = statement.current();
        Formula written = Entry.opened(statement.formula());
        if (current == null) {
            return new ShowHandler(engines)
                    .simplified(written, engines.calculus().simplified(written), null);
        }
        beginQuestion(current.model(), statement.formula(), statement.variables());
        Finding shown =
                new ShowHandler(engines).simplified(written, engines.calculus().simplified(written), current.model());
        return Failures.guard(
                        progress,
                        () -> engines.evaluator()
                                .evaluateWritten(current.model(), statement.formula())
                                .finding())
                .remarking(Prose.of(" on ", current.name()))
                .after(shown.blocks())
                .with(Finding.Part.FORMULA, () -> requireNonNull(shown.part(Finding.Part.FORMULA)));
    }

    /** Warns of a variable that was surely meant as one of the model's locations. */
    private void beginQuestion(Model model, Formula formula, Map<String, Span> places) {
        progress.isQuestion = true;

        for (String variable : new FreeVariables(engines.budget()).of(formula)) {
            engines.budget().check();
            if (!model.stack().containsKey(variable)
                    && places.containsKey(variable)
                    && model.locationNamed(variable) >= 0) {
                progress.warn(
                        "`" + variable + "` is a variable with no value here, since a formula cannot name a location",
                        places.get(variable),
                        "give a variable that value in the stack, as in `stack {p: " + variable + "}`");
            }
        }
    }
}
