package sepl.workspace.handlers;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import sepl.budget.Budget;
import sepl.document.Block;
import sepl.document.Block.Picture;
import sepl.document.Finding;
import sepl.document.Prose;
import sepl.document.Step;
import sepl.document.Verdict;
import sepl.sl.model.Model;
import sepl.sl.shape.domain.Shape;
import sepl.sl.shape.present.Presentation;
import sepl.sl.shape.translate.ShapeFinder;
import sepl.sl.syntax.ast.Fields;
import sepl.sl.syntax.ast.Formula;
import sepl.text.Spelling;
import sepl.workspace.statements.Progress;

/** {@code shape P}, {@code steps shape P} and {@code M in shape P}. */
public final class ShapeHandler {
    private static final int CASES_IN_A_STEP = 4;
    private static final Duration GRACE = Duration.ofSeconds(1);

    private final Engines engines;
    private final Progress progress;

    public ShapeHandler(Engines engines, Progress progress) {
        this.engines = engines;
        this.progress = progress;
    }

    static String moreTime(Engines engines) {
        return "allow more with " + engines.longerTimeout();
    }

    void warnOfCoarseness() {
        progress.warn(
                "time ran out, so this is a coarser graph: it has all the states, and more", null, moreTime(engines));
    }

    /** A coarse graph comes when the time is all but used, and gets a moment of its own to be shown. */
    private Presentation presentation(ShapeFinder.Result<Shape> result) {
        return new Presentation(
                result.value(), engines.fields(), false, result.coarse() ? Budget.of(GRACE) : engines.budget());
    }

    public Finding shape(Formula formula, Picture.Purpose purpose) {
        ShapeFinder.Result<Shape> result = engines.shapes().of(formula);
        Presentation shown = presentation(result);
        if (result.coarse()) {
            warnOfCoarseness();
        }
        if (purpose == Picture.Purpose.SOURCE) {
            return Finding.of(new Picture(shown.pictures(Presentation.MOST_DRAWN), purpose));
        }
        if (result.value().isBottom()) {
            return Finding.of(Verdict.BOTTOM)
                    .remarking(Prose.of(": no state satisfies the formula"))
                    .then(new Picture(shown.pictures(1), Picture.Purpose.EXTRA));
        }
        return Finding.of()
                .then(shown.cases(Presentation.MOST_DRAWN, purpose))
                .then(Block.say("A state that fits the shape need not satisfy the formula."));
    }

    public Finding membership(Model model, Formula formula) {
        progress.isQuestion = true;
        ShapeFinder.Result<Shape> result = engines.shapes().of(formula);
        Finding finding = presentation(result).membership(model);
        return result.coarse() && finding.verdict() == Verdict.TRUE
                ? Finding.unknown(
                        "time ran out, and the model is in a coarser graph, which has more states", moreTime(engines))
                : finding;
    }

    /** The stages by which the graph is built, each drawn when it is asked for. */
    public StepSeries series(Formula formula) {
        ShapeFinder.Result<ShapeFinder.History> result = engines.shapes().steps(formula);
        if (result.coarse()) {
            warnOfCoarseness();
        }
        List<ShapeFinder.Stage> stages = result.value().stages();
        int omitted = result.value().omitted();
        Fields fields = engines.fields();
        return new StepSeries(Block.say("from the parts of the formula to the whole"), stages.size(), (now, index) -> {
            ShapeFinder.Stage stage = stages.get(index);
            boolean last = index + 1 == stages.size();
            Presentation shown = new Presentation(stage.shape(), fields, false, now.budget());
            List<Block> notes = new ArrayList<>();
            if (last && omitted > 0) {
                notes.add(Block.say("after ", Spelling.count(omitted, "more step"), ":"));
            }
            if (!stage.note().isEmpty()) {
                notes.add(Block.say(stage.note(), ":"));
            }
            notes.addAll(shown.cases(last ? Presentation.MOST_DRAWN : CASES_IN_A_STEP, Picture.Purpose.REQUESTED));
            return new Step(index + 1, stage.rule(), stage.subject(), null, null, null, List.of(), notes);
        });
    }
}
