package sepl.sl.eval.compile;

import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import sepl.sl.eval.arithmetic.Datum;
import sepl.sl.eval.machine.Expression;
import sepl.sl.model.Operations;
import sepl.sl.model.Value;
import sepl.sl.syntax.ast.Kind;
import sepl.sl.syntax.ast.Operator;
import sepl.sl.syntax.ast.Term;
import sepl.sl.syntax.ast.TermVisitor;

/** Compiles terms, and notes what they can tell apart. */
final class TermCompiler implements TermVisitor<Expression> {
    private static final Expression NO_VALUE = new Expression.Fixed(Datum.UNDEFINED);

    private final Set<Value> constants = new LinkedHashSet<>();
    private Map<String, Expression> variables = Map.of();
    private boolean arithmetic;

    Set<Value> constants() {
        return constants;
    }

    boolean hasArithmetic() {
        return arithmetic;
    }

    void note(Operator operator) {
        arithmetic |= Operations.operandKind(operator) == Kind.INT;
    }

    Expression compile(Term term, Map<String, Expression> inScope) {
        variables = inScope;
        return term.accept(this);
    }

    private Expression constant(Term literal) {
        Value value = Value.of(literal);
        constants.add(value);
        return new Expression.Fixed(value);
    }

    @Override
    public Expression visitVariable(Term.Variable variable) {
        return variables.getOrDefault(variable.name(), NO_VALUE);
    }

    @Override
    public Expression visitNumeral(Term.Numeral numeral) {
        return constant(numeral);
    }

    @Override
    public Expression visitTruth(Term.Truth truth) {
        return constant(truth);
    }

    @Override
    public Expression visitNil(Term.Nil nil) {
        return constant(nil);
    }

    @Override
    public Expression visitQuoted(Term.Quoted quoted) {
        return constant(quoted);
    }

    @Override
    public Expression visitMinus(Term.Minus minus) {
        return visitBinary(new Term.Binary(Operator.MINUS, Term.of(0), minus.operand()));
    }

    @Override
    public Expression visitComplement(Term.Complement complement) {
        Term truth = new Term.Binary(Operator.AND, complement.operand(), Term.Truth.TRUE);
        return visitBinary(new Term.Binary(Operator.EQUAL, truth, Term.Truth.FALSE));
    }

    @Override
    public Expression visitBinary(Term.Binary binary) {
        note(binary.operator());
        return new Expression.Operation(
                binary.operator(), binary.left().accept(this), binary.right().accept(this));
    }

    @Override
    public Expression visitWildcard(Term.Wildcard wildcard) {
        throw new IllegalStateException("`_` stands only as a whole field");
    }

    @Override
    public Expression visitRead(Term.Read read) {
        throw new IllegalStateException("a read has not been spelled out");
    }
}
