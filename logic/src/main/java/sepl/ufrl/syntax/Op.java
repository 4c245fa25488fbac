package sepl.ufrl.syntax;

import org.jspecify.annotations.Nullable;

/** The built-in operations. Those on sequences that make sense for maps serve for both. */
public enum Op {
    TRUE,
    FALSE,
    NULL,
    /** A term without a value. */
    UNDEFINED,
    /** The same, in the place of an argument on which a footprint does not depend. The core has none. */
    IRRELEVANT,
    /** True, once its operand has been evaluated. It keeps in the core a call whose value is not used. */
    EVALUATED,
    /** A value that an assertion leaves open. It has an operand if an equation for it could not be solved. */
    OPEN,
    NOT,
    AND,
    OR,
    IMPLIES,
    IFF,
    STAR,
    WAND,
    EMP,
    IF,
    EQUAL,
    UNEQUAL,
    LESS,
    AT_MOST,
    GREATER,
    AT_LEAST,
    NEGATE,
    PLUS,
    MINUS,
    TIMES,
    DIVIDE,
    REMAINDER,
    EMPTY,
    ALLOC,
    UNION,
    DIFFERENCE,
    INTERSECTION,
    SUBSET,
    DISJOINT,
    FPT,
    /** The one value that makes its operand, an {@code exists}, true. The core has none. */
    THE,
    /** Every object that the value mentions exists. */
    ALLOCATED,
    SEQUENCE,
    CONCAT,
    SIZE,
    INDEX,
    TAKE,
    DROP,
    UPDATE,
    MEMBER,
    EMPTY_MAP,
    REMOVE;

    /** Whether its operands are assertions, which are never without a value. */
    public boolean isConnective() {
        return this == NOT
                || this == AND
                || this == OR
                || this == IMPLIES
                || this == IFF
                || this == STAR
                || this == WAND;
    }

    /** Whether it has no value for some operands. */
    boolean isPartial() {
        return this == DIVIDE || this == REMAINDER || this == INDEX || this == TAKE || this == DROP || this == UPDATE;
    }

    /** The comparison that holds of two values when this one does not. */
    public @Nullable Op opposite() {
        return switch (this) {
            case EQUAL -> UNEQUAL;
            case UNEQUAL -> EQUAL;
            case LESS -> AT_LEAST;
            case AT_LEAST -> LESS;
            case GREATER -> AT_MOST;
            case AT_MOST -> GREATER;
            default -> null;
        };
    }
}
