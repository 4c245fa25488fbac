package sepl.workspace;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import sepl.document.Block;
import sepl.document.Block.Outline;
import sepl.document.Block.Picture;
import sepl.document.Derivation;
import sepl.document.Finding;
import sepl.document.Prose;
import sepl.document.Verdict;
import sepl.sl.eval.AssertionChecker;
import sepl.sl.model.Interpreter;
import sepl.sl.model.Markings;
import sepl.sl.model.Model;
import sepl.sl.model.ModelPrinter;
import sepl.sl.model.Outcome;
import sepl.sl.model.Value.Location;
import sepl.sl.syntax.ast.Command;
import sepl.sl.syntax.ast.Command.Assert;
import sepl.sl.syntax.passes.Inliner;
import sepl.sl.syntax.print.Printer;
import sepl.text.Cursor;

/** {@code run C on M allocating l1 as NAME}, and {@code trace}. */
final class Runs {
    private final Turn turn;
    private final Cursor in;
    private final List<Location> allocating = new ArrayList<>();
    private @Nullable String name;

    Runs(Turn turn) {
        this.turn = turn;
        this.in = turn.in;
    }

    Finding run() {
        Command command = turn.parser.command();
        return execute(command, clauses(), Interpreter.Observer.NONE);
    }

    Finding trace() {
        Command written = turn.parser.command();
        Model start = clauses();
        Command command = Inliner.isShort(written) ? Inliner.copy(written, turn.budget) : written;
        Trace trace = new Trace(turn, start, Inliner.isShort(written) ? command : null);
        return Failures.guard(turn, () -> execute(command, start, trace)).after(trace.blocks());
    }

    private Model clauses() {
        Model model = in.acceptWord("on") ? turn.model() : null;
        List<String> locations = new ArrayList<>();
        while (in.atWord("as") || in.atWord("allocating")) {
            if (in.acceptWord("as")) {
                name = in.name("a name for the final state");
            } else {
                in.skip();
                do {
                    locations.add(in.name("a location"));
                } while (in.accept(","));
            }
        }
        turn.end();
        Model start = model == null
                ? turn.currentModel("`" + turn.kind + " C on empty`").model()
                : model;
        for (String location : locations) {
            start = start.locationNamed(location) < 0 ? start.withLocation(location) : start;
            allocating.add(new Location(start.locationNamed(location)));
        }
        return start;
    }

    private Finding execute(Command command, Model start, Interpreter.Observer observer) {
        turn.isQuestion = true;
        turn.doing = " with the program still running";
        AssertionChecker assertions = new AssertionChecker(turn.evaluator(), this::warnOfUndecided);
        Outcome outcome =
                new Interpreter(turn.fields(), turn.budget, observer, assertions).run(command, start, allocating);
        ModelPrinter state = new ModelPrinter(outcome.state());
        Finding finding = verdict(outcome)
                .then(state.blocks())
                .then(turn.picture(outcome.state(), Markings.of(outcome, turn.budget), Picture.Purpose.EXTRA))
                .with(Finding.Part.MODEL, state::whole);
        if (name == null) {
            return finding;
        }
        return outcome instanceof Outcome.Finished
                ? finding.then(new Declarations(turn).defineModel(name, outcome.state()))
                : finding.then(Block.say("the run did not finish, so it does not define ", name));
    }

    private void warnOfUndecided(Assert assertion) {
        if (turn.warnings().isEmpty()) {
            String text = turn.printer().command(assertion).shortened(60).toString();
            turn.warn("the assertion `" + text + "` could not be checked", null, null);
        }
    }

    private Finding verdict(Outcome outcome) {
        if (outcome instanceof Outcome.Fault fault) {
            return faulted(fault, turn.printer());
        }
        return outcome instanceof Outcome.Endless endless
                ? Finding.unknown(
                        "`" + turn.printer().heading(endless.loop())
                                + "` never ends: it keeps coming back to the state below",
                        "see how it gets there with `trace`")
                : Finding.of(Verdict.OK);
    }

    static Finding faulted(Outcome.Fault fault, Printer printer) {
        return Finding.of(Verdict.FAULT)
                .remarking(Prose.of(" at ", printer.heading(fault.command())))
                .then(new Outline(List.of(Derivation.leaf(fault.cause()))));
    }

    /** After a verdict, all that {@code run} needs to repeat a run, then its story, and its last state if that is another. */
    static Finding counterexample(Finding verdict, Model from, List<Location> allocating, List<Block> story, Model to) {
        ModelPrinter start = new ModelPrinter(from);
        ModelPrinter end = new ModelPrinter(to);
        List<String> choices = allocating.stream().map(start::text).toList();
        return verdict.then(Block.say(
                        "start from", choices.isEmpty() ? "" : ", allocating " + String.join(", ", choices), ":"))
                .then(start.blocks())
                .then(story)
                .then(end.whole().equals(start.whole()) ? List.of() : end.blocks())
                .with(Finding.Part.MODEL, start::whole)
                .allocating(choices);
    }
}
