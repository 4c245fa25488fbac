package sepl.workspace.exercises;

import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.sl.syntax.ast.Command;
import sepl.sl.syntax.ast.Command.Assert;
import sepl.sl.syntax.ast.Command.Invoke;
import sepl.sl.syntax.ast.Command.Skip;
import sepl.sl.syntax.ast.Command.While;
import sepl.sl.syntax.ast.Proc;
import sepl.sl.syntax.passes.Inliner;
import sepl.sl.syntax.print.Printer;

/** Checks that a proof outline is one of the program that was asked for, and that it leaves out no step. */
public final class OutlineMatcher {
    private final Printer printer;
    private final Budget budget;

    public OutlineMatcher(Printer printer, Budget budget) {
        this.printer = printer;
        this.budget = budget;
    }

    /** Null if there is none. */
    public @Nullable String flaw(Command outline, Command program) {
        return flaw(steps(Inliner.copy(outline, budget)), steps(Inliner.copy(program, budget)));
    }

    /** An outline without a flaw, calling the program's procedures where the student has others of the same names. */
    public Command withCallsOf(Command outline, Command program) {
        Map<String, Proc> asked = new HashMap<>();
        program.forEachCommand(budget, command -> {
            if (command instanceof Invoke call) {
                asked.put(call.proc().name(), call.proc());
            }
        });
        return asked.isEmpty() ? outline : Inliner.calling(outline, asked, budget);
    }

    private static List<Command> steps(Command block) {
        return block.steps().stream().filter(step -> !(step instanceof Skip)).toList();
    }

    private @Nullable String flaw(List<Command> outline, List<Command> program) {
        Iterator<Command> asked =
                program.stream().filter(step -> !(step instanceof Assert)).iterator();
        Command previous = null;
        for (Command step : outline) {
            if (step instanceof Assert) {
                previous = null;
                continue;
            }
            String flaw = flawAt(step, asked.hasNext() ? asked.next() : null, previous);
            if (flaw != null) {
                return flaw;
            }
            previous = step;
        }
        return asked.hasNext() ? "your outline leaves out " + quoted(asked.next()) : null;
    }

    private @Nullable String flawAt(Command step, @Nullable Command asked, @Nullable Command previous) {
        if (asked == null || !quoted(step).equals(quoted(asked))) {
            return "your outline has " + quoted(step) + " where the program "
                    + (asked == null ? "has nothing" : "has " + quoted(asked));
        }
        if (previous != null) {
            return "an assertion is missing between " + quoted(previous) + " and " + quoted(step);
        }
        if (step instanceof While loop && loop.invariant() == null) {
            return quoted(step) + " needs an invariant; write `invariant {P}` before its `do`";
        }
        String flaw = null;
        for (int i = 0; flaw == null && i < step.parts().size(); i++) {
            flaw = flaw(steps(step.parts().get(i)), steps(asked.parts().get(i)));
        }
        return flaw;
    }

    private String quoted(Command command) {
        return "`" + printer.heading(command) + "`";
    }
}
