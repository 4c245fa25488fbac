package sepl.ufrl.syntax;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import sepl.text.Refusal;
import sepl.text.Span;
import sepl.ufrl.syntax.Type.MapOf;
import sepl.ufrl.syntax.Type.SeqOf;

/** Chooses the operation that a sign stands for, by the types of its operands (Figs. 6 to 8 and 13). */
final class Typing {
    private static final Map<String, Op> ON_INTEGERS =
            Map.of("+", Op.PLUS, "-", Op.MINUS, "*", Op.TIMES, "/", Op.DIVIDE, "%", Op.REMAINDER);
    private static final Map<String, Op> ON_REGIONS = Map.of("+", Op.UNION, "-", Op.DIFFERENCE, "*", Op.INTERSECTION);

    private Typing() {}

    /** The type that both fit, if there is one. */
    static @Nullable Type common(Type left, Type right) {
        return left.fits(right) ? right : right.fits(left) ? left : null;
    }

    static ClassType classOf(Term object, Span span) {
        if (object.type() instanceof ClassType type) {
            return type;
        }
        boolean untyped = object instanceof Var variable && variable.role() == Var.Role.LOGICAL;
        throw new Refusal(
                "this is of type `" + object.type() + "`, which has no fields",
                span,
                untyped ? "a bound variable takes a class as in `forall n: Node :: ...`" : null);
    }

    static Term combine(String symbol, Term left, Term right, Span sign) {
        Type type = common(left.type(), right.type());
        Op op = type == Type.Basic.INT
                ? ON_INTEGERS.get(symbol)
                : type == Type.Basic.REGION ? ON_REGIONS.get(symbol) : null;
        if (type != null && op != null) {
            return op == Op.UNION ? Terms.union(left, right) : Terms.of(op, type, left, right);
        }
        if (type instanceof SeqOf && symbol.equals("+")) {
            return Terms.of(Op.CONCAT, type, left, right);
        }
        if (left.type() instanceof MapOf map && symbol.equals("-") && common(map.key(), right.type()) != null) {
            return Terms.of(Op.REMOVE, map, left, right);
        }
        throw misfit(
                left,
                right,
                sign,
                left.type() instanceof SeqOf && symbol.equals("+") ? "one element is written `[x]`" : null);
    }

    static Term compare(Op op, Term left, Term right, Span sign) {
        Type type = common(left.type(), right.type());
        if (op == Op.MEMBER) {
            return member(left, right, sign);
        }
        if (type == Type.Basic.BOOL && op == Op.UNEQUAL && !Terms.isField(left) && !Terms.isField(right)) {
            return Terms.not(Terms.equal(left, right));
        }
        if (type != null && (op == Op.EQUAL || op == Op.UNEQUAL)) {
            return op == Op.EQUAL && !Terms.isField(left) && !Terms.isField(right)
                    ? Terms.equal(left, right)
                    : Terms.test(op, left, right);
        }
        if (type == (op == Op.DISJOINT ? Type.Basic.REGION : Type.Basic.INT)) {
            return Terms.test(op, left, right);
        }
        if (type != Type.Basic.REGION) {
            throw misfit(left, right, sign, op == Op.DISJOINT ? "a location is written `region{x.f}`" : null);
        }
        Term within = op == Op.AT_MOST || op == Op.LESS
                ? Terms.test(Op.SUBSET, left, right)
                : Terms.test(Op.SUBSET, right, left);
        return op == Op.LESS || op == Op.GREATER ? Terms.and(within, Terms.test(Op.UNEQUAL, left, right)) : within;
    }

    private static Term member(Term left, Term right, Span sign) {
        Type element = right.type() instanceof SeqOf seq
                ? seq.element()
                : right.type() instanceof MapOf map ? map.key() : null;
        if (element == null || common(left.type(), element) == null) {
            throw misfit(left, right, sign, right.type() == Type.Basic.REGION ? "write `region{x.f} <= R`" : null);
        }
        Linker.element(left.type(), sign);
        return Terms.test(Op.MEMBER, left, right);
    }

    private static Refusal misfit(Term left, Term right, Span sign, @Nullable String mend) {
        return new Refusal(
                "`" + sign.text() + "` cannot join `" + left.type() + "` and `" + right.type() + "`", sign, mend);
    }
}
