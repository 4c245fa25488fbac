package sepl.ownership.horn;

import java.math.BigInteger;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import sepl.ownership.syntax.Arithmetic;
import sepl.ownership.syntax.Linear;
import sepl.ownership.syntax.Operator;
import sepl.smt.Expr;

/** Puts a formula in a normal form for reading: negations at the leaves, flat junctions, and {@code sum <= 0} atoms. */
final class Tidy {
    private Tidy() {}

    static Expr of(Expr formula) {
        return of(formula, true);
    }

    static Expr of(Expr formula, boolean sign) {
        List<Expr> parts = formula.arguments();
        return switch (formula.head()) {
            case "not" -> of(parts.get(0), !sign);
            case "and", "or" ->
                junction(
                        formula.head().equals("and") == sign ? "and" : "or",
                        parts.stream().map(part -> of(part, sign)).toList());
            case "=>" -> of(Expr.implies(parts.get(0), parts.get(1)), sign);
            case "<=" -> atMost(difference(formula), sign);
            case "<" -> atMost(difference(formula).plus(BigInteger.ONE), sign);
            case ">=" -> atMost(difference(formula).negated(), sign);
            case ">" -> atMost(difference(formula).negated().plus(BigInteger.ONE), sign);
            case "=" ->
                signed(
                        isBoolean(parts.get(0)) ? same(of(parts.get(0)), of(parts.get(1))) : zero(difference(formula)),
                        sign);
            default -> signed(formula, sign);
        };
    }

    static boolean isBoolean(Expr expr) {
        return Set.of("true", "false", "not", "and", "or", "=", "<", "<=", ">", ">=")
                        .contains(expr.head())
                || (expr.isSymbol() && expr.head().startsWith("b"));
    }

    /** The left side of a comparison less its right. */
    static Linear difference(Expr comparison) {
        return Linear.of(
                new Expr("-", comparison.arguments().stream().map(Tidy::term).toList()));
    }

    private static Expr term(Expr term) {
        List<Expr> parts = term.arguments();
        if (term.head().equals("ite")) {
            return Expr.choice(of(parts.get(0)), term(parts.get(1)), term(parts.get(2)));
        }
        List<Expr> tidied = parts.stream().map(Tidy::term).toList();
        if (term.head().equals("mod")) {
            Expr folded = Arithmetic.apply(
                    Operator.REMAINDER, Linear.of(tidied.get(0)).expr(), tidied.get(1));
            return folded == null ? term : folded;
        }
        return parts.isEmpty() ? term : new Expr(term.head(), tidied);
    }

    private static Expr signed(Expr formula, boolean sign) {
        return sign ? formula : Arithmetic.negation(formula);
    }

    private static Expr same(Expr first, Expr second) {
        if (first.isTruth()) {
            return of(second, first.is("true"));
        }
        if (second.isTruth()) {
            return of(first, second.is("true"));
        }
        return first.equals(second) ? Expr.TRUE : Expr.equal(first, second);
    }

    private static Expr zero(Linear sum) {
        return Arithmetic.compare(Operator.EQUAL, sum.reduced().expr(), Arithmetic.ZERO);
    }

    private static Expr atMost(Linear sum, boolean sign) {
        Linear signed = sign ? sum : sum.negated().plus(BigInteger.ONE);
        return Arithmetic.compare(Operator.AT_MOST, signed.reduced().expr(), Arithmetic.ZERO);
    }

    private static Expr junction(String head, List<Expr> parts) {
        List<Expr> flat = parts.stream()
                .flatMap(part -> part.head().equals(head) ? part.arguments().stream() : Stream.of(part))
                .distinct()
                .toList();
        return head.equals("and") ? Expr.and(flat) : Expr.or(flat);
    }

    static List<Expr> conjuncts(Expr formula) {
        return formula.is("true") ? List.of() : formula.head().equals("and") ? formula.arguments() : List.of(formula);
    }
}
