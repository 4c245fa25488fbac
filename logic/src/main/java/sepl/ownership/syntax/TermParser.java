package sepl.ownership.syntax;

import java.math.BigInteger;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import sepl.text.Cursor;
import sepl.text.Refusal;
import sepl.text.Span;
import sepl.text.TokenKind;
import sepl.text.Tokens;

/** Reads expressions. Operators have their usual precedence; the verifier has none, and allows no text that needs it. */
final class TermParser {
    private static final Set<String> RESERVED = Set.of(
            "let", "in", "if", "ifnull", "then", "else", "assert", "alias", "mkref", "mkarray", "null", "true", "false",
            "fail", "return", "_");
    private static final Set<String> AFTER_A_VALUE = Set.of(")", "]", "}", ",", ";");
    private static final Pattern LABEL = Pattern.compile("l?_?([1-9][0-9]{0,5})");

    private final Cursor in;
    private final Reach reach;
    private final Set<Integer> labels;

    /** It tells {@code reach} of each variable that is used, and adds the labels of calls to {@code labels}. */
    TermParser(Cursor in, Reach reach, Set<Integer> labels) {
        this.reach = reach;
        this.labels = labels;
        this.in = in;
    }

    /** Keywords are in lower case only, since the programs of others use names such as {@code Null}. */
    boolean at(String keyword) {
        return in.kind() == TokenKind.NAME && in.text().equals(keyword) && !continuesName(in.position() + 1);
    }

    /** Also passes a label, as in {@code if:3}. Calls are numbered afresh, so it means nothing. */
    boolean accept(String keyword) {
        boolean found = at(keyword);
        if (found) {
            in.skip();
            skipLabel();
        }
        return found;
    }

    private void skipLabel() {
        if (in.at(":") && in.kind(1) == TokenKind.NUMBER) {
            in.skip();
            in.skip();
        }
    }

    boolean atName() {
        return in.kind() == TokenKind.NAME && !(RESERVED.contains(in.text()) && at(in.text()));
    }

    Term.Name name(String what) {
        if (!atName()) {
            boolean reserved = in.kind() == TokenKind.NAME;
            throw in.expected(what, reserved ? "`" + in.text() + "` is a reserved word" : null);
        }
        int start = in.position();
        StringBuilder name = new StringBuilder(in.take());
        while (continuesName(in.position())) {
            name.append(in.take());
        }
        return new Term.Name(in.spanFrom(start), name.toString());
    }

    /** A name may have {@code $} in it, where the lexer ends a token. */
    private boolean continuesName(int at) {
        Tokens tokens = in.tokens();
        boolean fits = tokens.is(at, "$") || tokens.kind(at) == TokenKind.NAME || tokens.kind(at) == TokenKind.NUMBER;
        return fits && tokens.span(at).start() == tokens.span(at - 1).end();
    }

    Term value() {
        return in.nested(() -> {
            int start = in.position();
            if (accept("mkref")) {
                Term content = value();
                return new Term.MkRef(in.spanFrom(start), content);
            }
            if (accept("mkarray")) {
                Term length = value();
                return new Term.MkArray(in.spanFrom(start), length);
            }
            Term left = disjunction();
            if (!in.accept("=>")) {
                return left;
            }
            Term right = formula(value());
            return new Term.Binary(in.spanFrom(start), Operator.OR, negation(left.span(), left), right);
        });
    }

    private Term disjunction() {
        return chain(Operator.Level.DISJUNCTION, () -> chain(Operator.Level.CONJUNCTION, this::comparison));
    }

    private Term comparison() {
        int start = in.position();
        if (in.accept("!")) {
            Term negated = in.nested(this::comparison);
            return negation(in.spanFrom(start), negated);
        }
        Term left = sum();
        Operator operator = operator(Operator.Level.COMPARISON);
        if (operator == null) {
            return left;
        }
        Term right = sum();
        Term comparison = new Term.Binary(in.spanFrom(start), operator, left, right);
        Operator second = Operator.infix(in.symbol());
        if (second != null && second.isComparison()) {
            throw in.refuse(
                    "comparisons cannot be chained",
                    "write `" + Syntax.EXCERPTS.text(comparison.span()) + " && " + Syntax.EXCERPTS.text(right.span())
                            + " " + second.symbol() + " ...`");
        }
        return comparison;
    }

    private Term sum() {
        return chain(Operator.Level.SUM, () -> chain(Operator.Level.PRODUCT, this::atom));
    }

