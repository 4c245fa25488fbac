package sepl.workspace;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import sepl.document.Block;
import sepl.document.Block.Aside;
import sepl.document.Block.Display;
import sepl.document.Block.Outline;
import sepl.document.Block.Picture;
import sepl.document.Block.Ruling;
import sepl.document.Derivation;
import sepl.document.Finding;
import sepl.document.Prose;
import sepl.document.Verdict;
import sepl.sl.eval.Explainer;
import sepl.sl.model.Markings;
import sepl.sl.model.Model;
import sepl.sl.model.ModelPrinter;
import sepl.sl.model.Outcome;
import sepl.sl.prover.Counterexample;
import sepl.sl.prover.Judgements;
import sepl.sl.prover.Triple;
import sepl.sl.prover.Verification;
import sepl.sl.syntax.Command;
import sepl.sl.syntax.Command.Assert;
import sepl.sl.syntax.Command.Program;
import sepl.sl.syntax.Command.Skip;
import sepl.sl.syntax.Formula;
import sepl.sl.syntax.Formula.And;
import sepl.sl.syntax.Formula.Star;
import sepl.sl.syntax.Formulas;
import sepl.sl.syntax.Proc;
import sepl.text.Cursor;
import sepl.text.Refusal;
import sepl.text.Spelling;
import sepl.text.TokenKind;

/** The statements about all states: {@code |-}, {@code -||-}, {@code sat}, {@code models} and {@code verify}. */
final class Judging {
    private static final int MODELS_SHOWN = 4;
    private static final String ADVICE = "split it into smaller steps, or allow more time with `:set timeout`";

    private final Turn turn;
    private final Cursor in;
    private final boolean explains;

    /** With {@code explains}, a valid judgement comes with its proof and an invalid one with the reason. */
    Judging(Turn turn, boolean explains) {
        this.turn = turn;
        this.in = turn.in;
        this.explains = explains;
    }

    private Formula last() {
        Formula formula = turn.parser.formula();
        turn.end();
        turn.isQuestion = true;
        return formula;
    }

    Finding entailment() {
        if (turn.atModel() && in.symbol(1).equals("|-")) {
            in.skip();
            throw in.refuse("`|-` stands between two formulas", "to evaluate on a model, write `|=`");
        }
        Formula left = turn.parser.formula();
        boolean both = in.accept("-||-");
        if (!both) {
            in.expect("|-", null);
        }
        Formula right = last();
        List<Judgements.Result> results = both
                ? turn.judgements().bothWays(left, right)
                : List.of(turn.judgements().entails(left, right));
        List<Block> proofs = new ArrayList<>();
        for (int way = 0; way < results.size(); way++) {
            Model model = results.get(way).model();
            if (model != null) {
                String remark = way == 0
                        ? ": the left holds of this model and the right does not"
                        : ": the right holds of this model and the left does not";
                return withModel(
                        Finding.of(Verdict.INVALID).remarking(Prose.of(both ? remark : "")),
                        model,
                        way == 0 ? right : left);
            }
        }
        for (Judgements.Result result : results) {
            Finding finding = withoutModel(result, Verdict.VALID);
            if (result.proof() == null) {
                return finding;
            }
            proofs.addAll(finding.blocks().subList(1, finding.blocks().size()));
        }
        return Finding.of(Verdict.VALID).then(proofs);
    }

    private Finding withoutModel(Judgements.Result result, Verdict verdict) {
        Supplier<Derivation> proof = result.proof();
        if (proof == null) {
            return Finding.unknown(result.tried(), ADVICE);
        }
        return explains ? Finding.of(verdict).then(new Outline(List.of(proof.get()))) : Finding.of(verdict);
    }

    /** An explanation says why the formula has its truth value on the model. */
    Finding withModel(Finding finding, Model model, Formula formula) {
        ModelPrinter printer = new ModelPrinter(model);
        List<Block> reasons = explains ? explanation(model, formula) : List.of();
        boolean drawn = reasons.stream().anyMatch(Judging::isShownPicture);
        return finding.then(printer.blocks())
                .then(reasons.stream()
                        .filter(block -> !(block instanceof Picture) || drawn)
                        .toList())
                .then(
                        drawn || model.size() == 0
                                ? List.of()
                                : List.of(turn.picture(model, new Markings(), Picture.Purpose.EXPLAINING)))
                .then(
                        drawn || model.size() > 0
                                ? List.of()
                                : List.of(turn.picture(model, new Markings(), Picture.Purpose.EXTRA)))
                .with(Finding.Part.MODEL, printer::whole);
    }

    private static boolean isShownPicture(Block block) {
        return block instanceof Picture picture && picture.purpose() == Picture.Purpose.EXPLAINING;
    }

    private List<Block> explanation(Model model, Formula formula) {
        return new Explainer(turn.evaluator(), turn.printer(), turn.budget)
                .explain(model, formula).blocks().stream()
                        .filter(block -> !(block instanceof Ruling))
                        .toList();
    }

    Finding satisfiable(boolean several) {
        Formula formula = last();
        Judgements.Result result = turn.judgements().entails(formula, Formulas.FALSE);
        Model model = result.model();
        if (model == null) {
            return withoutModel(result, Verdict.UNSAT);
        }
        Finding finding = Finding.of(Verdict.SAT);
        for (Model each : several ? turn.judgements().models(formula, model, MODELS_SHOWN) : List.of(model)) {
            finding = withModel(
                    several
                            ? finding.then(new Aside(Prose.of("with ", Spelling.count(each.size(), "cell"), ":")))
                            : finding,
                    each,
                    formula);
        }
        return finding.with(Finding.Part.MODEL, new ModelPrinter(model)::whole);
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

    private Finding wrongRun(Finding verdict, Counterexample run) {
        ModelPrinter start = new ModelPrinter(run.start());
        Outcome outcome = run.outcome();
        ModelPrinter end = new ModelPrinter(outcome.state());
        List<String> choices = run.allocating().stream().map(start::text).toList();
        Finding finding = verdict.then(Block.say(
                        "start from", choices.isEmpty() ? "" : ", allocating " + String.join(", ", choices), ":"))
                .then(start.blocks())
                .then(turn.picture(
                        run.start(),
                        new Markings(),
                        run.start().size() == 0 ? Picture.Purpose.EXTRA : Picture.Purpose.EXPLAINING))
                .then(
                        outcome instanceof Outcome.Fault fault
                                ? Block.say(
                                        "the run faults at ",
                                        turn.printer().heading(fault.command()),
                                        ": ",
                                        fault.cause())
                                : Block.say(
                                        run.leaks()
                                                ? "the run leaks: it ends with cells that the postcondition does not describe"
                                                : "the run ends where the postcondition is false"))
                .then(end.whole().equals(start.whole()) ? List.of() : end.blocks())
                .with(Finding.Part.MODEL, start::whole)
                .allocating(choices);
        return outcome instanceof Outcome.Fault
                ? finding
                : finding.then(explanation(outcome.state(), run.post()).stream()
                        .filter(block -> explains || !(block instanceof Picture))
                        .toList());
    }
}
