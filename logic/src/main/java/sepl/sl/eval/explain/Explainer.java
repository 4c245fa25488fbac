package sepl.sl.eval.explain;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.budget.Stopped;
import sepl.document.Block.Outline;
import sepl.document.Block.Picture;
import sepl.document.Derivation;
import sepl.document.Finding;
import sepl.document.Notation;
import sepl.document.Prose;
import sepl.sl.calculus.Calculus;
import sepl.sl.eval.Evaluator;
import sepl.sl.model.Interpreter;
import sepl.sl.model.Markings;
import sepl.sl.model.Model;
import sepl.sl.model.ModelGraph;
import sepl.sl.model.ModelPrinter;
import sepl.sl.model.Outcome;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.And;
import sepl.sl.syntax.ast.Formula.Iff;
import sepl.sl.syntax.ast.Formula.Implies;
import sepl.sl.syntax.ast.Formula.Named;
import sepl.sl.syntax.ast.Formula.Not;
import sepl.sl.syntax.ast.Formula.Or;
import sepl.sl.syntax.ast.Formula.Transform;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Transformer;
import sepl.sl.syntax.print.Printer;
import sepl.text.Spelling;

/** Says why one formula is true or false of a model. */
public final class Explainer {
    private static final int MOST_CASES = 6;
    private static final int LINES_BEFORE_A_PICTURE = 6;
    private static final int LONGEST_LINE = 200;
    private static final int LONGEST_RUN = 5_000_000;

    private final Evaluator evaluator;
    private final Calculus calculus;
    private final Printer printer;
    private final Budget budget;
    private @Nullable Picture picture;

    /** The formula that the user asked about. */
    private Formula whole = Formulas.TRUE;

    public Explainer(Evaluator evaluator, Printer printer, Budget budget) {
        this.evaluator = evaluator;
        this.calculus = new Calculus(printer.fields(), budget);
        this.printer = printer;
        this.budget = budget;
    }

    /** The formula may have {@code wlp} and {@code sp} in it. */
    public Finding explain(Model model, Formula written) {
        Evaluator.Result result = evaluator.evaluateWritten(model, written);
        Boolean truth = result.truth();
        if (truth == null) {
            return result.finding();
        }
        whole = written;
        List<Derivation> reasons = new ArrayList<>();
        try {
            reasons.addAll(reasons(model, written, truth));
            new Traps(evaluator, model, budget).of(written, truth).forEach(trap -> reasons.add(Derivation.leaf(trap)));
        } catch (Stopped stopped) {
            if (stopped.reason() != Stopped.Cause.TIME) {
                throw stopped;
            }
            if (reasons.isEmpty()) {
                reasons.add(Derivation.leaf("time ran out before the explanation was complete"));
            }
        }
        Picture shown = picture != null
                ? picture
                : ModelGraph.picture(model, printer.fields(), new Markings(), Picture.Purpose.EXTRA);
        Outline outline = new Outline(reasons);
        return result.finding()
                .then(lines(reasons) > LINES_BEFORE_A_PICTURE ? List.of(shown, outline) : List.of(outline, shown));
    }

    private static int lines(List<Derivation> reasons) {
        return reasons.stream().mapToInt(reason -> 1 + lines(reason.premises())).sum();
    }

    /** Boolean connectives at the top are taken apart here, so that every case gets its own reason. */
    private List<Derivation> reasons(Model model, Formula formula, boolean truth) {
        if (formula instanceof Named named) {
            return reasons(model, named.body(), truth);
        }
        if (formula instanceof Not not) {
            return List.of(claim(model, not.body(), !truth), Derivation.leaf("so ", verdict(formula, truth)));
        }
        if (formula instanceof Transform transform && transform.transformer() == Transformer.WLP) {
            List<Derivation> run = byRunning(model, transform, truth);
            if (run != null) {
                return run;
            }
        }
        if (formula instanceof Transform) {
            Formula computed = calculus.computed(formula);
            List<Derivation> told = new ArrayList<>(List.of(
                    Derivation.leaf("this comes to ", printer.formula(computed).shortened(LONGEST_LINE))));
            told.addAll(reasons(model, computed, truth));
            return told;
        }
        if (formula instanceof And || formula instanceof Or || formula instanceof Implies || formula instanceof Iff) {
            List<Derivation> parts = byParts(model, formula, truth);
            if (!parts.isEmpty()) {
                return parts;
            }
        }
        Formula computed = calculus.computed(formula);
        Evaluator.Run run = evaluator.record(model, computed);
        UserNames vocabulary = new UserNames(model, Formulas.and(whole, computed), budget);
        Narrator.Story story = new Narrator(model, vocabulary, printer, budget)
                .tell(run.result().is(truth) ? run.account() : null);
        depict(model, story.markings());
        return story.reasons().isEmpty() ? List.of(Derivation.leaf(verdict(formula, truth))) : story.reasons();
    }

