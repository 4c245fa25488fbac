package sepl.workspace.handlers;

import java.util.ArrayList;
import java.util.List;
import sepl.document.Block;
import sepl.document.Block.Aside;
import sepl.document.Block.Outline;
import sepl.document.Finding;
import sepl.document.Prose;
import sepl.document.Verdict;
import sepl.sl.model.Model;
import sepl.sl.model.ModelPrinter;
import sepl.sl.prover.Argument;
import sepl.sl.prover.Judgements;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formulas;
import sepl.text.Spelling;
import sepl.workspace.statements.Progress;
import sepl.workspace.statements.Statement;

/** The statements about all states: {@code |-}, {@code -||-}, {@code sat} and {@code models}. */
public final class JudgementHandler {
    private static final int MODELS_SHOWN = 4;

    private final Engines engines;
    private final Progress progress;
    private final boolean explains;

    /** With {@code explains}, a valid judgement comes with its proof and an invalid one with the reason. */
    public JudgementHandler(Engines engines, Progress progress, boolean explains) {
        this.engines = engines;
        this.progress = progress;
        this.explains = explains;
    }

    public Finding entailment(Statement.Entail statement) {
        progress.isQuestion = true;
        Formula left = statement.left();
        Formula right = statement.right();
        boolean both = statement.bothWays();
        List<Judgements.Result> results = both
                ? engines.judgements().bothWays(left, right)
                : List.of(engines.judgements().entails(left, right));
        List<Block> proofs = new ArrayList<>();
        for (int way = 0; way < results.size(); way++) {
            Model model = results.get(way).model();
            if (model != null) {
                String remark = way == 0
                        ? ": the left holds of this model and the right does not"
                        : ": the right holds of this model and the left does not";
                Finding invalid = Evidence.withModel(
                        engines,
                        Finding.of(Verdict.INVALID).remarking(Prose.of(both ? remark : "")),
                        model,
                        way == 0 ? right : left,
                        explains);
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
            Premises.warnIfVacuous(engines, progress, left, "premise", statement.leftPlace());
        }
        return Finding.of(Verdict.VALID).then(proofs);
    }

    private List<Block> remarks(Model countermodel, Formula left, Formula right) {
        if (!Premises.hasArithmetic(right, engines.budget())) {
            return List.of();
        }
        return Premises.needNotBeIntegers(
                engines,
                countermodel,
                left,
                "premise",
                (judgements, other) -> judgements.briefly(other, right).proof() != null);
    }

    private Finding withoutModel(Judgements.Result result, Verdict verdict) {
        Argument proof = result.proof();
        if (proof == null) {
            return verdict == Verdict.UNSAT
                    ? Evidence.unknown(engines, result.tried(), "model", "ask about its parts one at a time")
                    : Evidence.unknown(engines, result.tried(), "countermodel", "split it into smaller steps");
        }
        return explains ? Finding.of(verdict).then(new Outline(List.of(proof.written()))) : Finding.of(verdict);
    }

    public Finding satisfiable(Formula formula, boolean several) {
        progress.isQuestion = true;
        Judgements.Result result = engines.judgements().entails(formula, Formulas.FALSE);
        Model model = result.model();
        if (model == null) {
            return withoutModel(result, Verdict.UNSAT);
        }
        Finding finding = Finding.of(Verdict.SAT);
        if (several) {
            for (Model each : engines.judgements().models(formula, model, MODELS_SHOWN)) {
                finding = finding.then(new Aside(Prose.of("with ", Spelling.count(each.size(), "cell"), ":")));
                finding = Evidence.withModel(engines, finding, each, formula, explains);
            }
        } else {
            finding = Evidence.withModel(engines, finding, model, formula, explains);
        }
        return finding.with(Finding.Part.MODEL, new ModelPrinter(model)::whole);
    }
}
