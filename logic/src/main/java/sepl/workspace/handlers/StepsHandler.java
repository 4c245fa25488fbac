package sepl.workspace.handlers;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import sepl.document.Block;
import sepl.document.Block.Display;
import sepl.document.Block.Folded;
import sepl.document.Block.Picture;
import sepl.document.Finding;
import sepl.document.Glyph.Layout;
import sepl.document.Glyph.Role;
import sepl.document.Notation;
import sepl.document.Prose;
import sepl.document.Step;
import sepl.document.Symbol;
import sepl.sl.calculus.Computation;
import sepl.sl.eval.Evaluator;
import sepl.sl.model.Interpreter;
import sepl.sl.model.Markings;
import sepl.sl.model.Model;
import sepl.sl.model.ModelGraph;
import sepl.sl.model.ModelPrinter;
import sepl.sl.model.State;
import sepl.sl.simplify.Rewrite;
import sepl.sl.syntax.ast.Command;
import sepl.sl.syntax.ast.Fields;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.Call;
import sepl.sl.syntax.ast.Formula.Fix;
import sepl.sl.syntax.ast.Formula.Recursion;
import sepl.sl.syntax.ast.Formula.Transform;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Transformer;
import sepl.sl.syntax.passes.FreeVariables;
import sepl.sl.syntax.passes.Inliner;
import sepl.sl.syntax.print.Printer;
import sepl.workspace.statements.Statement;

/** {@code steps} and {@code step}, of a wlp or an sp. */
public final class StepsHandler {

    private static final long LONGEST_RUN = 20_000_000;
    private static final int START_WIDTH = 200;
    private static final int LOOP_WIDTH = 40;

    /**
     * A wlp or an sp.
     *
     * @param plainer the same steps with a predicate for each loop, where a reader is to see those
     * @param states with a model, the state in which its run first came to each command (wlp) or left it (sp)
     * @param approximants how many to show of each loop; with 0 the usual number is offered folded
     */
    private record Calculation(
            Transform written,
            Computation computation,
            @Nullable Computation plainer,
            Fields fields,
            @Nullable IdentityHashMap<Command, Model> states,
            int approximants) {}

    private final Engines engines;

    public StepsHandler(Engines engines) {
        this.engines = engines;
    }

    public StepSeries series(Statement.TransformSteps statement) {
        Calculation calculation = calculation(statement);
        return new StepSeries(
                start(calculation),
                calculation.computation.applications().size(),
                (now, index) -> new StepsHandler(now).step(calculation, index));
    }

    private Calculation calculation(Statement.TransformSteps statement) {
        Transform transform = statement.transform();
        Model model = statement.model();
        Computation computation = engines.calculus().steps(transform);
        IdentityHashMap<Command, Model> states = model == null ? null : states(computation, model);
        Computation plainer = LoopReadings.apply(engines, transform, model)
                ? engines.calculus().readableSteps(transform)
                : null;
        return new Calculation(transform, computation, plainer, engines.fields(), states, statement.approximants());
    }

    private IdentityHashMap<Command, Model> states(Computation computation, Model model) {
        IdentityHashMap<Command, Model> states = new IdentityHashMap<>();
        boolean backwards = computation.transformer() == Transformer.WLP;
        Interpreter.Observer observer = new Interpreter.Observer() {
            @Override
            public void before(Command command, State state) {
                if (backwards && !states.containsKey(command)) {
                    states.put(command, state.model());
                }
            }

            @Override
            public void after(Command command, State state) {
                if (!backwards && !states.containsKey(command)) {
                    states.put(command, state.model());
                }
            }
        };
        new Interpreter(engines.fields(), engines.budget(), observer)
                .runAtMost(computation.program(), model, LONGEST_RUN);
        return states;
    }

    private Block start(Calculation calculation) {
        String role = calculation.computation.transformer() == Transformer.WLP
                ? "backwards from the postcondition "
                : "forwards from the precondition ";
        return Block.say(
                role,
                new Printer(calculation.fields, engines.budget())
                        .formula(calculation.computation.start())
                        .shortened(START_WIDTH));
    }

