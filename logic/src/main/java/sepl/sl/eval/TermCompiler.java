package sepl.sl.eval;

import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import sepl.sl.model.Value;
import sepl.sl.syntax.ast.Operator;
import sepl.sl.syntax.ast.Term;
import sepl.sl.syntax.ast.Term.Binary;
import sepl.sl.syntax.ast.Term.Complement;
import sepl.sl.syntax.ast.Term.Minus;
import sepl.sl.syntax.ast.Term.Truth;
import sepl.sl.syntax.ast.Term.Variable;

/** Compiles terms, and notes what they can tell apart. */
final class TermCompiler {
    private static final Expression NO_VALUE = new Expression.Fixed(Terms.UNDEFINED);

    private final Set<Value> constants = new LinkedHashSet<>();
    private boolean arithmetic;

    Set<Value> constants() {
        return constants;
    }

    boolean hasArithmetic() {
        return arithmetic;
    }

    void note(Operator operator) {
        arithmetic |= operator.isArithmetic() || operator.isOrder();
    }

    Expression compile(Term term, Map<String, Expression> variables) {
        if (term instanceof Variable variable) {
            return variables.getOrDefault(variable.name(), NO_VALUE);
        }
        if (term instanceof Binary binary) {
            note(binary.operator());
            return new Expression.Operation(
                    binary.operator(), compile(binary.left(), variables), compile(binary.right(), variables));
        }
        if (term instanceof Minus minus) {
            return compile(new Binary(Operator.MINUS, Term.of(0), minus.operand()), variables);
        }
        if (term instanceof Complement complement) {
            Term truth = new Binary(Operator.AND, complement.operand(), Truth.TRUE);
            return compile(new Binary(Operator.EQUAL, truth, Truth.FALSE), variables);
        }
        constants.add(Value.of(term));
        return new Expression.Fixed(Value.of(term));
    }
}
