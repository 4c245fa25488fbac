package sepl.sl.eval;

import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.sl.calculus.Calculus;
import sepl.sl.model.Interpreter;
import sepl.sl.model.Model;
import sepl.sl.model.Operations;
import sepl.sl.model.Outcome;
import sepl.sl.model.State;
import sepl.sl.model.Value;
import sepl.sl.model.Value.Location;
import sepl.sl.syntax.ast.Command;
import sepl.sl.syntax.ast.Command.Cons;
import sepl.sl.syntax.ast.Fields;
import sepl.sl.syntax.ast.Formula.Transform;
import sepl.sl.syntax.ast.Term;
import sepl.sl.syntax.ast.Term.Binary;
import sepl.sl.syntax.ast.Term.Variable;
import sepl.sl.syntax.passes.FreeVariables;

/**
 * Decides a wlp by running its command once. Runs differ only in which free locations {@code cons} takes, and that
 * shows only through a dangling pointer that is compared, or that is left for the postcondition to see.
 */
final class OneRun implements Interpreter.Observer {
    /** The interpreter sees no repeat in a loop that allocates, and the fixpoint does, so such a run gets few steps. */
    private static final long STEPS_A_CELL = 200;

    private static final long STEPS_WITHOUT_CONS = 20_000_000;

    /** The commands for which one run speaks for all. A call is not one. */
    private static final Set<Class<? extends Command>> PREDICTABLE = Set.of(
            Command.Skip.class,
            Command.Assign.class,
            Command.Lookup.class,
            Command.Mutate.class,
            Cons.class,
            Command.Dispose.class,
            Command.Sequence.class,
            Command.If.class,
            Command.While.class,
            Command.Program.class,
            Command.Assert.class);

    private boolean allocated;
    private boolean choiceShowed;

    private OneRun() {}

    /** Null if other runs may end otherwise. The function evaluates the postcondition. */
    static @Nullable Boolean decide(
            Transform wlp, Model start, Function<Model, @Nullable Boolean> post, Fields fields, Budget budget) {
        if (wlp.command().anyCommand(budget, command -> !PREDICTABLE.contains(command.getClass()))) {
            return null;
        }
        OneRun run = new OneRun();
        boolean allocates = wlp.command().anyCommand(budget, Cons.class::isInstance);
        Outcome outcome = new Interpreter(fields, budget, allocates ? run : NONE)
                .runAtMost(
                        wlp.command(),
                        start,
                        STEPS_A_CELL * (start.size() + STEPS_A_CELL) + (allocates ? 0 : STEPS_WITHOUT_CONS));
        if (outcome instanceof Outcome.Fault) {
            return false;
        }
        if (outcome instanceof Outcome.Endless) {
            return run.choiceShowed ? null : Boolean.TRUE;
        }
        if (!(outcome instanceof Outcome.Finished)) {
            return null;
        }
        Boolean truth = post.apply(outcome.state());
        boolean typical = !run.allocated
                || (!run.choiceShowed
                        && !showsDangling(
                                outcome.state(),
                                new FreeVariables(budget).of(new Calculus(fields, budget).raw(wlp.body())),
                                budget));
        return typical || Boolean.FALSE.equals(truth) ? truth : null;
    }

    @Override
    public void before(Command command, State state) {
        allocated |= command instanceof Cons;
        if (allocated) {
            for (Term term : command.terms()) {
                choiceShowed |= comparesDangling(term, state);
            }
        }
    }

    @Override
    public void tested(Command command, boolean value, State state) {
        before(command, state);
    }

    /** An operand that may be a location, and is no variable to look up, counts as dangling. */
    private static boolean comparesDangling(Term term, State state) {
        List<Term> operands = term.operands();
        boolean locations = term instanceof Binary;
        boolean dangling = false;
        for (Term operand : operands) {
            Value value = operand instanceof Variable variable ? state.stack().get(variable.name()) : null;
            locations &= value instanceof Location;
            dangling |= value instanceof Location location && state.cell(location) == null;
            boolean understood = operand instanceof Variable || Operations.isNeverLocation(operand);
            if (!understood || comparesDangling(operand, state)) {
                return true;
            }
        }
        return locations && dangling;
    }

    private static boolean showsDangling(Model end, Set<String> variables, Budget budget) {
        for (int location = 0; location < end.locations(); location++) {
            budget.poll();
            Value[] cell = end.cell(location);
            for (int i = 0; cell != null && i < cell.length; i++) {
                if (dangles(cell[i], end)) {
                    return true;
                }
            }
        }
        return variables.stream().anyMatch(name -> dangles(end.stack().get(name), end));
    }

    private static boolean dangles(@Nullable Value value, Model model) {
        return value instanceof Location location && model.cell(location.id()) == null;
    }
}
