package sepl.smt;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** An SMT-LIB expression. One without arguments is a symbol or a numeral, and one with an empty head is a bare list. */
public record Expr(String head, List<Expr> arguments) {
    public static final Expr TRUE = symbol("true");
    public static final Expr FALSE = symbol("false");
    public static final Expr INT = symbol("Int");
    public static final Expr BOOL = symbol("Bool");

    /** The name must be a plain SMT-LIB symbol, so it never comes straight from a user. */
    public static Expr symbol(String name) {
        return new Expr(name, List.of());
    }

    public static Expr apply(String head, Expr... arguments) {
        return new Expr(head, List.of(arguments));
    }

    public static Expr list(List<Expr> items) {
        return new Expr("", items);
    }

    public static Expr number(long value) {
        return number(BigInteger.valueOf(value));
    }

    public static Expr number(BigInteger value) {
        Expr digits = symbol(value.abs().toString());
        return value.signum() < 0 ? apply("-", digits) : digits;
    }

    public static Expr and(Expr... parts) {
        return and(List.of(parts));
    }

    public static Expr and(List<Expr> parts) {
        return junction("and", parts, TRUE, FALSE);
    }

    public static Expr or(Expr... parts) {
        return or(List.of(parts));
    }

    public static Expr or(List<Expr> parts) {
        return junction("or", parts, FALSE, TRUE);
    }

    private static Expr junction(String head, List<Expr> parts, Expr unit, Expr zero) {
        List<Expr> kept = new ArrayList<>();
        for (Expr part : parts) {
            if (part.is(zero.head)) {
                return zero;
            }
            if (!part.is(unit.head)) {
                kept.add(part);
            }
        }
        return kept.isEmpty() ? unit : kept.size() == 1 ? kept.get(0) : new Expr(head, kept);
    }

    public static Expr not(Expr expr) {
        return expr.is("true") ? FALSE : expr.is("false") ? TRUE : apply("not", expr);
    }

    public static Expr equal(Expr left, Expr right) {
        return apply("=", left, right);
    }

    public static Expr sum(List<Expr> parts) {
        return parts.isEmpty() ? number(0) : parts.size() == 1 ? parts.get(0) : new Expr("+", parts);
    }

    public static Expr implies(Expr condition, Expr consequence) {
        return or(not(condition), consequence);
    }

    /** {@code ite}, unless the condition is a constant. */
    public static Expr choice(Expr condition, Expr then, Expr otherwise) {
        if (condition.isTruth()) {
            return condition.is("true") ? then : otherwise;
        }
        return apply("ite", condition, then, otherwise);
    }

    /** Binds symbols of one sort with {@code exists} or {@code forall}. */
    public static Expr quantified(String quantifier, List<Expr> symbols, Expr sort, Expr body) {
        List<Expr> bindings =
                symbols.stream().map(symbol -> apply(symbol.head, sort)).toList();
        return symbols.isEmpty() ? body : apply(quantifier, list(bindings), body);
    }

    public boolean is(String symbol) {
        return arguments.isEmpty() && head.equals(symbol);
    }

    public boolean isSymbol() {
        return arguments.isEmpty() && !head.isEmpty();
    }

    /** Whether it is as {@link #number} makes them. */
    public boolean isNumber() {
        return isSymbol()
                ? Character.isDigit(head.charAt(0))
                : head.equals("-") && arguments.size() == 1 && arguments.get(0).isNumber();
    }

    /** Whether it is {@code true} or {@code false}. */
    public boolean isTruth() {
        return is("true") || is("false");
    }

    /** Whether it, or any expression inside it, is wanted. */
    public boolean contains(Predicate<Expr> wanted) {
        for (Expr argument : arguments) {
            if (argument.contains(wanted)) {
                return true;
            }
        }
        return wanted.test(this);
    }

    /** With expressions in place of symbols. It pays no heed to binders. */
    public Expr replacing(Map<String, Expr> values) {
        if (arguments.isEmpty()) {
            return values.getOrDefault(head, this);
        }
        return new Expr(
                head, arguments.stream().map(part -> part.replacing(values)).toList());
    }

    /** The integer that a solver has given as a value. */
    public BigInteger integer() {
        return head.equals("-") ? arguments.get(0).integer().negate() : new BigInteger(head);
    }

    void writeTo(StringBuilder text) {
        if (arguments.isEmpty() && !head.isEmpty()) {
            text.append(head);
            return;
        }
        text.append('(').append(head);
        for (Expr argument : arguments) {
            argument.writeTo(text.append(' '));
        }
        text.append(')');
    }

    @Override
    public String toString() {
        StringBuilder text = new StringBuilder();
        writeTo(text);
        return text.toString();
    }
}
