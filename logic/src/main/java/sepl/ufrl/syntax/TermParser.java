package sepl.ufrl.syntax;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import sepl.text.Cursor;
import sepl.text.Diagnostic;
import sepl.text.Limits;
import sepl.text.Refusal;
import sepl.text.Span;
import sepl.text.TokenKind;
import sepl.ufrl.syntax.Statement.Assign;
import sepl.ufrl.syntax.Statement.If;
import sepl.ufrl.syntax.Term.Apply;
import sepl.ufrl.syntax.Term.Numeral;
import sepl.ufrl.syntax.Term.PointsTo;
import sepl.ufrl.syntax.Term.Read;

/** Reads the operators of terms and assertions, loosest first, and checks their types. */
final class TermParser {
    private static final Map<String, Op> COMPARISONS = Map.of(
            "=",
            Op.EQUAL,
            "!=",
            Op.UNEQUAL,
            "<",
            Op.LESS,
            "<=",
            Op.AT_MOST,
            ">",
            Op.GREATER,
            ">=",
            Op.AT_LEAST,
            "!!",
            Op.DISJOINT,
            "∈",
            Op.MEMBER);
    private static final Set<Op> ORDERS = Set.of(Op.LESS, Op.AT_MOST, Op.GREATER, Op.AT_LEAST);
    private static final Set<String> ONLY_IN_ASSERTIONS = Set.of("|->", "!", "true", "false", "forall", "exists");
    private static final Set<String> AFTER_AN_OPERAND = Set.of("*", "&&", "||", "=>", "<=>", "-*", ";", ",", "{", "::");

    private final Context context;
    private final Cursor in;
    final PrimaryParser primaries;
    final CallParser calls;
    final CollectionParser collections;
    final RegionParser regions;
    final BinderParser binders;

    /** The positions at which the latest chain of inequalities between integers starts and ends. */
    private int inequalityStart = -1;

    private int inequalityEnd = -1;

    TermParser(Context context) {
        this.context = context;
        this.in = context.in;
        this.primaries = new PrimaryParser(context, this);
        this.calls = new CallParser(context, this);
        this.collections = new CollectionParser(context, this);
        this.regions = new RegionParser(context, this);
        this.binders = new BinderParser(context, this);
    }

    Term term(Type wanted) {
        int start = in.position();
        return context.fit(any(wanted), wanted, in.spanFrom(start));
    }

    /** A term of any type. The hint gives a type to {@code ?v}. */
    Term any(@Nullable Type hint) {
        return in.nested(() -> {
            int start = in.position();
            Term left = implication(hint);
            while (in.at("<=>")) {
                List<Term> sides = new ArrayList<>(List.of(truth(left, start)));
                in.skip();
                context.next(sides, () -> truth(() -> implication(null)));
                left = new Apply(Op.IFF, sides, Type.Basic.BOOL);
            }
            return left;
        });
    }

    private Term truth(Term term, int start) {
        return context.fit(term, Type.Basic.BOOL, in.spanFrom(start));
    }

    private Term truth(Supplier<Term> rule) {
        int start = in.position();
        return truth(rule.get(), start);
    }

    private Term implication(@Nullable Type hint) {
        int start = in.position();
        Term left = chain("||", Op.OR, () -> chain("&&", Op.AND, () -> separation(hint)));
        if (!in.at("=>") && !in.at("-*")) {
            return left;
        }
        List<Term> sides = new ArrayList<>(List.of(truth(left, start)));
        Op op = in.at("=>") ? Op.IMPLIES : Op.WAND;
        if (op == Op.WAND) {
            context.onlyInSpecifications("`-*`", in.span());
        }
        in.skip();
        lazily(op, sides, () -> in.nested(() -> implication(null)));
        return joined(op, sides);
    }

