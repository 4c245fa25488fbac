package sepl.sl.shape.analyse;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.document.Notation;
import sepl.document.Prose;
import sepl.document.Verdict;
import sepl.sl.calculus.Calculus;
import sepl.sl.model.Model;
import sepl.sl.model.Outcome;
import sepl.sl.model.Stacks;
import sepl.sl.model.Value;
import sepl.sl.prover.Judgements;
import sepl.sl.prover.TripleJudgements;
import sepl.sl.prover.TripleResult;
import sepl.sl.refute.Counterexample;
import sepl.sl.shape.domain.Shape;
import sepl.sl.shape.domain.ShapeGraph;
import sepl.sl.shape.domain.ValueSet;
import sepl.sl.shape.present.ValuePhrases;
import sepl.sl.shape.translate.AbstractInterpreter;
import sepl.sl.shape.translate.Journal;
import sepl.sl.shape.translate.ProgramPoint;
import sepl.sl.shape.translate.ShapeFinder;
import sepl.sl.shape.translate.Translation;
import sepl.sl.syntax.ast.Command;
import sepl.sl.syntax.ast.Command.Assert;
import sepl.sl.syntax.ast.Command.If;
import sepl.sl.syntax.ast.Command.Invoke;
import sepl.sl.syntax.ast.Command.Program;
import sepl.sl.syntax.ast.Command.Sequence;
import sepl.sl.syntax.ast.Command.Skip;
import sepl.sl.syntax.ast.Command.While;
import sepl.sl.syntax.ast.Fields;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.Transform;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Predicate;
import sepl.sl.syntax.ast.Term;
import sepl.sl.syntax.ast.Transformer;
import sepl.sl.syntax.passes.FreeVariables;
import sepl.sl.syntax.passes.Inliner;
import sepl.sl.syntax.print.Printer;
import sepl.sl.verify.Triple;
import sepl.smt.Solver;

/**
 * Decides whether a program can fault. It is safe if running it on shapes raises no alarm. Otherwise models of the
 * starting shape are run in search of a fault, and then the prover is asked.
 */
public final class ShapeAnalysis {
    // The share of the time that is left which each stage may take.
    private static final double SHAPES_SHARE = 0.5;
    private static final double SEARCH_SHARE = 0.4;
    private static final double PROOF_SHARE = 0.5;
    private static final double PIPELINE_SHARE = 0.25;
    private static final double PIPELINE_SHAPE_SHARE = 0.1;

    private static final long PIPELINE_STEPS = 4_000;
    private static final List<Integer> PIPELINE_CASES = List.of(12, 2);

    /** A command that the shapes do not show to be safe. */
    public record Alarm(Command command, Prose reason) {}

    /** A run that faults, from a model of the precondition. */
    public record Fault(Model start, List<Value.Location> allocating, Outcome.Fault end) {}

    /**
     * What was found.
     *
     * @param program the program written out, to whose commands the points refer
     * @param proved whether the prover has shown it safe
     * @param coarse whether time ran out, so that the shapes have more states than they otherwise would
     */
    public record Result(
            Command program,
            List<ProgramPoint> points,
            List<Alarm> alarms,
            List<Command> leaks,
            @Nullable Fault fault,
            boolean proved,
            boolean coarse) {
        public Verdict verdict() {
            if (fault != null) {
                return Verdict.FAULT;
            }
            return proved || alarms.isEmpty() ? Verdict.SAFE : Verdict.UNKNOWN;
        }
    }

    /** The route of Sims (2007): the weakest safe precondition, its sp, and the shape of that if it is soon found. */
    public record Pipeline(
            Formula safety, Formula post, @Nullable Shape shape) {}

    private final ShapeFinder shapes;
    private final Stacks stacks;
    private final Supplier<List<Predicate>> predicates;
    private final Fields fields;
    private final Budget budget;

    /** The prover may fold its invariants with these predicates. */
    public ShapeAnalysis(ShapeFinder shapes, Stacks stacks, Supplier<List<Predicate>> predicates) {
        this.shapes = shapes;
        this.stacks = stacks;
        this.predicates = predicates;
        this.fields = shapes.fields;
        this.budget = shapes.budget;
    }

    public Result of(Command written, Formula pre) {
        Result result = byShapes(written, pre, false);
        if (result.alarms.isEmpty()) {
            return result;
        }
        Command program = result.program;
        Formula given = new Calculus(fields, budget).raw(pre);
        Shape start = result.points.get(0).shape();
        Fault fault =
                shapes.within(SEARCH_SHARE, own -> new FaultSearch(program, given, stacks, fields, own).from(start));
        TripleResult proof = fault != null ? null : shapes.within(PROOF_SHARE, own -> verify(program, pre, own));
        Counterexample run = proof instanceof TripleResult.Refuted refuted ? refuted.run() : null;
        if (run != null && run.outcome() instanceof Outcome.Fault end) {
            fault = new Fault(run.start(), run.allocating(), end);
        }
        boolean proved = proof != null && proof.verdict() == Verdict.VALID;
        if (proved && result.alarms.stream().anyMatch(alarm -> alarm.command instanceof Invoke)) {
            result = byShapes(written, pre, true);
        }
        return new Result(result.program, result.points, result.alarms, result.leaks, fault, proved, result.coarse);
    }

