package sepl.workspace.handlers;

import java.util.ArrayList;
import java.util.List;
import sepl.document.Block;
import sepl.document.Block.Outline;
import sepl.document.Block.Picture;
import sepl.document.Block.Ruling;
import sepl.document.Derivation;
import sepl.document.Finding;
import sepl.document.Prose;
import sepl.document.Verdict;
import sepl.sl.model.Model;
import sepl.sl.model.ModelPrinter;
import sepl.sl.model.Outcome;
import sepl.sl.model.Value.Location;
import sepl.sl.prover.Tried;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.print.Printer;

/** What follows a verdict to bear it out: a model, a run, or what was tried in vain. */
public final class Evidence {
    private Evidence() {}

    public static Finding unknown(Engines engines, Tried tried, String sought, String mend) {
        return Finding.unknown(tried.reason(sought), tried.advice(mend, engines.longerTimeout()));
    }

    /** An explanation says why the formula has its truth value on the model. */
    public static Finding withModel(Engines engines, Finding finding, Model model, Formula formula, boolean explains) {
        ModelPrinter printer = new ModelPrinter(model);
        List<Block> reasons = new ArrayList<>();
        if (explains) {
            reasons.addAll(reasons(engines, model, formula));
        }
        if (reasons.stream().noneMatch(Evidence::isShownPicture)) {
            reasons.removeIf(Picture.class::isInstance);
            reasons.add(witness(engines, model));
        }
        return finding.then(printer.blocks()).then(reasons).with(Finding.Part.MODEL, printer::whole);
    }

    /** The picture of a model that was found. Without cells it says no more than the literal does. */
    static Block witness(Engines engines, Model model) {
        return engines.picture(model, model.size() == 0 ? Picture.Purpose.EXTRA : Picture.Purpose.EXPLAINING);
    }

    private static boolean isShownPicture(Block block) {
        return block instanceof Picture picture && picture.purpose() == Picture.Purpose.EXPLAINING;
    }

    /** An explanation without its verdict. */
    static List<Block> reasons(Engines engines, Model model, Formula formula) {
        return engines.explain(model, formula).blocks().stream()
                .filter(block -> !(block instanceof Ruling))
                .toList();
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
