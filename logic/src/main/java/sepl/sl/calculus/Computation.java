package sepl.sl.calculus;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.sl.simplify.Rewrite;
import sepl.sl.simplify.Seals;
import sepl.sl.simplify.Simplifier;
import sepl.sl.syntax.ast.Command;
import sepl.sl.syntax.ast.Command.While;
import sepl.sl.syntax.ast.Fields;
import sepl.sl.syntax.ast.Fixpoint;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.Fix;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Transformer;
import sepl.sl.syntax.passes.FreeVariables;

/**
 * A {@code wlp} or an {@code sp}, rule by rule. The last application gives the result.
 *
 * @param start the postcondition or the precondition
 * @param program the command with its named programs written out, so that each application has a command of its own
 */
public record Computation(Transformer transformer, Formula start, Command program, List<Application> applications) {
    /**
     * One rule applied to one command.
     *
     * @param given the parts of {@code raw} that the rule did not make, such as the simplified result before it
     */
    public record Application(
            Command command, List<Formula> given, Formula raw, Formula simplified, List<Rewrite> rewrites) {
        /** The rule's name. */
        public String rule() {
            return command.getClass().getSimpleName().toLowerCase(Locale.ROOT);
        }

        /** For a loop, the fixpoint that its rule makes. */
        public @Nullable Fix fixpoint() {
            if (!(command instanceof While)) {
                return null;
            }
            // The rule of sp conjoins the failed test to its fixpoint.
            return raw instanceof Fix fix ? fix : (Fix) raw.parts().get(0);
        }
    }

    /** A formula from inside a loop, with the loops' fixpoints in the place of their recursion variables. */
    public Formula closed(Formula formula, Budget budget) {
        FreeVariables free = new FreeVariables(budget);
        Formula result = formula;
        for (Application application : applications) {
            Fix fix = application.fixpoint();
            if (fix != null && free.recursions(result).contains(fix.name())) {
                result = Formulas.withRecursion(result, fix.name(), fix, budget);
            }
        }
        return result;
    }

    /** The first approximants of a loop's fixpoint, simplified: from true for a greatest one, from false for a least. */
    public List<Formula> approximants(Fix loop, int count, Fields fields, Budget budget) {
        Simplifier simplifier = new Simplifier(fields.count(), budget);
        for (int i = applications.size() - 1; i >= 0; i--) {
            Fix outer = applications.get(i).fixpoint();
            if (outer != null) {
                simplifier.declare(outer.name(), simplifier.reads(outer));
            }
        }
        Formula approximant = Formulas.constant(loop.fixpoint() == Fixpoint.GREATEST);
        List<Formula> all = new ArrayList<>(List.of(approximant));
        while (all.size() <= count) {
            Formula before = Seals.beforeCopying(approximant);
            approximant = simplifier.simplify(Formulas.withRecursion(loop.body(), loop.name(), before, budget));
            all.add(simplifier.unsealed(approximant));
        }
        return all;
    }
}
