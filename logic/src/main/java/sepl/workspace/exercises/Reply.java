package sepl.workspace.exercises;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.sl.model.Model;
import sepl.sl.syntax.ast.Command;
import sepl.sl.syntax.ast.Command.Program;
import sepl.sl.syntax.ast.Command.Skip;
import sepl.sl.syntax.ast.Definition;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.Named;
import sepl.sl.syntax.ast.Formulas;
import sepl.text.Span;
import sepl.workspace.definitions.Entry;
import sepl.workspace.definitions.NamedModel;

/**
 * A student's answer, read but not yet judged.
 *
 * @param value what {@code answer} stands for in a check; null for a piece of code, and for a blank
 * @param shortcut something forbidden that it uses, in words, or nothing
 */
public record Reply(
        Exercise exercise,
        Span text,
        boolean isBlank,
        @Nullable Entry value,
        String shortcut) {

    /** An answer of the right kind that means nothing. */
    public static Reply dummy(Exercise exercise, Span place, Budget budget) {
        Definition value = switch (exercise.kind()) {
            case MODEL ->
                new NamedModel(
                        Exercise.ANSWER,
                        Model.empty(exercise.definitions().fields().count()));
            case PROGRAM, OUTLINE -> new Program(Exercise.ANSWER, new Skip());
            case FORMULA, INVARIANT, CODE -> new Named(Exercise.ANSWER, Formulas.EMP);
        };
        return new Reply(exercise, place, false, Entry.of(value, Formulas.EMP, budget), "");
    }

    public Formula formula() {
        return Objects.requireNonNull(Objects.requireNonNull(value).formula());
    }

    public Command command() {
        return ((Program) Objects.requireNonNull(value).value()).body();
    }
}
