package sepl.ownership.syntax;

import java.math.BigInteger;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import sepl.block.Integers;

/** The primitives. Zero is true: a comparison gives 0 or 1, so that {@code &&} can add and {@code ||} can multiply. */
public enum Operator {
    EQUAL("="),
    UNEQUAL("!="),
    LESS("<"),
    AT_MOST("<="),
    GREATER(">"),
    AT_LEAST(">="),
    PLUS("+"),
    MINUS("-"),
    TIMES("*"),
    REMAINDER("%"),
    AND("&&"),
    OR("||");

    private final String symbol;

    Operator(String symbol) {
        this.symbol = symbol;
    }

    static @Nullable Operator infix(String symbol) {
        if (symbol.equals("/\\") || symbol.equals("\\/")) {
            return symbol.equals("/\\") ? AND : OR;
        }
        return Arrays.stream(values())
                .filter(operator -> operator.symbol.equals(symbol))
                .findFirst()
                .orElse(null);
    }

    public String symbol() {
        return symbol;
    }

    boolean isComparison() {
        return compareTo(AT_LEAST) <= 0;
    }

    /** Whether its result is meant as a truth value. */
    public boolean isLogical() {
        return isComparison() || this == AND || this == OR;
    }

    /** How tightly operators bind, loosest first. */
    enum Level {
        DISJUNCTION,
        CONJUNCTION,
        COMPARISON,
        SUM,
        PRODUCT
    }

    Level level() {
        return switch (this) {
            case OR -> Level.DISJUNCTION;
            case AND -> Level.CONJUNCTION;
            case EQUAL, UNEQUAL, LESS, AT_MOST, GREATER, AT_LEAST -> Level.COMPARISON;
            case PLUS, MINUS -> Level.SUM;
            case TIMES, REMAINDER -> Level.PRODUCT;
        };
    }

    /** For a comparison, the one that says the same with its sides swapped. */
    Operator mirrored() {
        return switch (this) {
            case LESS -> GREATER;
            case AT_MOST -> AT_LEAST;
            case GREATER -> LESS;
            case AT_LEAST -> AT_MOST;
            default -> this;
        };
    }

    /** For a comparison, whether it holds. */
    public boolean holds(BigInteger left, BigInteger right) {
        int order = left.compareTo(right);
        return switch (this) {
            case EQUAL -> order == 0;
            case UNEQUAL -> order != 0;
            case LESS -> order < 0;
            case AT_MOST -> order <= 0;
            case GREATER -> order > 0;
            case AT_LEAST -> order >= 0;
            default -> throw new IllegalStateException(symbol + " is no comparison");
        };
    }

    /** The right side of {@code %} must not be zero. */
    public BigInteger apply(BigInteger left, BigInteger right) {
        return switch (this) {
            case PLUS, AND -> left.add(right);
            case MINUS -> left.subtract(right);
            case TIMES, OR -> left.multiply(right);
            case REMAINDER -> Integers.remainder(left, right);
            default -> holds(left, right) ? BigInteger.ZERO : BigInteger.ONE;
        };
    }
}