    private Step step(Calculation calculation, int index) {
        Computation.Application application =
                calculation.computation.applications().get(index);
        Command program = calculation.computation.program();
        Printer printer = new Printer(calculation.fields, engines.budget());
        List<Block> notes = new ArrayList<>(approximants(calculation, application.fixpoint(), printer));
        Computation seen = Objects.requireNonNullElse(calculation.plainer, calculation.computation);
        Computation.Application shown = seen.applications().get(index);
        if (calculation.plainer != null
                && index + 1 == seen.applications().size()
                && calculation.fields.equals(engines.fields())) {
            notes.addAll(LoopReadings.shortForm(
                    engines, calculation.written, engines.calculus().reading(calculation.written)));
        }
        if (calculation.states != null) {
            notes.addAll(onModel(calculation, application, calculation.states.get(application.command())));
        }
        return new Step(
                index + 1,
                application.rule(),
                printer.command(application.command()),
                Inliner.isShort(program) ? printer.listing(program, application.command()) : null,
                printer.madeFrom(application.raw(), application.given()),
                printer.formula(application.simplified()),
                shown.rewrites().stream().map(Rewrite::title).toList(),
                notes,
                calculation.plainer == null
                        ? null
                        : new Step.Plainer(
                                printer.madeFrom(shown.raw(), shown.given()), printer.formula(shown.simplified())),
                legend(seen, shown, printer));
    }

    /** What the name of each loop's fixpoint stands for, inside that loop and where the steps after it call it. */
    private List<Prose> legend(Computation computation, Computation.Application application, Printer printer) {
        Set<String> open = new FreeVariables(engines.budget()).recursions(application.raw());
        List<Prose> legend = new ArrayList<>();
        for (int i = 0; i < computation.applications().size(); i++) {
            Computation.Application loop = computation.applications().get(i);
            Fix fixpoint = loop.fixpoint();
            if (fixpoint == null) {
                continue;
            }
            List<String> parameters = fixpoint.parameters();
            Notation name = printer.formula(new Recursion(fixpoint.name(), parameters, Formulas.variables(parameters)));
            if (open.contains(fixpoint.name())) {
                String role = computation.transformer() == Transformer.WLP ? "what must hold" : "what is known";
                Notation heading = printer.heading(loop.command()).shortened(LOOP_WIDTH);
                legend.add(Prose.of(name, " stands for " + role + " at each test of ", heading));
            } else if (calls(application.raw(), fixpoint.name())) {
                legend.add(Prose.of(name, " is the fixpoint of step ", i + 1));
            }
        }
        return legend;
    }

    private boolean calls(Formula formula, String name) {
        return Formulas.anyNode(
                formula,
                engines.budget(),
                node -> node instanceof Call call && call.predicate().name().equals(name));
    }

    private List<Block> approximants(Calculation calculation, @Nullable Fix loop, Printer printer) {
        if (loop == null) {
            return List.of();
        }
        List<Block> blocks = new ArrayList<>();
        int count =
                calculation.approximants == 0 ? Statement.TransformSteps.USUAL_APPROXIMANTS : calculation.approximants;
        for (Formula approximant :
                calculation.computation.approximants(loop, count, calculation.fields, engines.budget())) {
            blocks.add(new Display(new Notation.Builder()
                    .word(Role.VARIABLE, loop.name() + blocks.size())
                    .add(Layout.SPACE, Symbol.DEFINED_AS, Layout.SPACE, Layout.INDENT)
                    .add(printer.formula(approximant))
                    .add(Layout.OUTDENT)
                    .build()));
        }
        return calculation.approximants == 0
                ? List.of(new Folded("the first approximants of " + loop.name(), blocks, Folded.Otherwise.LEFT_OUT))
                : blocks;
    }

    private List<Block> onModel(Calculation calculation, Computation.Application application, @Nullable Model state) {
        boolean backwards = calculation.computation.transformer() == Transformer.WLP;
        if (state == null) {
            return List.of(Block.say(
                    backwards
                            ? "the run does not come to this command"
                            : "the run passes this command by, or does not get past it"));
        }
        Formula formula = calculation.computation.closed(application.simplified(), engines.budget());
        Finding truth = new Evaluator(calculation.fields, engines.solver(), engines.budget())
                .evaluate(state, formula)
                .finding();
        return truth.remarking(Prose.of(" of the state ", backwards ? "before" : "after", " this command"))
                .then(new ModelPrinter(state).blocks())
                .then(ModelGraph.picture(state, calculation.fields, new Markings(), Picture.Purpose.EXTRA))
                .blocks();
    }
}
