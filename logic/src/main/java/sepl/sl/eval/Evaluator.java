package sepl.sl.eval;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.budget.Stopped;
import sepl.document.Finding;
import sepl.document.Verdict;
import sepl.sl.calculus.Calculus;
import sepl.sl.eval.arithmetic.ConditionSolver;
import sepl.sl.eval.compile.Compiler;
import sepl.sl.eval.machine.Bounds;
import sepl.sl.eval.machine.Compiled;
import sepl.sl.eval.machine.Event;
import sepl.sl.eval.machine.Machine;
import sepl.sl.eval.machine.Query;
import sepl.sl.eval.machine.Recorder;
import sepl.sl.eval.machine.Schedule;
import sepl.sl.eval.machine.WandProver;
import sepl.sl.model.Model;
import sepl.sl.syntax.ast.Fields;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.Named;
import sepl.sl.syntax.ast.Formula.Transform;
import sepl.sl.syntax.ast.Transformer;
import sepl.smt.Solver;
import sepl.text.Spelling;

/** Decides whether a model satisfies a formula (Sims 2007, Fig. 2.2). It may not know, but it is never wrong. */
public final class Evaluator {
    /** The formula's truth, or, if that is null, why it is not known and what to try. */
    public record Result(@Nullable Boolean truth, String reason, String advice) {
        static Result of(boolean truth) {
            return new Result(truth, "", "");
        }

        public boolean is(boolean value) {
            return truth != null && truth == value;
        }

        public Finding finding() {
            return truth == null ? Finding.unknown(reason, advice) : Finding.of(Verdict.of(truth));
        }
    }

    /** A result, and the record of the search that found it. */
    public record Run(Result result, @Nullable Event account) {}

    final Fields fields;
    private final Solver solver;
    private final WandProver prover;
    final Budget budget;

    public Evaluator(Fields fields, Solver solver, Budget budget) {
        this(fields, solver, WandProver.NONE, budget);
    }

    public Evaluator(Fields fields, Solver solver, WandProver prover, Budget budget) {
        this.prover = prover;
        this.fields = fields;
        this.solver = solver;
        this.budget = budget;
    }

    /** The formula may have {@code wlp} and {@code sp} in it. */
    public Result evaluateWritten(Model model, Formula formula) {
        if (formula instanceof Named named) {
            return evaluateWritten(model, named.body());
        }
        Formula raw = new Calculus(fields, budget).raw(formula);
        Boolean truth = formula instanceof Transform wlp && wlp.transformer() == Transformer.WLP
                ? OneRun.decide(wlp, model, end -> evaluateWritten(end, wlp.body()).truth, fields, budget)
                : null;
        return truth == null ? evaluate(model, raw) : Result.of(truth);
    }

    /** The formula must have no {@code wlp} or {@code sp} left in it. */
    public Result evaluate(Model model, Formula formula) {
        Compiled program = Compiler.compile(formula, fields, budget);
        Boolean truth = Walk.decide(program, model, budget);
        return truth == null ? search(model, program, Recorder::off).result : Result.of(truth);
    }

    public Run record(Model model, Formula formula) {
        return search(model, Compiler.compile(formula, fields, budget), Recorder::on);
    }

    Run search(Model model, Compiled program, Supplier<Recorder> recorders) {
        Event misfit = Coverage.misfit(program, model, budget);
        if (misfit != null) {
            return new Run(Result.of(false), misfit);
        }
        Schedule schedule = new Schedule();
        try {
            for (Bounds bounds = schedule.next(); bounds != null; bounds = schedule.next()) {
                Query query = new Machine(
                                program, model, bounds, recorders.get(), new ConditionSolver(solver), prover, budget)
                        .run();
                if (query != null && query.isComplete()) {
                    boolean truth = query.proved().is(true);
                    return new Run(Result.of(truth), truth ? query.proof : query.furthest);
                }
                schedule.report(bounds, query != null);
            }
        } catch (Stopped stopped) {
            if (stopped.reason() != Stopped.Cause.TIME || schedule.cutoffs().isEmpty()) {
                throw stopped;
            }
            return new Run(unknown(schedule, "time ran out: "), null);
        }
        return new Run(unknown(schedule, ""), null);
    }

    private static Result unknown(Schedule schedule, String prefix) {
        if (schedule.cutoffs().contains(Bounds.Cutoff.DEPTH)) {
            return new Result(
                    null,
                    prefix + "a fixpoint goes on for more than " + Spelling.count(schedule.depthReached(), "unfolding")
                            + " without ending or coming back to a state",
                    "bound the recursion or the loop"
                            + (prefix.isEmpty() ? "" : ", or allow more with `:set timeout`"));
        }
        if (schedule.cutoffs().contains(Bounds.Cutoff.WAND)) {
            return new Result(
                    null,
                    prefix + "a wand allows extensions of any size, no small one refutes it, and no proof was found",
                    "give its left side as a fixed number of cells");
        }
        return new Result(
                null,
                "the solver could not decide the arithmetic",
                "avoid multiplying or dividing quantified variables");
    }
}
