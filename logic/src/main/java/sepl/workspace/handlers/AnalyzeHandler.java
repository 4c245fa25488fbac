package sepl.workspace.handlers;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import sepl.block.Timeouts;
import sepl.document.Block;
import sepl.document.Block.Display;
import sepl.document.Block.Folded;
import sepl.document.Block.Outline;
import sepl.document.Block.Paragraph;
import sepl.document.Block.Picture;
import sepl.document.Block.Steps;
import sepl.document.Derivation;
import sepl.document.Finding;
import sepl.document.Glyph;
import sepl.document.Notation;
import sepl.document.Prose;
import sepl.document.Step;
import sepl.document.Verdict;
import sepl.sl.eval.AssertionChecker;
import sepl.sl.model.Interpreter;
import sepl.sl.model.Markings;
import sepl.sl.model.Outcome;
import sepl.sl.model.Stacks;
import sepl.sl.model.State;
import sepl.sl.shape.analyse.ShapeAnalysis;
import sepl.sl.shape.domain.Shape;
import sepl.sl.shape.present.Presentation;
import sepl.sl.shape.translate.ProgramPoint;
import sepl.sl.syntax.ast.Command;
import sepl.sl.syntax.ast.Command.Skip;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.Transform;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Transformer;
import sepl.sl.syntax.passes.Inliner;
import sepl.sl.syntax.print.Printer;
import sepl.text.Limits;
import sepl.text.Span;
import sepl.text.Spelling;
import sepl.workspace.statements.Progress;

/** {@code analyze C from P}. */
public final class AnalyzeHandler {
    private static final int CASES_AT_A_POINT = 4;
    private static final int FEW_POINTS = 4;
    private static final int LOOPS_IN_THE_GIST = 3;
    private static final Prose UNREACHED = Prose.of("No run gets here.");
    private static final int MOST_REMARKS = 8;
    private static final int RUN_SHOWN = 12;
    private static final int FORMULA_WIDTH = 300;
    private static final int HEADING_WIDTH = 80;
    private static final int HEADING_WIDTH_IN_THE_GIST = 60;

    private final Engines engines;
    private final Progress progress;
    private final Printer printer;

    public AnalyzeHandler(Engines engines, Progress progress) {
        this.engines = engines;
        this.progress = progress;
        this.printer = engines.printer();
    }

    public Finding analyze(Command command, Formula pre, @Nullable Span prePlace) {
        progress.isQuestion = true;
        ShapeAnalysis analysis = engines.analysis();
        ShapeAnalysis.Result result = analysis.of(command, pre);
        warn(result, command);
        if (prePlace != null && result.verdict() == Verdict.SAFE) {
            Premises.warnIfVacuous(engines, progress, pre, "precondition", prePlace);
        }
        Finding[] shown = {verdict(result)};
        return Timeouts.recover(
                () -> {
                    shown[0] = shown[0].then(gist(result)).then(points(result));
                    return shown[0].then(pipeline(analysis.pipeline(result.program()), result.program()));
                },
                stopped ->
                        shown[0].then(Block.say("there was no time to show more; ", ShapeHandler.moreTime(engines))));
    }

    private void warn(ShapeAnalysis.Result result, Command written) {
        if (result.coarse()) {
            new ShapeHandler(engines, progress).warnOfCoarseness();
        }
        if (written.anyCommand(engines.budget(), part -> !part.assertions().isEmpty())) {
            progress.warn("`analyze` ignores assertions and invariants", null, "`verify` checks them");
        }
        result.leaks().stream()
                .limit(MOST_REMARKS)
                .forEach(command -> progress.warn(
                        "`" + printer.heading(command).shortened(HEADING_WIDTH)
                                + "` may leak: after it, some cell may be out of every variable's reach",
                        null,
                        "dispose of the cell first, or keep a pointer to it"));
    }

    private Finding verdict(ShapeAnalysis.Result result) {
        ShapeAnalysis.Fault fault = result.fault();
        if (fault != null) {
            return fault(result.program(), fault);
        }
        if (result.verdict() == Verdict.SAFE) {
            String remark = "";
            if (result.points().get(0).shape().isBottom()) {
                remark = ", since no state satisfies the precondition";
            } else if (result.proved()) {
                remark = ", by a proof as `verify` makes it; the shapes alone do not show it";
            }
            return Finding.of(Verdict.SAFE).remarking(Prose.of(remark));
        }
        List<Prose> alarms = result.alarms().stream()
                .limit(MOST_REMARKS)
                .map(alarm -> Prose.of(
                        "at `" + printer.heading(alarm.command()).shortened(HEADING_WIDTH) + "`, ", alarm.reason()))
                .toList();
        return Finding.unknown(
                Prose.join(alarms, "; ") + ", but no run was found that faults",
                result.coarse()
                        ? ShapeHandler.moreTime(engines)
                        : "say more after `from`, or give an invariant and use `verify`");
    }

    private Finding fault(Command program, ShapeAnalysis.Fault fault) {
        Outcome.Fault end = fault.end();
        return Evidence.counterexample(
                        Evidence.faulted(end, printer),
                        fault.start(),
                        fault.allocating(),
                        run(program, fault),
                        end.state())
                .then(engines.picture(end.state(), Markings.of(end, engines.budget()), Picture.Purpose.EXTRA));
    }

