package sepl.workspace.handlers;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.document.Block;
import sepl.document.Prose;
import sepl.sl.model.Model;
import sepl.sl.prover.Judgements;
import sepl.sl.prover.Vacuity;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.Comparison;
import sepl.sl.syntax.ast.Formula.HasKind;
import sepl.sl.syntax.ast.Formula.Transform;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Kind;
import sepl.sl.syntax.ast.Term;
import sepl.sl.syntax.ast.Term.Binary;
import sepl.sl.syntax.ast.Term.Variable;
import sepl.text.Span;
import sepl.workspace.statements.Progress;

/** Remarks on a premise or a precondition that may not say what its writer meant. */
final class Premises {
    private static final int MOST_VARIABLES = 6;

    private Premises() {}

    /** Warns if it has no model. The role is "premise" or "precondition". This never costs the verdict. */
    static void warnIfVacuous(Engines engines, Progress progress, Formula premise, String role, @Nullable Span place) {
        if (Formulas.isFalse(premise)) {
            progress.warn("the " + role + " has no model, so anything follows from it: it is `false`", place, null);
            return;
        }
        Vacuity.Cause cause = engines.aside(judgements -> new Vacuity(judgements).of(premise));
        if (cause != null) {
            progress.warn(
                    "the " + role + " has no model, so anything follows from it: " + cause.reason(),
                    place,
                    cause.mend());
        }
    }

    /**
     * Says so if a claim with arithmetic fails only because some variables need not be integers.
     *
     * @param holdsUnder whether the claim is proved from another premise
     */
    static List<Block> needNotBeIntegers(
            Engines engines,
            Model countermodel,
            Formula premise,
            String role,
            BiPredicate<Judgements, Formula> holdsUnder) {
        List<String> names =
                engines.aside(judgements -> missingIntegers(countermodel, premise, judgements, holdsUnder));
        if (names == null || names.isEmpty()) {
            return List.of();
        }
        return List.of(Block.say(
                Prose.join(
                        names.stream()
                                .map(name -> Prose.of(engines.printer().term(new Variable(name))))
                                .toList(),
                        " and "),
                names.size() == 1 ? " need not be an integer" : " need not be integers",
                "; with ",
                engines.printer().formula(Formulas.and(integers(names))),
                " in the " + role + " the claim is valid"));
    }

    private static List<String> missingIntegers(
            Model countermodel, Formula premise, Judgements judgements, BiPredicate<Judgements, Formula> holdsUnder) {
        List<String> names = new ArrayList<>();
        countermodel.stack().forEach((name, value) -> {
            if (value.kind() != Kind.LOC && names.size() < MOST_VARIABLES) {
                names.add(name);
                if (judgements
                                .briefly(withIntegers(names, premise), Formulas.FALSE)
                                .model()
                        == null) {
                    names.remove(name);
                }
            }
        });
        if (names.isEmpty() || !holdsUnder.test(judgements, withIntegers(names, premise))) {
            return List.of();
        }
        for (int i = names.size() - 1; i >= 0 && names.size() > 1; i--) {
            String name = names.remove(i);
            if (!holdsUnder.test(judgements, withIntegers(names, premise))) {
                names.add(i, name);
            }
        }
        return names;
    }

    private static List<Formula> integers(List<String> names) {
        return names.stream()
                .<Formula>map(name -> new HasKind(Kind.INT, new Variable(name)))
                .toList();
    }

    private static Formula withIntegers(List<String> names, Formula premise) {
        List<Formula> parts = new ArrayList<>(integers(names));
        parts.add(premise);
        return Formulas.and(parts);
    }

    /** Whether one of its terms, or of those of the commands in it, adds, multiplies or orders. */
    static boolean hasArithmetic(Formula formula, Budget budget) {
        return Formulas.anyNode(formula, budget, node -> {
            if (node instanceof Transform transform) {
                return transform.command().anyCommand(budget, part -> hasArithmetic(part.terms()));
            }
            return hasArithmetic(node instanceof Comparison test ? List.of(test.asTerm()) : node.terms());
        });
    }

    private static boolean hasArithmetic(List<Term> terms) {
        return terms.stream()
                .anyMatch(term -> (term.isArithmetic() && !term.isLiteral())
                        || (term instanceof Binary binary && binary.operator().isOrder())
                        || hasArithmetic(term.operands()));
    }
}
