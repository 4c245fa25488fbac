package sepl.sl.syntax.ast;

import org.jspecify.annotations.Nullable;
import sepl.document.Symbol;

/** The binary operators of terms. */
public enum Operator {
    OR(Symbol.OR, Level.OR, Family.LOGICAL),
    AND(Symbol.AND, Level.AND, Family.LOGICAL),
    EQUAL(Symbol.EQUAL, Level.COMPARISON, Family.EQUALITY),
    UNEQUAL(Symbol.UNEQUAL, Level.COMPARISON, Family.EQUALITY),
    LESS(Symbol.LESS, Level.COMPARISON, Family.ORDER),
    AT_MOST(Symbol.AT_MOST, Level.COMPARISON, Family.ORDER),
    GREATER(Symbol.GREATER, Level.COMPARISON, Family.ORDER),
    AT_LEAST(Symbol.AT_LEAST, Level.COMPARISON, Family.ORDER),
    PLUS(Symbol.PLUS, Level.SUM, Family.RING),
    MINUS(Symbol.MINUS, Level.SUM, Family.RING),
    TIMES(Symbol.TIMES, Level.PRODUCT, Family.RING),
    DIVIDE(Symbol.SLASH, Level.PRODUCT, Family.DIVISION),
    REMAINDER(Symbol.REMAINDER, Level.PRODUCT, Family.DIVISION);

    /** How tightly a term holds together, loosest first. */
    public enum Level {
        OR,
        AND,
        NOT,
        COMPARISON,
        SUM,
        PRODUCT,
        UNARY,
        PRIMARY;

        public Level tighter() {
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

    /** What an operator takes and gives. Each operator names its own, which does not follow from its level. */
    public enum Family {
        /** From truth values to a truth value. */
        LOGICAL,
        /** From any values to a truth value. */
        EQUALITY,
        /** From integers to a truth value. */
        ORDER,
        /** From any two integers to an integer. */
        RING,
        /** From integers, of which the second is not 0, to an integer. */
        DIVISION
    }

    private final Symbol symbol;
    private final Level level;
    private final Family family;

    Operator(Symbol symbol, Level level, Family family) {
        this.symbol = symbol;
        this.level = level;
        this.family = family;
    }

    public static @Nullable Operator written(String symbol) {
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

    public Level level() {
        return level;
    }

    public Family family() {
        return family;
    }

    public boolean isComparison() {
        return switch (family) {
            case EQUALITY, ORDER -> true;
            case LOGICAL, RING, DIVISION -> false;
        };
    }

    public boolean isEquality() {
        return family == Family.EQUALITY;
    }

    /** A comparison of integers. */
    public boolean isOrder() {
        return family == Family.ORDER;
    }

    public boolean isArithmetic() {
        return switch (family) {
            case RING, DIVISION -> true;
            case LOGICAL, EQUALITY, ORDER -> false;
        };
    }

    public boolean isDivision() {
        return family == Family.DIVISION;
    }

    public boolean isLogical() {
        return family == Family.LOGICAL;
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
            case OR, AND, PLUS, MINUS, TIMES, DIVIDE, REMAINDER ->
                throw new IllegalStateException(this + " is not a comparison");
        };
    }

    /** The same comparison with its sides exchanged. */
    public Operator mirrored() {
        return switch (this) {
            case LESS -> GREATER;
            case AT_MOST -> AT_LEAST;
            case GREATER -> LESS;
            case AT_LEAST -> AT_MOST;
            case EQUAL, UNEQUAL, OR, AND, PLUS, MINUS, TIMES, DIVIDE, REMAINDER -> this;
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
            case OR, AND, PLUS, MINUS, TIMES, DIVIDE, REMAINDER ->
                throw new IllegalStateException(this + " is not a comparison");
        };
    }
}
