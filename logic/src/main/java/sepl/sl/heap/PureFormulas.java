package sepl.sl.heap;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import sepl.budget.Budget;
import sepl.sl.model.Operations;
import sepl.sl.model.Value;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.Comparison;
import sepl.sl.syntax.ast.Formula.HasKind;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Kind;
import sepl.sl.syntax.ast.Operator;
import sepl.sl.syntax.ast.Rebuilder;
import sepl.sl.syntax.ast.Term;
import sepl.sl.syntax.ast.Term.Variable;

/** Work on Boolean combinations of comparisons and tests of kinds. They bind nothing, so replacing cannot capture. */
public final class PureFormulas {
    private PureFormulas() {}

    /** A variable or a constant. Where every variable has a value, so has such a term. */
    public static boolean isSimple(Term term) {
        return term instanceof Variable || term.isLiteral();
    }

    public static Formula replace(Formula formula, Map<String, Term> values) {
        Formula own = Rebuilder.mapTerms(formula, term -> term.replace(values));
        return formula.parts().isEmpty() ? own : Rebuilder.mapParts(own, part -> replace(part, values));
    }

    public static Set<String> variables(Formula formula) {
        Set<String> names = new LinkedHashSet<>();
        addVariables(formula, names);
        return names;
    }

    static void addVariables(Formula formula, Set<String> names) {
        formula.terms().forEach(term -> term.addVariablesTo(names));
        formula.parts().forEach(part -> addVariables(part, names));
    }

    /** With a constant in the place of each atom that has no variables, or has a term that can have no value. */
    public static Formula folded(Formula formula) {
        if (!formula.parts().isEmpty()) {
            return Rebuilder.mapParts(formula, PureFormulas::folded);
        }
        List<Value> values = new ArrayList<>();
        for (Term term : formula.terms()) {
            if (term.variables().isEmpty()) {
                Value value = Operations.evaluate(term, Map.of(), Budget.unlimited());
                if (value == null) {
                    return Formulas.FALSE;
                }
                values.add(value);
            }
        }
        if (formula instanceof Comparison test && values.size() == 2) {
            return Formulas.constant(
                    Value.Simple.TRUE.equals(Operations.apply(test.operator(), values.get(0), values.get(1))));
        }
        if (formula instanceof HasKind test && values.size() == 1) {
            return Formulas.constant(values.get(0).kind() == test.kind());
        }
        return formula;
    }

    /** The variables that this atom can be true of only as integers. */
    public static Set<String> integers(Formula atom) {
        Set<String> names = new HashSet<>();
        boolean numeric = takesIntegers(atom);
        for (Term term : atom.terms()) {
            addIntegers(term, numeric, names);
        }
        return names;
    }

    private static boolean takesIntegers(Formula atom) {
        if (atom instanceof Comparison test) {
            return test.operator().isOrder()
                    || (test.operator() == Operator.EQUAL
                            && test.terms().stream().anyMatch(Term::isArithmetic));
        }
        return atom instanceof HasKind test && test.kind() == Kind.INT;
    }

    private static void addIntegers(Term term, boolean numeric, Set<String> names) {
        if (numeric && term instanceof Variable variable) {
            names.add(variable.name());
        }
        term.operands().forEach(operand -> addIntegers(operand, term.isArithmetic(), names));
    }
}
