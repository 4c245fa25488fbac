package sepl.sl.shape.translate;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.budget.Stopped;
import sepl.document.Notation;
import sepl.sl.calculus.Calculus;
import sepl.sl.shape.domain.Effort;
import sepl.sl.shape.domain.NumericDomain;
import sepl.sl.shape.domain.Shape;
import sepl.sl.syntax.ast.Command.Invoke;
import sepl.sl.syntax.ast.Fields;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.Transform;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.print.Printer;

/** Finds the shape of a formula within a budget. If the time does not suffice, it gives a coarser one. */
public final class ShapeFinder {
    private static final int MOST_CASES = 40;
    private static final int FEW_CASES = 3;

    // The share of the time that is left which one attempt may take.
    private static final double SHAPE_SHARE = 0.6;
    private static final double STEPS_SHARE = 0.4;

    /**
     * What was found.
     *
     * @param coarse whether time ran out, so that it has more states than it otherwise would
     */
    public record Result<T>(T value, boolean coarse) {}

    /** One stage in the building of a shape. The note may be empty. */
    public record Stage(String rule, Notation subject, String note, Shape shape) {}

    /** The first stages and the last, and how many are left out between. */
    public record History(List<Stage> stages, int omitted) {}

    public final Fields fields;
    public final Budget budget;
    private final NumericDomain domain;

    public ShapeFinder(Fields fields, NumericDomain domain, Budget budget) {
        this.fields = fields;
        this.domain = domain;
        this.budget = budget;
    }

    public Result<Shape> of(Formula formula) {
        refuseCalls(formula);
        return attempt(SHAPE_SHARE, effort -> new Translation(effort, new Journal(null)).of(formula), this::top);
    }

    public Result<History> steps(Formula formula) {
        refuseCalls(formula);
        Printer printer = new Printer(fields, budget);
        Function<Shape, Stage> result =
                shape -> new Stage("result", printer.formula(formula).shortened(Journal.WIDTH), "", shape);
        return attempt(
                STEPS_SHARE,
                effort -> {
                    Journal journal = new Journal(printer);
                    Shape shape = new Translation(effort, journal).of(formula);
                    List<Stage> stages = new ArrayList<>(journal.stages);
                    Stage last = stages.get(stages.size() - 1);
                    if (journal.omitted == 0 && last.shape.cases.equals(shape.cases)) {
                        return new History(stages, 0);
                    }
                    stages.add(result.apply(shape));
                    return new History(stages, journal.omitted);
                },
                () -> new History(List.of(result.apply(top())), 0));
    }

    /** The calculus has no rule for a call, and says so. */
    private void refuseCalls(Formula formula) {
        Formulas.forEachNode(formula, budget, node -> {
            if (node instanceof Transform transform) {
                transform.command().forEachCommand(budget, command -> {
                    if (command instanceof Invoke) {
                        new Calculus(fields, budget)
                                .raw(new Transform(transform.transformer(), Formulas.TRUE, command));
                    }
                });
            }
        });
    }

    public Shape top() {
        return Shape.top(effort(1, 0, budget));
    }

    public Effort effort(int cases, long steps, Budget own) {
        return new Effort(fields, domain, cases, steps, own);
    }

    /** Tries with full precision for a share of the time, then with intervals and few cases, and then gives up. */
    public <T> Result<T> attempt(double share, Function<Effort, T> work, Supplier<T> otherwise) {
        T sharp = within(share, own -> work.apply(effort(MOST_CASES, Long.MAX_VALUE, own)));
        if (sharp != null) {
            return new Result<>(sharp, false);
        }
        T rough = within(
                share, own -> work.apply(new Effort(fields, NumericDomain.INTERVALS, FEW_CASES, Long.MAX_VALUE, own)));
        return new Result<>(rough == null ? otherwise.get() : rough, true);
    }

    /** Does work with a share of the time that is left. Null if that does not suffice. */
    public <T> @Nullable T within(double share, Function<Budget, @Nullable T> work) {
        Budget own = budget.part(Duration.ofNanos((long) (budget.remaining().toNanos() * share)));
        try {
            return budget.interruptibly(() -> work.apply(own), own::interrupt);
        } catch (Effort.Spent spent) {
            return null;
        } catch (Stopped stopped) {
            if (stopped.reason() == Stopped.Cause.INTERRUPT) {
                throw stopped;
            }
            return null;
        }
    }
}
