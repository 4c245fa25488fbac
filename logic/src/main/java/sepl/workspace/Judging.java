package sepl.workspace;

import java.util.ArrayList;
import java.util.List;
import sepl.block.Timeouts;
import sepl.document.Block;
import sepl.document.Block.Aside;
import sepl.document.Block.Outline;
import sepl.document.Block.Picture;
import sepl.document.Block.Ruling;
import sepl.document.Finding;
import sepl.document.Prose;
import sepl.document.Verdict;
import sepl.sl.model.Model;
import sepl.sl.model.ModelPrinter;
import sepl.sl.prover.Argument;
import sepl.sl.prover.Judgements;
import sepl.sl.prover.Tried;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formulas;
import sepl.text.Cursor;
import sepl.text.Span;
import sepl.text.Spelling;

/** The statements about all states: {@code |-}, {@code -||-}, {@code sat} and {@code models}. */
final class Judging {
    private static final int MODELS_SHOWN = 4;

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
        Formula formula = turn.lastFormula();
        turn.isQuestion = true;
        return formula;
    }

    Finding entailment() {
        if (turn.atModel() && in.symbol(1).equals("|-")) {
            in.skip();
            throw in.refuse("`|-` stands between two formulas", "to evaluate on a model, write `|=`");
        }
        int start = in.position();
        Formula left = turn.parser.formula();
        Span premise = in.spanFrom(start);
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
                Finding invalid = withModel(
                        Finding.of(Verdict.INVALID).remarking(Prose.of(both ? remark : "")),
                        model,
                        way == 0 ? right : left);
                return both ? invalid : invalid.then(remarks(model, left, right));
            }
        }
        for (Judgements.Result result : results) {
            Finding finding = withoutModel(result, Verdict.VALID);
            if (result.proof() == null) {
                return finding;
            }
            proofs.addAll(finding.blocks().subList(1, finding.blocks().size()));
        }
        if (!Formulas.isFalse(right) && !(both && Formulas.isFalse(left))) {
            Premises.warnIfVacuous(turn, left, "premise", premise);
        }
        return Finding.of(Verdict.VALID).then(proofs);
    }

    private List<Block> remarks(Model countermodel, Formula left, Formula right) {
        if (!Premises.hasArithmetic(right, turn.budget)) {
            return List.of();
        }
        return Premises.needNotBeIntegers(
                turn,
                countermodel,
                left,
                "premise",
                (judgements, other) -> judgements.briefly(other, right).proof() != null);
    }

    private Finding withoutModel(Judgements.Result result, Verdict verdict) {
        Argument proof = result.proof();
        if (proof == null) {
            return verdict == Verdict.UNSAT
                    ? unknown(turn, result.tried(), "model", "ask about its parts one at a time")
                    : unknown(turn, result.tried(), "countermodel", "split it into smaller steps");
        }
        return explains ? Finding.of(verdict).then(new Outline(List.of(proof.written()))) : Finding.of(verdict);
    }

    static Finding unknown(Turn turn, Tried tried, String sought, String mend) {
        return Finding.unknown(
                tried.reason(sought), tried.advice(mend, Timeouts.longer(turn.session.settings.timeout)));
    }

    /** An explanation says why the formula has its truth value on the model. */
    Finding withModel(Finding finding, Model model, Formula formula) {
        ModelPrinter printer = new ModelPrinter(model);
        List<Block> reasons = new ArrayList<>(explains ? reasons(turn, model, formula) : List.of());
        if (reasons.stream().noneMatch(Judging::isShownPicture)) {
            reasons.removeIf(Picture.class::isInstance);
            reasons.add(witness(turn, model));
        }
        return finding.then(printer.blocks()).then(reasons).with(Finding.Part.MODEL, printer::whole);
    }

    /** The picture of a model that was found. Without cells it says no more than the literal does. */
    static Block witness(Turn turn, Model model) {
        return turn.picture(model, model.size() == 0 ? Picture.Purpose.EXTRA : Picture.Purpose.EXPLAINING);
    }

    private static boolean isShownPicture(Block block) {
        return block instanceof Picture picture && picture.purpose() == Picture.Purpose.EXPLAINING;
    }

    /** An explanation without its verdict. */
    static List<Block> reasons(Turn turn, Model model, Formula formula) {
        return turn.explain(model, formula).blocks().stream()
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
}
