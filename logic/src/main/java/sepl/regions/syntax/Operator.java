package sepl.regions.syntax;

import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sepl.document.Symbol;

/** The primitive functions, which are scalar and pure. */
public enum Operator {
    IMPLIES(Symbol.IMPLIES, 1, "=>"),
    OR(Symbol.OR, 2, "or"),
    AND(Symbol.AND, 3, "and"),
    NOT(Symbol.NOT, 4, "not"),
    EQUAL(Symbol.EQUAL, 5, "="),
    UNEQUAL(Symbol.UNEQUAL, 5, "distinct"),
    LESS(Symbol.LESS, 5, "<"),
    AT_MOST(Symbol.AT_MOST, 5, "<="),
    GREATER(Symbol.GREATER, 5, ">"),
    AT_LEAST(Symbol.AT_LEAST, 5, ">="),
    PLUS(Symbol.PLUS, 6, "+"),
    MINUS(Symbol.MINUS, 6, "-"),
    TIMES(Symbol.TIMES, 7, "*"),
    DIVIDE(Symbol.SLASH, 7, "div"),
    REMAINDER(Symbol.REMAINDER, 7, "mod"),
    NEGATE(Symbol.MINUS, 8, "-");

    private static final Map<String, Operator> INFIX = Stream.of(values())
            .filter(operator -> operator != NOT && operator != NEGATE)
            .collect(Collectors.toUnmodifiableMap(operator -> operator.symbol.ascii(), operator -> operator));

    public final Symbol symbol;

    /** Higher binds tighter. */
    public final int precedence;

    public final String smt;

    Operator(Symbol symbol, int precedence, String smt) {
        this.symbol = symbol;
        this.precedence = precedence;
        this.smt = smt;
    }

    static @Nullable Operator infix(String spelling) {
        return INFIX.get(spelling);
    }

    /** The binary ones evaluate their right side only if it matters. */
    public boolean isLogical() {
        return precedence <= NOT.precedence;
    }

    public boolean isComparison() {
        return precedence == EQUAL.precedence;
    }

    public boolean givesTruth() {
        return precedence <= EQUAL.precedence;
    }

    public boolean isEquality() {
        return this == EQUAL || this == UNEQUAL;
    }

    public boolean divides() {
        return this == DIVIDE || this == REMAINDER;
    }
}