    /** The picture is of the first reason that has something to point out. */
    private void depict(Model model, Markings markings) {
        if (picture == null && !markings.isEmpty()) {
            picture = ModelGraph.picture(model, printer.fields(), markings, Picture.Purpose.EXPLAINING);
        }
    }

    private List<Derivation> byParts(Model model, Formula formula, boolean truth) {
        boolean oneDecides = !(formula instanceof Iff) && truth != (formula instanceof And);
        List<Derivation> told = new ArrayList<>();
        for (int i = 0; i < formula.parts().size(); i++) {
            Formula part = formula.parts().get(i);
            boolean expected = formula instanceof Implies && i == 0 ? !truth : truth;
            if (told.size() == MOST_CASES) {
                int more = formula.parts().size() - i;
                told.add(Derivation.leaf("and the same goes for ", Spelling.count(more, "more part")));
                break;
            }
            if (formula instanceof Iff) {
                Boolean own = evaluator.evaluate(model, calculus.raw(part)).truth();
                if (own != null) {
                    told.add(claim(model, part, own));
                }
            } else if (!oneDecides) {
                told.add(claim(model, part, expected));
            } else if (evaluator.evaluate(model, calculus.raw(part)).is(expected)) {
                Derivation reason = claim(model, part, expected);
                return formula instanceof Implies && i == 0
                        ? List.of(reason, Derivation.leaf("so the implication holds vacuously"))
                        : List.of(reason);
            }
        }
        return told;
    }

    private Derivation claim(Model model, Formula formula, boolean truth) {
        return Derivation.about(shown(formula), truth ? " holds" : " is false", reasons(model, formula, truth));
    }

    private Prose verdict(Formula formula, boolean truth) {
        return Prose.of(shown(formula), truth ? " holds" : " is false");
    }

    private Notation shown(Formula formula) {
        return printer.formula(formula).shortened(EventPhrases.LONGEST_FORMULA);
    }

    /** A run says more than the formula does. Null if the run that takes new locations does not show the verdict. */
    private @Nullable List<Derivation> byRunning(Model model, Transform wlp, boolean truth) {
        Outcome outcome = new Interpreter(printer.fields(), budget, Interpreter.Observer.NONE)
                .runAtMost(wlp.command(), model, LONGEST_RUN);
        if (outcome instanceof Outcome.Fault fault) {
            depict(fault.state(), Markings.of(fault, budget));
            return List.of(
                    Derivation.leaf("the run faults at ", printer.heading(fault.command()), ": ", fault.cause()),
                    Derivation.leaf("wlp asks for a safe run, whatever the postcondition"));
        }
        if (outcome instanceof Outcome.Endless endless && truth) {
            return List.of(Derivation.leaf(
                    printer.heading(endless.loop()),
                    " never ends and never faults, and wlp is liberal: it asks nothing more of such a run"));
        }
        if (!(outcome instanceof Outcome.Finished end)) {
            return null;
        }
        Derivation ends = Derivation.leaf(
                "the run is safe, and ends in ",
                new ModelPrinter(end.state()).literal().shortened(LONGEST_LINE));
        if (evaluator.evaluate(end.state(), calculus.raw(wlp.body())).is(truth)) {
            return List.of(ends, claim(end.state(), wlp.body(), truth));
        }
        if (truth) {
            return null;
        }
        List<Derivation> told = new ArrayList<>(List.of(Derivation.leaf(
                "`cons` may return any location that has no cell, also one on which a pointer dangles")));
        told.addAll(reasons(model, calculus.computed(wlp), false));
        return told;
    }
}
