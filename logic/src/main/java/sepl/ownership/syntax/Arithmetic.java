package sepl.ownership.syntax;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import sepl.smt.Expr;

/** The primitives as terms for a solver. Constants are folded, and truth values stay linear. */
public final class Arithmetic {
    public static final Expr ZERO = Expr.number(0);
    private static final Expr ONE = Expr.number(1);
    private static final int LONGEST_FOLDED = 200;

    private Arithmetic() {}

    public static Expr compare(Operator comparison, Expr left, Expr right) {
        if (left.isNumber() && right.isNumber()) {
            return comparison.holds(left.integer(), right.integer()) ? Expr.TRUE : Expr.FALSE;
        }
        if (comparison == Operator.UNEQUAL) {
            return negation(compare(Operator.EQUAL, left, right));
        }
        if (comparison == Operator.EQUAL && left.equals(right)) {
            return Expr.TRUE;
        }
        return comparison == Operator.EQUAL && right.equals(ZERO)
                ? isZero(left)
                : Expr.apply(comparison.symbol(), left, right);
    }

    public static Expr negation(Expr formula) {
        return formula.head().equals("not") ? formula.arguments().get(0) : Expr.not(formula);
    }

    public static Expr isZero(Expr term) {
        List<Expr> parts = term.arguments();
        if (term.isNumber()) {
            return term.equals(ZERO) ? Expr.TRUE : Expr.FALSE;
        }
        if (term.head().equals("ite") && parts.get(1).equals(ZERO)) {
            return Expr.or(parts.get(0), isZero(parts.get(2)));
        }
        if (term.head().equals("+") && isTruthValue(term)) {
            return Expr.and(parts.stream().map(Arithmetic::isZero).toList());
        }
        return Expr.equal(term, ZERO);
    }

    /** Whether it is made of comparisons, {@code &&} and {@code ||}, and so is never negative. */
    private static boolean isTruthValue(Expr term) {
        List<Expr> parts = term.arguments();
        return switch (term.head()) {
            case "ite" -> isTruthValue(parts.get(1)) && isTruthValue(parts.get(2));
            case "+" -> parts.stream().allMatch(Arithmetic::isTruthValue);
            default -> term.isSymbol() && term.isNumber();
        };
    }

    /** Null if the result is not linear, or is a remainder by zero. */
    public static @Nullable Expr apply(Operator operator, Expr left, Expr right) {
        if (operator.isComparison()) {
            return Expr.choice(compare(operator, left, right), ZERO, ONE);
        }
        if (operator == Operator.REMAINDER && (!right.isNumber() || right.equals(ZERO))) {
            return null;
        }
        if (isShortNumber(left) && isShortNumber(right)) {
            return Expr.number(operator.apply(left.integer(), right.integer()));
        }
        return switch (operator) {
            case PLUS, AND -> Expr.apply("+", left, right);
            case MINUS -> Expr.apply("-", left, right);
            case REMAINDER ->
                Expr.apply("mod", left, Expr.number(right.integer().abs()));
            default -> isTruthValue(left) || left.isNumber() ? product(left, right) : product(right, left);
        };
    }

    private static boolean isShortNumber(Expr term) {
        return term.isNumber() && term.toString().length() < LONGEST_FOLDED;
    }

    private static @Nullable Expr product(Expr factor, Expr other) {
        List<Expr> parts = factor.arguments();
        if (factor.isNumber()) {
            return factor.equals(ZERO) ? ZERO : factor.equals(ONE) ? other : Expr.apply("*", factor, other);
        }
        if (!isTruthValue(factor)) {
            return null;
        }
        boolean chooses = factor.head().equals("ite");
        List<Expr> products = parts.stream()
                .skip(chooses ? 1 : 0)
                .map(part -> Objects.requireNonNull(product(part, other)))
                .toList();
        return chooses ? Expr.choice(parts.get(0), products.get(0), products.get(1)) : Expr.sum(products);
    }

    /** With like terms gathered, unless that would hide that it is a truth value. */
    public static Expr gathered(Expr term) {
        return isTruthValue(term) ? term : Linear.of(term).expr();
    }

    /** Whether it has more nodes than this. */
    public static boolean isLarger(Expr term, int nodes) {
        return left(term, nodes) < 0;
    }

    private static int left(Expr term, int allowed) {
        int left = allowed - 1;
        for (int i = 0; left >= 0 && i < term.arguments().size(); i++) {
            left = left(term.arguments().get(i), left);
        }
        return left;
    }
}
