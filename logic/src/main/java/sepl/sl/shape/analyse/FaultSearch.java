package sepl.sl.shape.analyse;

import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.sl.eval.AssertionChecker;
import sepl.sl.eval.Evaluator;
import sepl.sl.model.Interpreter;
import sepl.sl.model.Model;
import sepl.sl.model.ModelPrinter;
import sepl.sl.model.Outcome;
import sepl.sl.model.Stacks;
import sepl.sl.model.State;
import sepl.sl.model.Value;
import sepl.sl.shape.domain.Samples;
import sepl.sl.shape.domain.Shape;
import sepl.sl.syntax.ast.Command;
import sepl.sl.syntax.ast.Fields;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Kind;
import sepl.sl.syntax.passes.FreeVariables;
import sepl.smt.Solver;

/** Runs a program on models of a shape, small ones first. The evaluator confirms the start of any run that faults. */
final class FaultSearch {
    private static final List<Integer> SIZES = List.of(0, 1, 2, 3, 4, 6, 9, 14);
    private static final int TRIES = 24;
    private static final long STEPS = 100_000;
    private static final long ALL_STEPS = 1_500_000;

    private final Command program;
    private final Formula pre;
    private final Stacks stacks;
    private final Fields fields;
    private final Budget budget;
    private final Set<String> tried = new HashSet<>();
    private long steps;

    /** The precondition must have no wlp or sp left in it. */
    FaultSearch(Command program, Formula pre, Stacks stacks, Fields fields, Budget budget) {
        this.program = program;
        this.pre = pre;
        this.stacks = stacks;
        this.fields = fields;
        this.budget = budget;
    }

    ShapeAnalysis.@Nullable Fault from(Shape start) {
        if (start.isBottom()) {
            return null;
        }
        Set<String> variables = new TreeSet<>(new FreeVariables(budget).of(pre));
        program.addVariablesTo(variables, budget);
        Random random = new Random(0);
        try (Solver solver = new Solver(budget)) {
            Evaluator evaluator = new Evaluator(fields, solver, budget);
            for (int size : SIZES) {
                for (int i = 0; i < Math.max(TRIES, start.cases.size()) && steps < ALL_STEPS; i++) {
                    Model model = new Samples(random, size, budget).of(start.cases.get(i % start.cases.size()));
                    ShapeAnalysis.Fault fault = model == null ? null : run(filled(model, variables), evaluator);
                    if (fault != null) {
                        return plainer(fault, evaluator);
                    }
                }
            }
        }
        return null;
    }

    private Model filled(Model model, Set<String> variables) {
        State state = new State(model);
        if (stacks == Stacks.TOTAL) {
            variables.forEach(name -> state.stack().putIfAbsent(name, Value.Simple.NIL));
        }
        return state.model();
    }

    private ShapeAnalysis.@Nullable Fault run(Model model, Evaluator evaluator) {
        if (!tried.add(new ModelPrinter(model).whole())) {
            return null;
        }
        Outcome outcome = new Interpreter(fields, budget, Interpreter.Observer.NONE, new AssertionChecker(evaluator))
                .runAtMost(program, model, STEPS);
        steps += outcome == null ? STEPS : 0;
        return outcome instanceof Outcome.Fault end
                        && evaluator.evaluate(model, pre).is(true)
                ? new ShapeAnalysis.Fault(model, List.of(), end)
                : null;
    }

    /** With nil in each variable, and 0 for each atom and truth value in a cell, whose value makes no difference. */
    private ShapeAnalysis.Fault plainer(ShapeAnalysis.Fault found, Evaluator evaluator) {
        ShapeAnalysis.Fault fault = found;
        for (String variable : found.start().stack().keySet()) {
            State state = new State(fault.start());
            state.stack().put(variable, Value.Simple.NIL);
            fault = ifAlike(state, fault, evaluator);
        }
        for (int at = 0; at < found.start().locations(); at++) {
            for (int i = 0; i < fields.count(); i++) {
                Value[] cell = fault.start().cell(at);
                if (cell != null && (cell[i].kind() == Kind.ATOM || cell[i].kind() == Kind.BOOL)) {
                    State state = new State(fault.start());
                    Value[] changed = cell.clone();
                    changed[i] = new Value.Small(0);
                    state.put(new Value.Location(at), changed);
                    fault = ifAlike(state, fault, evaluator);
                }
            }
        }
        return fault;
    }

    private ShapeAnalysis.Fault ifAlike(State start, ShapeAnalysis.Fault fault, Evaluator evaluator) {
        ShapeAnalysis.Fault other = run(start.model(), evaluator);
        String cause = fault.end().cause().toString();
        return other != null && cause.equals(other.end().cause().toString()) ? other : fault;
    }
}
