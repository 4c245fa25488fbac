package sepl.workspace.definitions;

import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.sl.syntax.ast.Command;
import sepl.sl.syntax.ast.Command.Invoke;
import sepl.sl.syntax.ast.Command.Program;
import sepl.sl.syntax.ast.Definition;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.Call;
import sepl.sl.syntax.ast.Formula.HasKind;
import sepl.sl.syntax.ast.Formula.Named;
import sepl.sl.syntax.ast.Formula.Transform;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Proc;

/** Collects the names that a definition refers to. A built-in counts, since a later definition can take its name. */
final class Uses {
    private final Set<String> names = new LinkedHashSet<>();
    private final Set<Formula> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    private final Budget budget;

    private Uses(Budget budget) {
        this.budget = budget;
    }

    static Set<String> of(Definition value, @Nullable Formula formula, Budget budget) {
        Uses uses = new Uses(budget);
        if (formula != null) {
            uses.add(formula);
        } else if (value instanceof Program program) {
            uses.add(program.body());
        } else if (value instanceof Proc proc) {
            uses.add(Formulas.and(proc.text().requires(), proc.text().ensures()));
            uses.add(proc.text().body());
        }
        return uses.names;
    }

    private void add(Formula formula) {
        budget.poll();
        if (formula instanceof Named named) {
            names.add(named.name());
        } else if (formula instanceof Call call) {
            names.add(call.predicate().name());
        } else if (formula instanceof HasKind test) {
            names.add(test.kind().test());
        } else if (seen.add(formula)) {
            formula.parts().forEach(this::add);
            if (formula instanceof Transform transform) {
                names.add(transform.transformer().word());
                add(transform.command());
            }
        }
    }

    private void add(Command command) {
        budget.poll();
        if (command instanceof Program program) {
            names.add(program.name());
            return;
        }
        if (command instanceof Invoke call) {
            names.add(call.proc().name());
        }
        command.assertions().forEach(this::add);
        command.parts().forEach(this::add);
    }
}
