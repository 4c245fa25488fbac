package sepl.sl.eval;

import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import sepl.budget.Budget;
import sepl.sl.calculus.Calculus;
import sepl.sl.model.Interpreter;
import sepl.sl.model.Model;
import sepl.sl.model.State;
import sepl.sl.model.Value.Location;
import sepl.sl.syntax.ast.Command.Assert;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.Exists;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Proc;
import sepl.sl.syntax.passes.FreeVariables;

/**
 * Checks the assertions of one run, with the meaning that {@code verify} gives them. In a procedure's body they
 * describe its own cells: those that its precondition took from the caller, and those that it has made since.
 */
public final class AssertionChecker implements Interpreter.Assertions {
    private final Evaluator evaluator;
    private final Calculus calculus;
    private final Budget budget;
    private final Consumer<Assert> undecided;
    private final Map<Proc, Boolean> asserts = new HashMap<>();

    /** For each call that is under way, the cells that belong to its callers. */
    private final Deque<BitSet> frames = new ArrayDeque<>();

    /** An assertion that the evaluator cannot decide is reported, and lets the run go on. */
    public AssertionChecker(Evaluator evaluator, Consumer<Assert> undecided) {
        this.evaluator = evaluator;
        this.budget = evaluator.budget;
        this.calculus = new Calculus(evaluator.fields, budget);
        this.undecided = undecided;
    }

    public AssertionChecker(Evaluator evaluator) {
        this(evaluator, assertion -> {});
    }

    @Override
    public boolean allow(Assert assertion, State state) {
        Model own = state.model().without(frame());
        Boolean truth =
                evaluator.evaluate(own, closed(assertion.formula(), own)).truth();
        if (truth == null) {
            undecided.accept(assertion);
        }
        return truth == null || truth;
    }

    /** A run does not check contracts, so a procedure whose precondition is false gets all of its caller's cells. */
    @Override
    public void entering(Proc proc, State state) {
        BitSet frame = frame();
        if (asserts.computeIfAbsent(proc, first -> first.reachesAnAssertion(budget))) {
            Model offered = state.model().without(frame);
            BitSet taken = Footprint.of(closed(proc.text().requires(), offered), offered, evaluator);
            if (taken != null) {
                frame = state.model().cells();
                frame.andNot(taken);
            }
        }
        frames.push(frame);
    }

    @Override
    public void leaving() {
        frames.pop();
    }

    @Override
    public void allocated(Location location) {
        if (frame().get(location.id())) {
            frames.forEach(frame -> frame.clear(location.id()));
        }
    }

    private BitSet frame() {
        return frames.isEmpty() ? new BitSet() : frames.element();
    }

    /** A variable without a value may be a logical one, which has any value. Under a negation it may also have none. */
    private Formula closed(Formula written, Model model) {
        Formula formula = calculus.raw(written);
        boolean negates = Formulas.anyNode(formula, budget, AssertionChecker::negatesAPart);
        for (String name : new FreeVariables(budget).of(formula)) {
            if (!model.stack().containsKey(name)) {
                Formula withValue = new Exists(name, formula);
                formula = negates ? Formulas.or(withValue, formula) : withValue;
            }
        }
        return formula;
    }

    private static boolean negatesAPart(Formula formula) {
        return switch (formula.form()) {
            case NOT, IMPLIES, IFF, WAND, TRANSFORM -> true;
            case CONSTANT, EMP, COMPARISON, HAS_KIND, POINTS_TO, SUBSTITUTION, STAR, AND, OR -> false;
            case EXISTS, FORALL, FIX, RECURSION, CALL, NAMED -> false;
        };
    }
}