    /** The last steps of the run before it faults. */
    private List<Block> run(Command program, ShapeAnalysis.Fault fault) {
        Deque<Supplier<Derivation>> last = new ArrayDeque<>();
        long[] earlier = {0};
        Consumer<Supplier<Derivation>> keep = step -> {
            last.add(step);
            if (last.size() > RUN_SHOWN) {
                last.remove();
                earlier[0]++;
            }
        };
        Interpreter.Observer observer = new Interpreter.Observer() {
            @Override
            public void after(Command command, State state) {
                if (command.parts().isEmpty() && !(command instanceof Skip)) {
                    keep.accept(() -> Derivation.leaf(printer.command(command)));
                }
            }

            @Override
            public void tested(Command command, boolean value, State state) {
                keep.accept(() -> Derivation.leaf(printer.heading(command), ": ", value));
            }
        };
        new Interpreter(engines.fields(), engines.budget(), observer, new AssertionChecker(engines.evaluator()))
                .run(program, fault.start(), fault.allocating());
        return last.isEmpty()
                ? List.of()
                : List.of(
                        Block.say(
                                "the run",
                                earlier[0] > 0 ? ", after " + Spelling.count(earlier[0], "earlier step") : "",
                                ":"),
                        new Outline(last.stream().map(Supplier::get).toList()));
    }

    /** The shapes that say most, to stand before the list of all: those of the first loops, and the last. */
    private List<Block> gist(ShapeAnalysis.Result result) {
        List<ProgramPoint> points = result.points();
        if (result.fault() != null || points.size() <= FEW_POINTS) {
            return List.of();
        }
        List<Derivation> lines = new ArrayList<>();
        for (ProgramPoint point : points) {
            if (point.place() == ProgramPoint.Place.HEAD && lines.size() < LOOPS_IN_THE_GIST) {
                Notation loop = printer.heading(point.command()).shortened(HEADING_WIDTH_IN_THE_GIST);
                lines.add(Derivation.leaf("at each test of ", loop, ": ", reading(point.shape())));
            }
        }
        ProgramPoint last = points.get(points.size() - 1);
        if (last.place() == ProgramPoint.Place.AFTER) {
            Notation command = printer.heading(last.command()).shortened(HEADING_WIDTH_IN_THE_GIST);
            lines.add(Derivation.leaf("at the end, after ", command, ": ", reading(last.shape())));
        }
        return List.of(new Outline(lines));
    }

    private Prose reading(Shape shape) {
        return shape.isBottom() ? UNREACHED : presentation(shape).reading();
    }

    private List<Block> points(ShapeAnalysis.Result result) {
        List<ProgramPoint> points = new ArrayList<>(result.points());
        int more = points.size() - 2 * Limits.SHOWN;
        if (more > 0) {
            points.subList(2 * Limits.SHOWN - 1, points.size() - 1).clear();
        }
        List<Step> steps = new ArrayList<>();
        points.forEach(point -> steps.add(step(steps.size() + 1, point, result.program())));
        return List.of(
                Block.say("the shape at each point", more > 0 ? ", leaving out " + more + " before the last" : "", ":"),
                new Steps(steps, steps.size()));
    }

    private Step step(int number, ProgramPoint point, Command program) {
        Command command = point.command();
        Presentation shown = presentation(point.shape());
        boolean start = point.place() == ProgramPoint.Place.START;
        String when = switch (point.place()) {
            case START -> "";
            case HEAD -> "at each test";
            case AFTER -> "after";
        };
        return new Step(
                number,
                when,
                start ? Notation.word(Glyph.Role.KEYWORD, "start") : printer.heading(command),
                Inliner.isShort(program) ? printer.listing(program, start ? new Skip() : command) : null,
                null,
                null,
                List.of(),
                point.shape().isBottom()
                        ? List.of(new Paragraph(UNREACHED), new Picture(shown.pictures(1), Picture.Purpose.EXTRA))
                        : shown.cases(CASES_AT_A_POINT, Picture.Purpose.EXTRA));
    }

    private Presentation presentation(Shape shape) {
        return new Presentation(shape, engines.fields(), engines.stacks() == Stacks.TOTAL, engines.budget());
    }

    private List<Block> pipeline(ShapeAnalysis.@Nullable Pipeline pipeline, Command program) {
        if (pipeline == null) {
            return List.of();
        }
        Formula safety = new Transform(Transformer.WLP, Formulas.TRUE, program);
        List<Block> blocks = new ArrayList<>(List.of(Block.say("it is safe from just these states, wlp(true, C):")));
        blocks.addAll(readable(safety, pipeline.safety()));
        blocks.add(Block.say("from them it ends in these, the sp of that:"));
        blocks.addAll(readable(new Transform(Transformer.SP, safety, program), pipeline.post()));
        Shape shape = pipeline.shape();
        if (shape == null) {
            blocks.add(Block.say("its shape takes longer: ask for `shape sp(wlp(true, C), C)`"));
        } else {
            blocks.add(Block.say("the shape of that sp, which may have more states than the sp:"));
            blocks.addAll(presentation(shape).cases(CASES_AT_A_POINT, Picture.Purpose.EXTRA));
        }
        return List.of(new Folded("the route through wlp and sp", blocks, Folded.Otherwise.SHOWN));
    }

    /** Loops are said as `show` says them, unless the formula is so long that it is cut short. */
    private List<Block> readable(Formula written, Formula simplified) {
        Notation exact = printer.formula(simplified);
        if (exact.toString().length() <= FORMULA_WIDTH && LoopReadings.apply(engines, written, null)) {
            return LoopReadings.defined(engines, engines.calculus().reading(written));
        }
        return List.of(new Display(exact.shortened(FORMULA_WIDTH)));
    }
}
