package sepl.workspace;

import java.util.List;
import sepl.sl.model.Interpreter;
import sepl.sl.model.State;
import sepl.sl.syntax.Command.Assert;
import sepl.sl.syntax.Formula;
import sepl.sl.syntax.Formulas;
import sepl.sl.syntax.FreeVariables;

/** Checks each assertion as a run passes it. A variable of it that has no value is logical, and may have any. */
class AssertionChecker implements Interpreter.Observer {
    final Turn turn;

    AssertionChecker(Turn turn) {
        this.turn = turn;
    }

    @Override
    public boolean allows(Assert assertion, State state) {
        Formula formula = turn.calculus().raw(assertion.formula());
        List<String> logical = new FreeVariables(turn.budget)
                .of(formula).stream()
                        .filter(name -> !state.stack().containsKey(name))
                        .toList();
        Boolean truth = turn.evaluator()
                .evaluate(state.model(), Formulas.exists(logical, formula))
                .truth();
        if (truth == null && turn.warnings().isEmpty()) {
            turn.warn(
                    "the assertion `" + turn.printer().command(assertion).shortened(60) + "` could not be checked",
                    null,
                    null);
        }
        return truth == null || truth;
    }
}