    private Term chain(String symbol, Op op, Supplier<Term> operand) {
        int start = in.position();
        Term first = operand.get();
        if (!in.at(symbol)) {
            return first;
        }
        List<Term> parts = new ArrayList<>(List.of(truth(first, start)));
        while (in.accept(symbol)) {
            lazily(op, parts, operand);
        }
        return joined(op, parts);
    }

    private static Term joined(Op op, List<Term> parts) {
        return parts.size() == 1 ? parts.get(0) : new Apply(op, List.copyOf(parts), Type.Basic.BOOL);
    }

    /** Reads an operand whose calls are made only if the operands before it leave the result open. */
    private void lazily(Op op, List<Term> parts, Supplier<Term> operand) {
        int start = in.position();
        List<Statement> calls = context.collect(() -> parts.add(truth(operand)));
        if (!calls.isEmpty()) {
            Span span = in.spanFrom(start);
            Var result = context.temporary(Type.Basic.BOOL);
            calls.add(new Assign(result, parts.remove(parts.size() - 1), span));
            Term before = joined(op, parts);
            context.statements.add(new Assign(result, op == Op.IMPLIES ? Terms.not(before) : before, span));
            context.statements.add(new If(op == Op.AND ? result : Terms.not(result), calls, List.of(), span));
            parts.clear();
            parts.add(result);
        }
    }

    private Term separation(@Nullable Type hint) {
        List<Term> parts = new ArrayList<>(List.of(negation(hint)));
        while (in.at("*")) {
            Span star = in.span();
            context.onlyInSpecifications("a separating `*`", star);
            boolean afterInequality = inequalityEnd == in.position();
            in.skip();
            int start = in.position();
            Term part = negation(null);
            if (!part.isAssertion()) {
                throw new Refusal(
                        "`*` separates assertions here, and this is of type `" + part.type() + "`",
                        in.spanFrom(start),
                        "write a product in parentheses");
            }
            if (afterInequality && inequalityStart == start) {
                context.linker.warnings.add(new Diagnostic(
                        "this `*` separates two comparisons, and is no product",
                        star,
                        "write a product in parentheses, as in `0 <= (2 * i) < n`, or join the comparisons with `&&`"));
            }
            parts.add(part);
        }
        return joined(Op.STAR, parts);
    }

    private Term negation(@Nullable Type hint) {
        if (in.at("!") || in.at("!!")) {
            boolean twice = in.take().equals("!!");
            Term body = truth(() -> in.nested(() -> negation(null)));
            return twice ? body : Terms.test(Op.NOT, body);
        }
        return comparison(hint);
    }

    private Term comparison(@Nullable Type hint) {
        int start = in.position();
        Term left = sum(hint, false);
        if (in.at("|->")) {
            return pointsTo(left, in.spanFrom(start));
        }
        List<Term> links = new ArrayList<>();
        while (COMPARISONS.containsKey(in.symbol()) || in.atWord("in")) {
            Span sign = in.span();
            Op op = COMPARISONS.getOrDefault(in.symbol(), Op.MEMBER);
            in.skip();
            if (op == Op.DISJOINT
                    && !links.isEmpty()
                    && links.get(links.size() - 1).is(Op.DISJOINT)) {
                context.linker.warnings.add(new Diagnostic(
                        "a chain of `!!` compares only neighbours",
                        sign,
                        "for three regions that are pairwise disjoint, write `A !! B && A + B !! C`"));
            }
            Type like = op == Op.MEMBER ? null : left.type();
            Term earlier = links.isEmpty() ? Terms.TRUE : joined(Op.AND, links);
            List<Term> operands = new ArrayList<>(List.of(earlier, left));
            left = context.next(operands, () -> sum(like, true));
            // If that called a method, the links before it have been saved like any other operand.
            if (operands.get(0) instanceof Var saved) {
                links = new ArrayList<>(List.of(saved));
            }
            links.add(Typing.compare(op, operands.get(1), left, sign));
            if (ORDERS.contains(op) && left.type() == Type.Basic.INT) {
                inequalityStart = start;
                inequalityEnd = in.position();
            }
        }
        return links.isEmpty() ? left : joined(Op.AND, links);
    }

