package sepl.workspace.handlers;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import sepl.document.Block;
import sepl.document.Block.Display;
import sepl.document.Notation;
import sepl.sl.calculus.Reading;
import sepl.sl.model.Model;
import sepl.sl.model.Stacks;
import sepl.sl.prover.ShortForm;
import sepl.sl.syntax.ast.Fixpoint;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.Transform;
import sepl.sl.syntax.ast.Transformer;
import sepl.sl.syntax.passes.FreeVariables;
import sepl.sl.syntax.print.Printer;

/** Shows the wlp or the sp of a loop as a reader would say it. That is right only where every variable has a value. */
final class LoopReadings {
    private LoopReadings() {}

    /** Whether the formula has a loop, and the stacks in question give each variable that it reads a value. */
    static boolean apply(Engines engines, Formula written, @Nullable Model model) {
        return engines.stacks() == Stacks.TOTAL
                && engines.calculus().hasReading(written)
                && (model == null || hasValues(engines, engines.calculus().raw(written), model));
    }

    static boolean hasValues(Engines engines, Formula formula, Model model) {
        return model.stack().keySet().containsAll(new FreeVariables(engines.budget()).of(formula));
    }

    /** The formula, the definitions that it needs, and a short form if there is one. */
    static List<Block> blocks(Engines engines, Formula written) {
        Reading reading = engines.calculus().reading(written);
        List<Block> blocks = new ArrayList<>(defined(engines, reading));
        blocks.addAll(shortForm(engines, written, reading));
        return blocks;
    }

    static List<Block> defined(Engines engines, Reading reading) {
        Printer printer = engines.printer();
        List<Block> blocks = new ArrayList<>(List.of(new Display(printer.formula(reading.formula()))));
        if (!reading.definitions().isEmpty()) {
            blocks.add(Block.say("where"));
        }
        for (List<Reading.Clause> group : reading.definitions()) {
            String keyword = group.get(0).predicate().fixpoint() == Fixpoint.LEAST ? "pred" : "copred";
            for (Reading.Clause clause : group) {
                blocks.add(new Display(
                        Printer.definition(keyword, printer.head(clause.predicate()), printer.formula(clause.body()))));
                keyword = "with";
            }
        }
        return blocks;
    }

    static List<Block> shortForm(Engines engines, Formula written, Reading reading) {
        if (reading.definitions().isEmpty()
                || !(written instanceof Transform wlp)
                || wlp.transformer() != Transformer.WLP) {
            return List.of();
        }
        ShortForm.Found found = engines.aside(judgements -> new ShortForm(judgements, wlp, reading.formula()).find());
        if (found == null) {
            return List.of();
        }
        Notation formula = engines.printer().formula(found.formula());
        return List.of(
                found.equivalent()
                        ? Block.say("the prover shows that this is the same as ", formula)
                        : Block.say(
                                "the prover shows that this follows from ", formula, "; it leaves the converse open"));
    }
}