    /** What the shapes show by themselves. */
    public Result byShapes(Command written, Formula pre, boolean contractsHold) {
        Command program = bare(written);
        Set<String> variables = new TreeSet<>();
        if (stacks == Stacks.TOTAL) {
            variables.addAll(new FreeVariables(budget).of(new Calculus(fields, budget).raw(pre)));
            program.addVariablesTo(variables, budget);
        }
        ShapeFinder.Result<Result> found = shapes.attempt(
                SHAPES_SHARE,
                effort -> {
                    Translation translation = new Translation(effort, new Journal(null));
                    Consumer<ShapeGraph> giveValues =
                            graph -> variables.forEach(name -> graph.restrict(graph.extend(name), ValueSet.DEFINED));
                    Shape start = translation.of(pre).map(giveValues, effort);
                    AbstractInterpreter execution = translation.interpreter(program, contractsHold);
                    execution.run(start);
                    return result(program, start, execution);
                },
                () -> new Result(
                        program,
                        List.of(new ProgramPoint(ProgramPoint.Place.START, program, shapes.top())),
                        List.of(new Alarm(
                                program.parts().isEmpty()
                                        ? program
                                        : program.parts().get(0),
                                Prose.of("time ran out before it was reached"))),
                        List.of(),
                        null,
                        false,
                        true));
        Result result = found.value();
        return new Result(program, result.points, result.alarms, result.leaks, null, false, found.coarse());
    }

    /** The program written out, without the assertions and invariants that only {@code verify} reads. */
    private Command bare(Command command) {
        budget.poll();
        if (command instanceof If branch) {
            return new If(branch.test(), bare(branch.then()), bare(branch.otherwise()));
        }
        if (command instanceof While loop) {
            return new While(loop.test(), null, bare(loop.body()));
        }
        if (command instanceof Sequence || command instanceof Program || command instanceof Assert) {
            List<Command> parts = command.parts().stream()
                    .filter(part -> !(part instanceof Assert))
                    .map(this::bare)
                    .toList();
            return parts.isEmpty() ? new Skip() : Command.sequence(parts);
        }
        return Inliner.copy(command, budget);
    }

    private Result result(Command program, Shape start, AbstractInterpreter execution) {
        List<ProgramPoint> points =
                new ArrayList<>(List.of(new ProgramPoint(ProgramPoint.Place.START, program, start)));
        points.addAll(execution.points);
        List<Alarm> alarms = execution.hazards.stream()
                .map(hazard -> new Alarm(hazard.command(), reason(hazard)))
                .toList();
        return new Result(program, points, alarms, execution.leaks, null, false, false);
    }

    private Prose reason(AbstractInterpreter.Hazard hazard) {
        Term term = hazard.term();
        if (term == null) {
            return Prose.of("the call is not shown to meet a proved contract");
        }
        Notation shown = new Printer(fields, budget).term(term);
        boolean divisor = hazard.found().equals(ValueSet.INTEGER)
                && hazard.command().terms().stream().anyMatch(whole -> divides(whole, term));
        if (hazard.found().equals(ValueSet.UNDEFINED)) {
            return Prose.of(shown, " may have no value");
        }
        String unfit = divisor ? "0" : ValuePhrases.words(hazard.found(), null, null, ValuePhrases.Form.ONE);
        return Prose.of(shown, " may be ", unfit);
    }

    private static boolean divides(Term whole, Term divisor) {
        return (whole instanceof Term.Binary binary
                        && binary.operator().isDivision()
                        && binary.right().equals(divisor))
                || whole.operands().stream().anyMatch(operand -> divides(operand, divisor));
    }

    private TripleResult verify(Command program, Formula pre, Budget own) {
        try (Solver solver = new Solver(own)) {
            return new TripleJudgements(new Judgements(fields, stacks, predicates, solver, own))
                    .verify(new Triple(pre, program, Formulas.TRUE, Set.of()));
        }
    }

    /** Null if the program is long, has calls, or is too much work. */
    public @Nullable Pipeline pipeline(Command program) {
        if (program.anyCommand(budget, Invoke.class::isInstance) || !Inliner.isShort(program)) {
            return null;
        }
        return shapes.within(PIPELINE_SHARE, own -> {
            Calculus calculus = new Calculus(fields, own);
            Formula safety = calculus.simplified(new Transform(Transformer.WLP, Formulas.TRUE, program));
            Formula post = new Transform(Transformer.SP, safety, program);
            Formula shown = calculus.simplified(post);
            return new Pipeline(safety, shown, quickShape(post));
        });
    }

    private @Nullable Shape quickShape(Formula formula) {
        for (int cases : PIPELINE_CASES) {
            Shape shape = shapes.within(
                    PIPELINE_SHAPE_SHARE,
                    own -> new Translation(shapes.effort(cases, PIPELINE_STEPS, own), new Journal(null)).of(formula));
            if (shape != null) {
                return shape;
            }
        }
        return null;
    }
}