    private Term pointsTo(Term left, Span span) {
        context.onlyInSpecifications("`|->`", in.span());
        if (!(left instanceof Read read)) {
            throw new Refusal("`|->` needs a field on its left", span, "write `x.f |-> E`");
        }
        in.skip();
        int start = in.position();
        Term value = in.accept("_") ? null : context.fit(sum(read.type(), true), read.type(), in.spanFrom(start));
        return new PointsTo(read.object(), read.field(), value);
    }

    private Term sum(@Nullable Type hint, boolean rightSide) {
        Term left = product(hint, rightSide);
        for (int length = 0; in.at("+") || in.at("-"); length++) {
            left = binary(left, length, like -> product(like, rightSide));
        }
        return left;
    }

    private Term product(@Nullable Type hint, boolean rightSide) {
        Term left = unary(hint);
        for (int length = 0;
                in.at("/") || in.at("%") || (in.at("*") && !left.isAssertion() && !(rightSide && assertionFollows()));
                length++) {
            left = binary(left, length, this::unary);
        }
        return left;
    }

    private Term binary(Term left, int length, Function<Type, Term> operand) {
        Span sign = in.span();
        if (length > Limits.NESTING) {
            throw in.refuse("this has more than 10,000 operands", "name some of its parts");
        }
        String symbol = in.symbol();
        in.skip();
        List<Term> sides = new ArrayList<>(List.of(left));
        Term right = context.next(sides, () -> operand.apply(left.type()));
        return Typing.combine(symbol, sides.get(0), right, sign);
    }

    /** Whether the operand after the {@code *} here is an assertion, so that the {@code *} separates. */
    private boolean assertionFollows() {
        int depth = 0;
        for (int ahead = 1; in.kind(ahead) != TokenKind.END; ahead++) {
            String symbol = in.symbol(ahead);
            boolean called = in.symbol(ahead + 1).equals("(")
                    && (context.linker.isPredicate(in.tokens().text(in.position() + ahead))
                            || in.atWord(ahead, "fresh"));
            if (called
                    || COMPARISONS.containsKey(symbol)
                    || ONLY_IN_ASSERTIONS.contains(symbol)
                    || in.atWord(ahead, "in")
                    || in.atWord(ahead, "emp")) {
                return true;
            }

            if (symbol.equals("[")
                    || isAtComprehension(ahead)
                    || (in.kind(ahead - 1) == TokenKind.NAME
                            && !in.atWord(ahead - 1, "old")
                            && (symbol.equals("(") || symbol.equals("{")))) {
                ahead = Math.max(ahead, in.tokens().partner(in.position() + ahead) - in.position());
                continue;
            }
            depth += symbol.equals("(") ? 1 : symbol.equals(")") || symbol.equals("]") || symbol.equals("}") ? -1 : 0;
            if (depth < 0 || (depth == 0 && AFTER_AN_OPERAND.contains(symbol))) {
                break;
            }
        }
        return false;
    }

    private boolean isAtComprehension(int ahead) {
        return in.symbol(ahead).equals("(")
                && in.atWord(ahead + 1, "map")
                && in.kind(ahead + 2) == TokenKind.NAME
                && !in.atWord(ahead + 2, "in");
    }

    private Term unary(@Nullable Type hint) {
        if (!in.accept("-")) {
            return primaries.postfix(hint);
        }
        int start = in.position();
        Term operand = context.fit(in.nested(() -> unary(Type.Basic.INT)), Type.Basic.INT, in.spanFrom(start));
        return operand instanceof Numeral numeral
                ? new Numeral(numeral.value().negate())
                : Terms.of(Op.NEGATE, Type.Basic.INT, operand);
    }

    /** What stands between the bars of {@code |s|}. */
    Term measured() {
        return in.nested(() -> sum(null, false));
    }
}