    /** Operands with operators of one level between them, grouped to the left. */
    private Term chain(Operator.Level level, Supplier<Term> operand) {
        int start = in.position();
        Term left = operand.get();
        for (Operator operator = operator(level); operator != null; operator = operator(level)) {
            Term right = operand.get();
            left = new Term.Binary(in.spanFrom(start), operator, left, right);
        }
        return left;
    }

    /** Takes the next token if it is an operator of this level. */
    private @Nullable Operator operator(Operator.Level level) {
        Operator operator = Operator.infix(in.symbol());
        if (operator == null || operator.level() != level) {
            return null;
        }
        in.skip();
        return operator;
    }

    private static Term negation(Span span, Term negated) {
        return new Term.Not(span, formula(negated));
    }

    private static Term formula(Term term) {
        Term stray = notAFormula(term);
        if (stray != null) {
            throw new Refusal(
                    "`!` and `=>` are for comparisons",
                    stray.span(),
                    "read a cell with `*p`, and test an integer with `x = 0`");
        }
        return term;
    }

    /**
     * The first part that is not a comparison, a truth value or a connective of those, or null. With such a part,
     * {@code &&} would not be a conjunction: it adds, and 1 and -1 add up to true.
     */
    static @Nullable Term notAFormula(Term term) {
        if (!(term instanceof Term.Binary binary) || !binary.operator().isLogical()) {
            return term instanceof Term.Truth || term instanceof Term.Not ? null : term;
        }
        if (binary.operator().isComparison()) {
            return null;
        }
        Term stray = notAFormula(binary.left());
        return stray == null ? notAFormula(binary.right()) : stray;
    }

    private Term atom() {
        int start = in.position();
        return selections(start, primary());
    }

    private Term selections(int start, Term term) {
        int opener = in.position();
        if (in.accept("[")) {
            Term index = value();
            in.close("]", opener);
            return in.nested(() -> selections(start, new Term.Index(in.spanFrom(start), term, index)));
        }
        if (!in.accept(".")) {
            return term;
        }
        if (!accept("length")) {
            throw in.expected(
                    "`length`", in.kind() == TokenKind.NUMBER ? "take a tuple apart with `let (a, b) = ... in`" : null);
        }
        return in.nested(() -> selections(start, new Term.Length(in.spanFrom(start), term)));
    }

    private Term primary() {
        int start = in.position();
        if (in.kind() == TokenKind.NUMBER || (in.at("-") && in.kind(1) == TokenKind.NUMBER)) {
            BigInteger value = in.accept("-") ? in.number().negate() : in.number();
            return new Term.Literal(in.spanFrom(start), value);
        }
        if (in.accept("-")) {
            Term negated = in.nested(this::atom);
            Term zero = new Term.Literal(in.spanFrom(start), BigInteger.ZERO);
            return new Term.Binary(in.spanFrom(start), Operator.MINUS, zero, negated);
        }
        if (atStar()) {
            in.skip();
            return new Term.Any(in.spanFrom(start), List.of());
        }
        if (in.accept("*")) {
            Term pointer = in.nested(this::primary);
            return new Term.Deref(in.spanFrom(start), pointer);
        }
        if (in.at("(")) {
            return parenthesised();
        }
        if (at("true") || at("false") || in.at("⊤") || in.at("⊥")) {
            boolean holds = at("true") || in.at("⊤");
            in.skip();
            return new Term.Truth(in.spanFrom(start), holds);
        }
        if (accept("null")) {
            return new Term.Null(in.spanFrom(start));
        }
        if (accept("_")) {
            return new Term.Any(in.spanFrom(start), List.of());
        }
        return variableOrCall();
    }

    /** The paper's {@code ⋆} for any integer. A {@code *} with nothing to read through is how a keyboard types it. */
    private boolean atStar() {
        if (!in.at("*")) {
            return in.at("⋆");
        }
        int start = in.position();
        in.skip();
        boolean alone = in.atEnd() || AFTER_A_VALUE.contains(in.symbol()) || at("then") || at("in") || at("else");
        in.moveTo(start);
        return alone;
    }

    private Term variableOrCall() {
        int start = in.position();
        if (!atName()) {
            throw in.expected("a value", missingValue());
        }
        Term.Name name = name("a name");
        skipLabel();
        int label = in.accept("^") ? label() : 0;
        if (label == 0 && !in.at("(")) {
            reach.use(name.name());
            return name;
        }
        List<Term> arguments = list(this::value);
        return new Term.Call(in.spanFrom(start), name, label, arguments);
    }

