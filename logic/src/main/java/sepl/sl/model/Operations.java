package sepl.sl.model;

import java.math.BigInteger;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.sl.model.Value.Atom;
import sepl.sl.model.Value.Large;
import sepl.sl.model.Value.Simple;
import sepl.sl.model.Value.Small;
import sepl.sl.syntax.ast.Kind;
import sepl.sl.syntax.ast.Operator;
import sepl.sl.syntax.ast.Term;
import sepl.sl.syntax.ast.Term.Binary;
import sepl.sl.syntax.ast.Term.Complement;
import sepl.sl.syntax.ast.Term.Minus;
import sepl.sl.syntax.ast.Term.Nil;
import sepl.sl.syntax.ast.Term.Numeral;
import sepl.sl.syntax.ast.Term.Quoted;
import sepl.sl.syntax.ast.Term.Read;
import sepl.sl.syntax.ast.Term.Truth;
import sepl.sl.syntax.ast.Term.Variable;
import sepl.sl.syntax.ast.Term.Wildcard;
import sepl.sl.syntax.ast.TermVisitor;

/** What the operators mean. Each is strict, and gives null where it has no value. */
public final class Operations {
    /** For constants alone, which need no stack and never ask the budget. */
    static final OnStack CONSTANTS = new OnStack(Map.of(), Budget.unlimited());

    private Operations() {}

    public static @Nullable Value apply(Operator operator, Value left, Value right) {
        return switch (operator) {
            case EQUAL -> Value.of(left.equals(right));
            case UNEQUAL -> Value.of(!left.equals(right));
            case AND, OR -> onTruths(operator, left, right);
            case LESS, AT_MOST, GREATER, AT_LEAST, PLUS, MINUS, TIMES, DIVIDE, REMAINDER ->
                onIntegers(operator, left, right);
        };
    }

    /** The kind that both operands must have. Null if any will do. */
    public static @Nullable Kind operandKind(Operator operator) {
        return switch (operator) {
            case EQUAL, UNEQUAL -> null;
            case AND, OR -> Kind.BOOL;
            case LESS, AT_MOST, GREATER, AT_LEAST, PLUS, MINUS, TIMES, DIVIDE, REMAINDER -> Kind.INT;
        };
    }

    /** True only if no state can make the term a location. */
    public static boolean isNeverLocation(Term term) {
        Kind kind = term.resultKind();
        return kind != null && kind != Kind.LOC;
    }

    private static @Nullable Value onTruths(Operator operator, Value left, Value right) {
        if (left.kind() != Kind.BOOL || right.kind() != Kind.BOOL) {
            return null;
        }
        return left.equals(Value.of(operator == Operator.OR)) ? left : right;
    }

    private static @Nullable Value onIntegers(Operator operator, Value left, Value right) {
        if (left instanceof Small a && right instanceof Small b && isHalfWidth(a.value()) && isHalfWidth(b.value())) {
            return onSmall(operator, a.value(), b.value());
        }
        if (left.kind() != Kind.INT || right.kind() != Kind.INT) {
            return null;
        }
        return onLarge(operator, left.integer(), right.integer());
    }

    private static boolean isHalfWidth(long number) {
        return number == (int) number;
    }

    private static @Nullable Value onSmall(Operator operator, long a, long b) {
        if (operator.isDivision() && b == 0) {
            return null;
        }
        return switch (operator) {
            case PLUS -> new Small(a + b);
            case MINUS -> new Small(a - b);
            case TIMES -> new Small(a * b);
            case DIVIDE -> new Small((a - Math.floorMod(a, Math.abs(b))) / b);
            case REMAINDER -> new Small(Math.floorMod(a, Math.abs(b)));
            case EQUAL, UNEQUAL, LESS, AT_MOST, GREATER, AT_LEAST ->
                Value.of(operator.holdsForSign(Long.compare(a, b)));
            case AND, OR -> null;
        };
    }

    /** Division is Euclidean: the remainder is never negative. */
    private static @Nullable Value onLarge(Operator operator, BigInteger a, BigInteger b) {
        if (operator.isDivision() && b.signum() == 0) {
            return null;
        }
        return switch (operator) {
            case PLUS -> Value.of(a.add(b));
            case MINUS -> Value.of(a.subtract(b));
            case TIMES -> Value.of(a.multiply(b));
            case DIVIDE -> Value.of(a.subtract(a.mod(b.abs())).divide(b));
            case REMAINDER -> Value.of(a.mod(b.abs()));
            case EQUAL, UNEQUAL, LESS, AT_MOST, GREATER, AT_LEAST -> Value.of(operator.holdsForSign(a.compareTo(b)));
            case AND, OR -> null;
        };
    }

    /** The value of a term on a stack alone, where `_` and the read of a field have none. */
    public static @Nullable Value evaluate(Term term, Map<String, Value> stack, Budget budget) {
        return term.accept(new OnStack(stack, budget));
    }

    /** Evaluates terms on one stack. A loop that evaluates many keeps one of these. */
    @SuppressWarnings("NullAway") // It does not read the annotation on a type argument.
    record OnStack(Map<String, Value> stack, Budget budget) implements TermVisitor<@Nullable Value> {
        @Override
        public @Nullable Value visitVariable(Variable variable) {
            return stack.get(variable.name());
        }

        @Override
        public Value visitNumeral(Numeral numeral) {
            return Value.of(numeral.value());
        }

        @Override
        public Value visitTruth(Truth truth) {
            return Value.of(truth.value());
        }

        @Override
        public Value visitNil(Nil nil) {
            return Simple.NIL;
        }

        @Override
        public Value visitQuoted(Quoted quoted) {
            return new Atom(quoted.name());
        }

        @Override
        public @Nullable Value visitMinus(Minus minus) {
            Value operand = minus.operand().accept(this);
            return operand == null ? null : apply(Operator.MINUS, new Small(0), operand);
        }

        @Override
        public @Nullable Value visitComplement(Complement complement) {
            Value operand = complement.operand().accept(this);
            return operand == null || operand.kind() != Kind.BOOL ? null : Value.of(operand.equals(Simple.FALSE));
        }

        @Override
        public @Nullable Value visitBinary(Binary binary) {
            Value left = binary.left().accept(this);
            Value right = binary.right().accept(this);
            if (left instanceof Large || right instanceof Large) {
                budget.check();
            }
            return left == null || right == null ? null : apply(binary.operator(), left, right);
        }

        @Override
        public @Nullable Value visitWildcard(Wildcard wildcard) {
            return null;
        }

        @Override
        public @Nullable Value visitRead(Read read) {
            return null;
        }
    }
}
