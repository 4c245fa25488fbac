package sepl.sl.model;

import static java.util.Objects.requireNonNull;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.document.Prose;
import sepl.sl.syntax.ast.Kind;
import sepl.sl.syntax.ast.Term;
import sepl.sl.syntax.ast.Term.Binary;
import sepl.sl.syntax.ast.Term.Complement;
import sepl.sl.syntax.print.Printer;

/** Says why a term has no value. */
public final class NoValue {
    private final Printer printer;
    private final ModelPrinter values;
    private final Budget budget;

    public NoValue(Printer printer, ModelPrinter values, Budget budget) {
        this.printer = printer;
        this.values = values;
        this.budget = budget;
    }

    /** The innermost cause. The term must have no value on this stack. */
    public Prose why(Term term, Map<String, Value> stack) {
        for (Term operand : term.operands()) {
            if (Operations.evaluate(operand, stack, budget) == null) {
                return why(operand, stack);
            }
        }
        Kind wanted = operandKind(term);
        for (Term operand : term.operands()) {
            Value value = requireNonNull(Operations.evaluate(operand, stack, budget));
            if (wanted != null && value.kind() != wanted) {
                boolean plain =
                        operand.isLiteral() || printer.term(operand).toString().equals(values.text(value));
                Prose is = plain ? Prose.of(" is") : Prose.of(" is ", values.value(value), ",");
                return Prose.of(printer.term(operand), is, " not ", wanted.description());
            }
        }
        boolean divides = term instanceof Binary binary && binary.operator().isDivision();
        return Prose.of(printer.term(term), divides ? " divides by zero" : " has no value");
    }

    /** Null if no one kind is known to be needed. */
    private static @Nullable Kind operandKind(Term term) {
        if (term instanceof Binary binary) {
            return Operations.operandKind(binary.operator());
        }
        if (term instanceof Term.Minus) {
            return Kind.INT;
        }
        return term instanceof Complement ? Kind.BOOL : null;
    }
}
