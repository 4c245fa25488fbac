package sepl.sl.refute;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.sl.eval.AssertionChecker;
import sepl.sl.eval.Evaluator;
import sepl.sl.heap.Lists;
import sepl.sl.model.Interpreter;
import sepl.sl.model.Model;
import sepl.sl.model.Outcome;
import sepl.sl.model.Value.Location;
import sepl.sl.syntax.ast.Command;
import sepl.sl.syntax.ast.Fields;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formulas;
import sepl.text.Refusal;

/**
 * A run that goes wrong.
 *
 * @param allocating the locations that the first {@code cons} commands must take, if that matters
 * @param leaks whether the run ends in the postcondition but for cells that are left over
 */
public record Counterexample(Formula post, Model start, List<Location> allocating, Outcome outcome, boolean leaks) {
    /** The steps after which a trial run is given up. */
    public static final int LONGEST_RUN = 100_000;

    private static final int MOST_CHOICES = 4;
    private static final int MOST_CELLS_OF_A_LEAK = 11;

    /** Runs the command with each choice of locations, fewest first. Null if no such run goes wrong. */
    public static @Nullable Counterexample replay(
            Model start, Command command, Formula post, Fields fields, Evaluator evaluator, Budget budget) {
        return replay(start, command, post, MOST_CHOICES, fields, evaluator, budget);
    }

    /** Only so many {@code cons} commands are given a choice. */
    public static @Nullable Counterexample replay(
            Model start,
            Command command,
            Formula post,
            int mostChoices,
            Fields fields,
            Evaluator evaluator,
            Budget budget) {
        Model roomy = start;
        for (int i = 0; i < mostChoices - 1; i++) {
            roomy = roomy.withLocation(start.name(start.locations() + i));
        }
        Deque<List<Location>> waiting = new ArrayDeque<>(List.of(List.of()));
        while (!waiting.isEmpty()) {
            List<Location> choices = waiting.remove();
            Interpreter interpreter =
                    new Interpreter(fields, budget, Interpreter.Observer.NONE, new AssertionChecker(evaluator));
            Outcome outcome;
            try {
                outcome = interpreter.runAtMost(command, choices.isEmpty() ? start : roomy, choices, LONGEST_RUN);
            } catch (Refusal taken) {
                continue;
            }
            boolean misses = outcome instanceof Outcome.Finished end
                    && evaluator.evaluate(end.state(), post).is(false);
            if (outcome != null && (misses || outcome instanceof Outcome.Fault)) {
                boolean leaks = misses
                        && outcome.state().size() <= MOST_CELLS_OF_A_LEAK
                        && evaluator
                                .evaluate(outcome.state(), Formulas.star(post, Formulas.TRUE))
                                .is(true);
                return new Counterexample(post, choices.isEmpty() ? start : roomy, choices, outcome, leaks);
            }
            for (int id = 0; choices.size() < mostChoices && id < roomy.locations(); id++) {
                waiting.add(Lists.join(choices, List.of(new Location(id))));
            }
        }
        return null;
    }
}
