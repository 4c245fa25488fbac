package sepl.workspace.handlers;

import sepl.document.Block;
import sepl.document.Block.Picture;
import sepl.document.Finding;
import sepl.document.Verdict;
import sepl.sl.eval.AssertionChecker;
import sepl.sl.model.Interpreter;
import sepl.sl.model.Markings;
import sepl.sl.model.ModelPrinter;
import sepl.sl.model.Outcome;
import sepl.sl.syntax.ast.Command;
import sepl.sl.syntax.ast.Command.Assert;
import sepl.sl.syntax.passes.Inliner;
import sepl.workspace.definitions.Definitions;
import sepl.workspace.statements.Progress;
import sepl.workspace.statements.Statement;

/** {@code run} and {@code trace}. */
public final class RunHandler {
    private static final int QUOTED_WIDTH = 60;

    private final Engines engines;
    private final Definitions definitions;
    private final Progress progress;

    public RunHandler(Engines engines, Definitions definitions, Progress progress) {
        this.engines = engines;
        this.definitions = definitions;
        this.progress = progress;
    }

    public Finding run(Statement.Run run) {
        if (!run.traced()) {
            return execute(run, run.command(), Interpreter.Observer.NONE);
        }
        boolean listed = Inliner.isShort(run.command());
        Command command = listed ? Inliner.copy(run.command(), engines.budget()) : run.command();
        Trace trace = new Trace(engines, run.start(), listed ? command : null);
        return Failures.guard(progress, () -> execute(run, command, trace)).after(trace.blocks());
    }

    private Finding execute(Statement.Run run, Command command, Interpreter.Observer observer) {
        progress.isQuestion = true;
        progress.isRunningProgram = true;
        AssertionChecker assertions = new AssertionChecker(engines.evaluator(), this::warnOfUndecided);
        Outcome outcome = new Interpreter(engines.fields(), engines.budget(), observer, assertions)
                .run(command, run.start(), run.allocating());
        ModelPrinter state = new ModelPrinter(outcome.state());
        Finding finding = verdict(outcome)
                .then(state.blocks())
                .then(engines.picture(outcome.state(), Markings.of(outcome, engines.budget()), Picture.Purpose.EXTRA))
                .with(Finding.Part.MODEL, state::whole);
        String name = run.name();
        if (name == null) {
            return finding;
        }
        return outcome instanceof Outcome.Finished
                ? finding.then(new DefinitionHandler(definitions, engines.budget(), progress)
                        .defineModel(name, outcome.state()))
                : finding.then(Block.say("the run did not finish, so it does not define ", name));
    }

    private void warnOfUndecided(Assert assertion) {
        if (progress.warnings().isEmpty()) {
            String text =
                    engines.printer().command(assertion).shortened(QUOTED_WIDTH).toString();
            progress.warn("the assertion `" + text + "` could not be checked", null, null);
        }
    }

    private Finding verdict(Outcome outcome) {
        if (outcome instanceof Outcome.Finished) {
            return Finding.of(Verdict.OK);
        }
        if (outcome instanceof Outcome.Fault fault) {
            return Evidence.faulted(fault, engines.printer());
        }
        Outcome.Endless endless = (Outcome.Endless) outcome;
        return Finding.unknown(
                "`" + engines.printer().heading(endless.loop())
                        + "` never ends: it keeps coming back to the state below",
                "see how it gets there with `trace`");
    }
}
