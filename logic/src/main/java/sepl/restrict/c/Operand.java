package sepl.restrict.c;

import org.jspecify.annotations.Nullable;
import sepl.restrict.syntax.Expr;
import sepl.text.Span;

/**
 * An expression of C, translated.
 *
 * @param expr the address if it is an l-value, and otherwise the value
 * @param variable where it is declared, if it is a variable by itself
 */
record Operand(
        CType type, Expr expr, boolean isLvalue, @Nullable Span variable, Span span) {
    static Operand value(CType type, Expr expr, Span span) {
        return new Operand(type, expr, false, null, span);
    }

    static Operand integer(Expr expr) {
        return value(CType.Base.INT, expr, expr.span());
    }

    static Operand at(CType type, Expr address, Span span) {
        return new Operand(type, address, true, null, span);
    }
}
