package sepl.sl.syntax;

import org.jspecify.annotations.Nullable;
import sepl.document.Symbol;

/** The binary operators of terms. */
public enum Operator {
    OR(Symbol.OR, Level.OR),
    AND(Symbol.AND, Level.AND),
    EQUAL(Symbol.EQUAL, Level.COMPARISON),
    UNEQUAL(Symbol.UNEQUAL, Level.COMPARISON),
    LESS(Symbol.LESS, Level.COMPARISON),
    AT_MOST(Symbol.AT_MOST, Level.COMPARISON),
    GREATER(Symbol.GREATER, Level.COMPARISON),
    AT_LEAST(Symbol.AT_LEAST, Level.COMPARISON),
    PLUS(Symbol.PLUS, Level.SUM),
    MINUS(Symbol.MINUS, Level.SUM),
    TIMES(Symbol.TIMES, Level.PRODUCT),
    DIVIDE(Symbol.SLASH, Level.PRODUCT),
    REMAINDER(Symbol.REMAINDER, Level.PRODUCT);

    /** How tightly a term holds together, loosest first. */
    enum Level {
        OR,
        AND,
        NOT,
        COMPARISON,
        SUM,
        PRODUCT,
        UNARY,
        PRIMARY;

        Level tighter() {
            return switch (this) {
                case OR -> AND;
                case AND -> NOT;
                case NOT -> COMPARISON;
                case COMPARISON -> SUM;
                case SUM -> PRODUCT;
                case PRODUCT -> UNARY;
                case UNARY, PRIMARY -> PRIMARY;
            };
        }
    }

    private final Symbol symbol;
    private final Level level;

    Operator(Symbol symbol, Level level) {
        this.symbol = symbol;
        this.level = level;
    }

    static @Nullable Operator written(String symbol) {
        for (Operator operator : values()) {
            if (operator.symbol.ascii().equals(symbol)) {
                return operator;
            }
        }
        return null;
    }

    public Symbol symbol() {
        return symbol;
    }

    Level level() {
        return level;
    }

    public boolean isComparison() {
        return level == Level.COMPARISON;
    }

    public boolean isEquality() {
        return this == EQUAL || this == UNEQUAL;
    }

    /** A comparison of integers. */
    public boolean isOrder() {
        return isComparison() && !isEquality();
    }

    public boolean isArithmetic() {
        return level == Level.SUM || level == Level.PRODUCT;
    }

    public boolean isDivision() {
        return this == DIVIDE || this == REMAINDER;
    }

    public boolean isLogical() {
        return this == AND || this == OR;
    }

    /** The comparison that is true of two fit values exactly when this one is false. */
    public Operator opposite() {
        return switch (this) {
            case EQUAL -> UNEQUAL;
            case UNEQUAL -> EQUAL;
            case LESS -> AT_LEAST;
            case AT_MOST -> GREATER;
            case GREATER -> AT_MOST;
            case AT_LEAST -> LESS;
            default -> throw new IllegalStateException(this + " is not a comparison");
        };
    }

    /** The same comparison with its sides exchanged. */
    public Operator mirrored() {
        return switch (this) {
            case LESS -> GREATER;
            case AT_MOST -> AT_LEAST;
            case GREATER -> LESS;
            case AT_LEAST -> AT_MOST;
            default -> this;
        };
    }

    /** Whether this comparison holds of two integers whose difference has this sign. */
    public boolean holdsForSign(int sign) {
        return switch (this) {
            case EQUAL -> sign == 0;
            case UNEQUAL -> sign != 0;
            case LESS -> sign < 0;
            case AT_MOST -> sign <= 0;
            case GREATER -> sign > 0;
            case AT_LEAST -> sign >= 0;
            default -> throw new IllegalStateException(this + " is not a comparison");
        };
    }
}
