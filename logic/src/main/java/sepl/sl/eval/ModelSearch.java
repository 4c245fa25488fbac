package sepl.sl.eval;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.sl.eval.arithmetic.ConditionSolver;
import sepl.sl.eval.compile.Compiler;
import sepl.sl.eval.machine.Bounds;
import sepl.sl.eval.machine.Compiled;
import sepl.sl.eval.machine.Event;
import sepl.sl.eval.machine.Machine;
import sepl.sl.eval.machine.Query;
import sepl.sl.eval.machine.Recorder;
import sepl.sl.eval.machine.WandProver;
import sepl.sl.model.Model;
import sepl.sl.model.State;
import sepl.sl.model.Value;
import sepl.sl.model.Value.Location;
import sepl.sl.syntax.ast.Fields;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.Not;
import sepl.sl.syntax.ast.Formula.Wand;
import sepl.sl.syntax.ast.Formulas;
import sepl.smt.Solver;

/**
 * Looks for a model with the evaluator itself: a formula has one exactly when some extension of the empty heap
 * satisfies it. The stack and the new cells' fields start as unknowns, and get values only as the search needs them.
 */
public final class ModelSearch {
    /** No bound on the cells but the one that the formula itself gives. */
    public static final int ANY_SIZE = Bounds.ANY_SIZE;

    private static final int DEPTH = 256;

    /**
     * How a search ended.
     *
     * @param exhaustive whether it has shown that there is no model of any size
     * @param finished whether it came to its end within the fuel
     */
    public record Outcome(@Nullable Model model, boolean exhaustive, boolean finished) {}

    private final List<String> variables;
    private final Compiled program;
    private final Fields fields;
    private final Solver solver;
    private final Budget budget;

    /** The models sought give values to these variables, and satisfy both formulas. The first builds the heap. */
    public ModelSearch(
            List<String> variables, Formula generator, Formula check, Fields fields, Solver solver, Budget budget) {
        Formula question = Formulas.exists(variables, new Not(new Wand(generator, new Not(check))));
        this.variables = variables;
        this.program = Compiler.compile(question, fields, budget);
        this.fields = fields;
        this.solver = solver;
        this.budget = budget;
    }

    /** Tries the heaps with at most this many cells, for at most this many steps. */
    public Outcome upTo(int cells, long fuel) {
        Query query = run(cells, fuel, Recorder.off());
        if (query == null || !query.proved().is(true)) {
            return new Outcome(null, query != null && query.isComplete(), query != null);
        }
        return new Outcome(model(requireNonNull(run(cells, Long.MAX_VALUE, Recorder.on())).proof), false, true);
    }

    private @Nullable Query run(int cells, long fuel, Recorder recorder) {
        Bounds bounds = Bounds.forModels(DEPTH, cells, fuel);
        return new Machine(
                        program,
                        Model.empty(fields.count()),
                        bounds,
                        recorder,
                        new ConditionSolver(solver),
                        WandProver.NONE,
                        budget)
                .run();
    }

    private Model model(@Nullable Event proof) {
        Account account = new Account(budget);
        List<Account.Node> roots = account.read(proof);
        State state = new State(fields.count());
        Map<Value, Location> locations = new HashMap<>();
        Function<Object, Value> valueOf = datum -> {
            Value value = account.someValue(datum);
            return value instanceof Location ? locations.computeIfAbsent(value, old -> state.newLocation()) : value;
        };
        for (int i = 0; i < variables.size(); i++) {
            state.stack().put(variables.get(i), valueOf.apply(roots.get(0).event.frame[i]));
        }
        roots.stream()
                .filter(node -> node.is(Event.Type.SUPPOSING))
                .limit(1)
                .forEach(node -> addCells(node, state, valueOf));
        return state.model();
    }

    private static void addCells(Account.Node node, State state, Function<Object, Value> valueOf) {
        for (Account.Node child : node.children) {
            if (child.is(Event.Type.ADDED)) {
                state.put(
                        (Location) valueOf.apply(child.event.detail),
                        Arrays.stream(child.event.frame).map(valueOf).toArray(Value[]::new));
            } else if (!child.is(Event.Type.SUPPOSING)) {
                addCells(child, state, valueOf);
            }
        }
    }
}