    /** After {@code ^}: {@code ℓ1}, {@code l1} or {@code 1}, perhaps in braces. */
    private int label() {
        int opener = in.position();
        boolean braced = in.accept("{");
        Matcher label = LABEL.matcher(Normalizer.normalize(in.text(), Normalizer.Form.NFKC));
        if (!label.matches() || !in.symbol(1).equals(braced ? "}" : "(")) {
            throw in.expected("the label of a call", "write `f^l1(x)`; there are no powers");
        }
        in.skip();
        if (braced) {
            in.close("}", opener);
        }
        int number = Integer.parseInt(label.group(1));
        labels.add(number);
        return number;
    }

    private @Nullable String missingValue() {
        if (at("mkref") || at("mkarray")) {
            return "as an operand, `" + in.text() + " ...` needs parentheses";
        }
        if (at("if") || at("ifnull") || at("let") || in.at("{")) {
            return "a statement cannot stand for a value; put it in a function, and call that";
        }
        return switch (in.symbol()) {
            case "!" -> "read a cell with `*p`; a negation needs parentheses here";
            case "~" -> "`~` stands for the chosen integer, as in `(_ : ~ > 0)`";
            default -> null;
        };
    }

    /** Items between parentheses, with commas. */
    <T> List<T> list(Supplier<T> item) {
        int opener = in.position();
        in.expect("(", null);
        List<T> items = new ArrayList<>();
        while (!in.at(")") && !in.atEnd()) {
            items.add(item.get());
            if (!in.accept(",")) {
                break;
            }
        }
        in.close(")", opener);
        return items;
    }

    private Term parenthesised() {
        int start = in.position();
        Operator operator = Operator.infix(in.symbol(1));
        if (operator != null
                && in.symbol(2).equals(")")
                && (operator != Operator.TIMES || in.symbol(3).equals("("))) {
            in.moveTo(start + 3);
            List<Term> operands = list(this::value);
            if (operands.size() != 2) {
                throw new Refusal("`" + operator.symbol() + "` takes two operands", in.spanFrom(start), null);
            }
            return new Term.Binary(in.spanFrom(start), operator, operands.get(0), operands.get(1));
        }
        if ((in.atWord(1, "_") || in.symbol(1).equals("⋆") || in.symbol(1).equals("*"))
                && in.symbol(2).equals(":")) {
            in.moveTo(start + 3);
            List<Term.Bound> bounds = bounds();
            in.close(")", start);
            return new Term.Any(in.spanFrom(start), bounds);
        }
        List<Term> parts = list(this::value);
        if (parts.isEmpty()) {
            return new Term.Literal(in.spanFrom(start), BigInteger.ZERO);
        }
        if (parts.size() > 1 || in.tokens().is(in.position() - 2, ",")) {
            return new Term.Tuple(in.spanFrom(start), parts);
        }
        return parts.get(0) instanceof Term.Binary inner
                ? new Term.Binary(in.spanFrom(start), inner.operator(), inner.left(), inner.right())
                : parts.get(0);
    }

    private List<Term.Bound> bounds() {
        List<Term.Bound> bounds = new ArrayList<>();
        do {
            if (!accept("T") && !in.accept("⊤")) {
                bound(bounds);
            }
        } while (in.accept("/\\") || in.accept("&&"));
        return bounds;
    }

    /** {@code ~ < n}, {@code 0 <= ~}, or {@code 0 <= ~ < n}. */
    private void bound(List<Term.Bound> bounds) {
        String mend = "a condition on `_` compares `~` with a value, as in `0 <= ~`; join several with `/\\`";
        boolean leading = !in.at("~");
        if (leading) {
            Term limit = sum();
            bounds.add(new Term.Bound(comparisonSign(mend).mirrored(), limit));
        }
        in.expect("~", mend);
        Operator next = Operator.infix(in.symbol());
        if (!leading || (next != null && next.isComparison())) {
            bounds.add(new Term.Bound(comparisonSign(mend), sum()));
        }
    }

    private Operator comparisonSign(String mend) {
        Operator comparison = operator(Operator.Level.COMPARISON);
        if (comparison == null) {
            throw in.expected("a comparison", mend);
        }
        return comparison;
    }
}
