package sepl.workspace;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import sepl.document.Block;
import sepl.document.Block.Display;
import sepl.document.Block.Picture;
import sepl.document.Finding;
import sepl.document.Verdict;
import sepl.sl.model.Outcome;
import sepl.sl.prover.Counterexample;
import sepl.sl.prover.Triple;
import sepl.sl.prover.Verification;
import sepl.sl.syntax.Command;
import sepl.sl.syntax.Command.Assert;
import sepl.sl.syntax.Command.Program;
import sepl.sl.syntax.Command.Skip;
import sepl.sl.syntax.Formula;
import sepl.sl.syntax.Formula.And;
import sepl.sl.syntax.Formula.Star;
import sepl.sl.syntax.Proc;
import sepl.text.Cursor;
import sepl.text.Refusal;
import sepl.text.TokenKind;

/** {@code verify {P} C {Q}}, and {@code verify} of a procedure. */
final class Verifying {
    private final Turn turn;
    private final Cursor in;
    private final boolean explains;

    /** With {@code explains}, the last state of a wrong run is drawn. */
    Verifying(Turn turn, boolean explains) {
        this.turn = turn;
        this.in = turn.in;
        this.explains = explains;
    }

    Finding verify() {
        Triple triple = triple();
        turn.end();
        turn.isQuestion = true;
        Verification.Result result = new Verification(turn.judgements()).verify(triple);
        return result.verdict() == Verdict.VALID
                ? Finding.of(Verdict.VALID)
                        .then(new Display(turn.printer()
                                .listing(
                                        outline(triple, Objects.requireNonNullElse(result.outline(), triple.command())),
                                        new Skip())))
                : unproved(result, Verdict.INVALID);
    }

    Triple triple() {
        int start = in.position();
        if (in.kind() == TokenKind.NAME
                && in.kind(1) == TokenKind.END
                && turn.session.definitions.find(in.text(), in.span()) instanceof Proc proc) {
            in.skip();
            return Triple.of(proc, turn.calculus(), turn.budget);
        }
        Command whole = turn.parser.command();
        List<Command> parts = (whole instanceof Program program ? program.body() : whole).steps();
        if (parts.size() < 2
                || !(parts.get(0) instanceof Assert pre)
                || !(parts.get(parts.size() - 1) instanceof Assert post)) {
            throw new Refusal("`verify` takes a triple or a procedure", in.spanFrom(start), "write `verify {P} C {Q}`");
        }
        return new Triple(
                pre.formula(),
                parts.size() == 2 ? new Skip() : Command.sequence(parts.subList(1, parts.size() - 1)),
                post.formula(),
                Set.of());
    }

    /** Why a triple is unknown, or else has this verdict. */
    Finding unproved(Verification.Result result, Verdict refuted) {
        Finding finding = result.verdict() == Verdict.UNKNOWN
                ? Finding.unknown(
                        result.doubt(),
                        result.counterexample() == null
                                ? "give or strengthen an invariant, or allow more time with `:set timeout`"
                                : "change it so that the step below holds")
                : Finding.of(refuted);
        if (result.step() != null) {
            finding = finding.then(Block.say(
                    result.counterexample() == null ? "this step is not proved: " : "this step fails: ",
                    result.step()));
        }
        Counterexample run = result.counterexample();
        return run == null ? finding : wrongRun(finding, run);
    }

    /** The postcondition is not written twice, even in another order. */
    private Command outline(Triple triple, Command body) {
        List<Command> steps = new ArrayList<>(List.of(new Assert(triple.pre())));
        steps.addAll(body.steps());
        if (steps.size() > 1
                && steps.get(steps.size() - 1) instanceof Assert last
                && unordered(last.formula()).equals(unordered(triple.post()))) {
            steps.remove(steps.size() - 1);
        }
        steps.add(new Assert(triple.post()));
        return Command.sequence(steps);
    }

    private String unordered(Formula formula) {
        return formula instanceof Star || formula instanceof And
                ? formula.getClass()
                        + formula.parts().stream()
                                .map(this::unordered)
                                .sorted()
                                .toList()
                                .toString()
                : turn.printer().formula(formula).toString();
    }

    private Finding wrongRun(Finding verdict, Counterexample run) {
        Outcome outcome = run.outcome();
        Block ending = outcome instanceof Outcome.Fault fault
                ? Block.say("the run faults at ", turn.printer().heading(fault.command()), ": ", fault.cause())
                : Block.say(
                        run.leaks()
                                ? "the run leaks: it ends with cells that the postcondition does not describe"
                                : "the run ends where the postcondition is false");
        Finding finding = Runs.counterexample(
                verdict,
                run.start(),
                run.allocating(),
                List.of(Judging.witness(turn, run.start()), ending),
                outcome.state());
        return outcome instanceof Outcome.Fault
                ? finding
                : finding.then(Judging.reasons(turn, outcome.state(), run.post()).stream()
                        .filter(block -> explains || !(block instanceof Picture))
                        .toList());
    }
}
