package sepl.workspace.handlers;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import sepl.block.Timeouts;
import sepl.budget.Budget;
import sepl.document.Block;
import sepl.document.Block.Picture;
import sepl.document.Finding;
import sepl.sl.calculus.Calculus;
import sepl.sl.eval.Evaluator;
import sepl.sl.eval.explain.Explainer;
import sepl.sl.model.Markings;
import sepl.sl.model.Model;
import sepl.sl.model.ModelGraph;
import sepl.sl.model.Stacks;
import sepl.sl.prover.Judgements;
import sepl.sl.shape.analyse.ShapeAnalysis;
import sepl.sl.shape.translate.ShapeFinder;
import sepl.sl.syntax.ast.Fields;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.print.Printer;
import sepl.smt.Solver;
import sepl.workspace.definitions.Definitions;
import sepl.workspace.definitions.Settings;

/** The engines for one statement. They work within its budget and share its solver, which ends when this is closed. */
public final class Engines implements AutoCloseable {
    private final Definitions definitions;
    private final Settings settings;
    private final Budget budget;
    private final Solver solver;

    public Engines(Definitions definitions, Settings settings, Budget budget) {
        this.definitions = definitions;
        this.settings = settings;
        this.budget = budget;
        this.solver = new Solver(budget);
    }

    public Budget budget() {
        return budget;
    }

    public Solver solver() {
        return solver;
    }

    Stacks stacks() {
        return settings.stacks();
    }

    ShapeFinder shapes() {
        return new ShapeFinder(fields(), settings.numbers(), budget);
    }

    ShapeAnalysis analysis() {
        return new ShapeAnalysis(shapes(), stacks(), definitions::predicates);
    }

    /** The statement that would allow more time. */
    String longerTimeout() {
        return Timeouts.longer(settings.timeout);
    }

    public Fields fields() {
        return definitions.fields();
    }

    public Printer printer() {
        return new Printer(fields(), budget);
    }

    public Calculus calculus() {
        return new Calculus(fields(), budget);
    }

    Evaluator evaluator() {
        return new Evaluator(fields(), solver, (model, wand) -> judgements().proves(model, wand), budget);
    }

    Finding explain(Model model, Formula formula) {
        return new Explainer(evaluator(), printer(), budget).explain(model, formula);
    }

    public Judgements judgements() {
        return new Judgements(fields(), stacks(), definitions::predicates, solver, budget);
    }

    /** Work on a remark, which may take half of the time that is left. Null if that was not enough. */
    <T> @Nullable T aside(Function<Judgements, @Nullable T> work) {
        return Timeouts.withinHalf(budget, half -> {
            try (Solver own = new Solver(half)) {
                return work.apply(new Judgements(fields(), stacks(), definitions::predicates, own, half));
            }
        });
    }

    public Block picture(Model model, Picture.Purpose purpose) {
        return picture(model, new Markings(), purpose);
    }

    Block picture(Model model, Markings markings, Picture.Purpose purpose) {
        return ModelGraph.picture(model, fields(), markings, purpose);
    }

    @Override
    public void close() {
        solver.close();
    }
}
