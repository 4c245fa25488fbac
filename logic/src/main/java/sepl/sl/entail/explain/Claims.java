package sepl.sl.entail.explain;

import java.util.Set;
import sepl.budget.Budget;
import sepl.document.Notation;
import sepl.document.Prose;
import sepl.document.Symbol;
import sepl.sl.calculus.Calculus;
import sepl.sl.model.Stacks;
import sepl.sl.syntax.ast.Fields;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.passes.FreeVariables;
import sepl.sl.syntax.print.Printer;

/** Writes the lines of a proof, so that each is true by itself under the stacks in force. */
public final class Claims {
    private static final int LONGEST_SIDE = 200;

    private final Stacks stacks;
    private final Set<String> valueless;
    private final Calculus calculus;
    private final Printer printer;
    private final Budget budget;

    /** The proof is for the states in which just these variables have no value. */
    public Claims(Stacks stacks, Set<String> valueless, Fields fields, Budget budget) {
        this.stacks = stacks;
        this.valueless = valueless;
        this.calculus = new Calculus(fields, budget);
        this.printer = new Printer(fields, budget);
        this.budget = budget;
    }

    public static Prose asWritten(Formula left, Formula right, Printer printer) {
        return Prose.of(
                printer.formula(left).shortened(LONGEST_SIDE),
                " ",
                Notation.of(Symbol.ENTAILS),
                " ",
                printer.formula(right).shortened(LONGEST_SIDE));
    }

    /** Under partial stacks the left says which variables have values, since the proof rests on that. */
    public Prose of(Formula left, Formula right) {
        if (stacks == Stacks.TOTAL) {
            return asWritten(left, right, printer);
        }
        Set<String> variables = new FreeVariables(budget).of(calculus.raw(Formulas.and(left, right)));
        return asWritten(Valued.stated(left, variables, valueless, budget), right, printer);
    }
}
