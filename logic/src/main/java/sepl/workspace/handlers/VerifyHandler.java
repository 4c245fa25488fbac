package sepl.workspace.handlers;

import java.util.List;
import org.jspecify.annotations.Nullable;
import sepl.block.Timeouts;
import sepl.budget.Budget;
import sepl.document.Block;
import sepl.document.Block.Display;
import sepl.document.Block.Picture;
import sepl.document.Finding;
import sepl.document.Notation;
import sepl.document.Prose;
import sepl.document.Verdict;
import sepl.sl.model.Outcome;
import sepl.sl.prover.CheckedOutline;
import sepl.sl.prover.TripleJudgements;
import sepl.sl.prover.TripleResult;
import sepl.sl.refute.Counterexample;
import sepl.sl.syntax.ast.Command;
import sepl.sl.syntax.ast.Command.Skip;
import sepl.sl.syntax.ast.Formula.Transform;
import sepl.sl.syntax.ast.Transformer;
import sepl.sl.syntax.print.Printer;
import sepl.sl.verify.Triple;
import sepl.text.Cursor;
import sepl.text.Refusal;
import sepl.text.Source;
import sepl.text.Span;
import sepl.workspace.definitions.Definitions;
import sepl.workspace.script.Splitter;
import sepl.workspace.statements.OperandParser;
import sepl.workspace.statements.Progress;
import sepl.workspace.statements.Statement;

/** {@code verify {P} C {Q}}, and {@code verify} of a procedure. */
public final class VerifyHandler {
    private final Engines engines;
    private final boolean explains;

    /** With {@code explains}, the last state of a wrong run is drawn. */
    public VerifyHandler(Engines engines, boolean explains) {
        this.engines = engines;
        this.explains = explains;
    }

    public Finding verify(Statement.Verify statement, Definitions definitions, Progress progress) {
        Triple triple = statement.triple();
        progress.isQuestion = true;
        TripleResult result = new TripleJudgements(engines.judgements()).verify(triple);
        if (result.verdict() != Verdict.VALID) {
            return unproved(result, Verdict.INVALID).then(remarks(result, triple));
        }
        Premises.warnIfVacuous(engines, progress, triple.pre(), "precondition", statement.prePlace());
        if (result instanceof TripleResult.Searched searched) {
            return bySearch(triple, searched);
        }
        Command outline = result instanceof TripleResult.Executed executed
                ? Timeouts.recover(
                        () -> new CheckedOutline(engines.judgements(), draft -> readBack(draft, definitions))
                                .of(triple, executed.drafts()),
                        late -> null)
                : triple.enclosed();
        if (outline == null) {
            return Finding.of(Verdict.VALID)
                    .then(
                            Block.say(
                                    "symbolic execution has proved it, but no outline was found that `verify` accepts step by step"));
        }
        Notation listing = listing(outline);
        return Finding.of(Verdict.VALID).then(new Display(listing)).with(Finding.Part.OUTLINE, listing::toString);
    }

    private Notation listing(Command outline) {
        return new Printer(engines.fields(), Budget.unlimited()).listing(outline, new Skip());
    }

    /** The triple that the outline's text stands for among the present definitions, or null if that is refused. */
    private @Nullable Triple readBack(Command outline, Definitions definitions) {
        String text = engines.printer().listing(outline, new Skip()).toString();
        Span whole = new Source("outline", text).span(0, text.length());
        try {
            Cursor in = new Cursor(Splitter.tokens(whole, engines.budget()), engines.budget());
            OperandParser operands = new OperandParser(in, definitions, definitions, new Progress(whole));
            return operands.last(operands.triple());
        } catch (Refusal unreadable) {
            return null;
        }
    }

    private Finding bySearch(Triple triple, TripleResult.Searched searched) {
        Finding finding =
                Finding.of(Verdict.VALID).then(Block.say("a search of all cases decided this, so there is no outline"));
        if (!triple.hasInvariants(engines.budget())) {
            return finding;
        }
        TripleResult.BadInvariant bad =
                engines.aside(judgements -> new TripleJudgements(judgements).badInvariant(triple));
        if (bad == null) {
            return finding.then(Block.say("the proof with the given invariant failed: ", searched.obstacle()));
        }
        return finding.then(Block.say("the given invariant failed: it ", bad.flaw()))
                .then(Block.say("this step fails: ", bad.step()));
    }

    private List<Block> remarks(TripleResult result, Triple triple) {
        if (!(result instanceof TripleResult.Refuted refuted)
                || refuted.step() != null
                || !Premises.hasArithmetic(
                        new Transform(Transformer.WLP, triple.post(), triple.command()), engines.budget())) {
            return List.of();
        }
        return Premises.needNotBeIntegers(
                engines,
                refuted.run().start(),
                triple.pre(),
                "precondition",
                (judgements, pre) -> new TripleJudgements(judgements)
                        .isSoonProved(new Triple(pre, triple.command(), triple.post(), triple.locals())));
    }

    /** Why a triple is unknown, or else has this verdict. */
    public Finding unproved(TripleResult result, Verdict verdict) {
        if (result instanceof TripleResult.Refuted refuted) {
            return wrongRun(naming(Finding.of(verdict), "this step fails: ", refuted.step()), refuted.run());
        }
        if (result instanceof TripleResult.BadInvariant bad) {
            Finding finding = Finding.unknown(
                    "no run was found that goes wrong, but an invariant " + bad.flaw(),
                    "change it so that the step below holds");
            return wrongRun(naming(finding, "this step fails: ", bad.step()), bad.run());
        }
        TripleResult.Open open = (TripleResult.Open) result;
        return naming(
                Evidence.unknown(engines, open.tried(), "countermodel", open.mend()),
                "this step is not proved: ",
                open.step());
    }

    private static Finding naming(Finding finding, String words, @Nullable Prose step) {
        return step == null ? finding : finding.then(Block.say(words, step));
    }

    private Finding wrongRun(Finding verdict, Counterexample run) {
        Outcome outcome = run.outcome();
        Block ending = outcome instanceof Outcome.Fault fault
                ? Block.say("the run faults at ", engines.printer().heading(fault.command()), ": ", fault.cause())
                : Block.say(
                        run.leaks()
                                ? "the run leaks: it ends with cells that the postcondition does not describe"
                                : "the run ends where the postcondition is false");
        Finding finding = Evidence.counterexample(
                verdict,
                run.start(),
                run.allocating(),
                List.of(Evidence.witness(engines, run.start()), ending),
                outcome.state());
        return outcome instanceof Outcome.Fault
                ? finding
                : finding.then(Evidence.reasons(engines, outcome.state(), run.post()).stream()
                        .filter(block -> explains || !(block instanceof Picture))
                        .toList());
    }
}
