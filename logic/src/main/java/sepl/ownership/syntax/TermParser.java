package sepl.ownership.syntax;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import sepl.text.Cursor;
import sepl.text.Refusal;
import sepl.text.Span;
import sepl.text.TokenKind;
import sepl.text.Tokens;

/** Reads expressions. There is no precedence: an operator stands between two atoms. */
final class TermParser {
    private static final Set<String> RESERVED = Set.of(
            "let", "in", "if", "ifnull", "then", "else", "assert", "alias", "mkref", "mkarray", "null", "true", "false",
            "fail", "return", "_");
    private static final int LONGEST_HINT = 8;

    private final Cursor in;

    TermParser(Cursor in) {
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
            Term left = atom();
            Operator operator = Operator.infix(in.symbol());
            if (operator == null) {
                return left;
            }
            in.skip();
            Term right = atom();
            if (Operator.infix(in.symbol()) != null) {
                throw noPrecedence(left, operator, right);
            }
            return new Term.Binary(in.spanFrom(start), operator, left, right);
        });
    }

    /** The mend is the same chain, grouped as other languages would read it. */
    private Refusal noPrecedence(Term first, Operator operator, Term second) {
        Span place = in.span();
        List<String> operands =
                new ArrayList<>(List.of(first.span().text(), second.span().text()));
        List<Operator> operators = new ArrayList<>(List.of(operator));
        for (Operator next = Operator.infix(in.symbol()); next != null; next = Operator.infix(in.symbol())) {
            in.skip();
            operators.add(next);
            operands.add(atom().span().text());
        }
        return new Refusal(
                "operators have no precedence here, so a second one needs parentheses",
                place,
                operators.size() > LONGEST_HINT
                        ? "put each operation but the outermost in parentheses"
                        : "write `" + grouped(operands, operators).replaceAll("\\s+", " ") + "`");
    }

    private static String grouped(List<String> operands, List<Operator> operators) {
        while (true) {
            int tightest = 0;
            for (int i = 1; i < operators.size(); i++) {
                if (operators.get(i).customaryLevel() > operators.get(tightest).customaryLevel()) {
                    tightest = i;
                }
            }
            String right = operands.remove(tightest + 1);
            String joined =
                    operands.get(tightest) + " " + operators.remove(tightest).symbol() + " " + right;
            if (operators.isEmpty()) {
                return joined;
            }
            operands.set(tightest, "(" + joined + ")");
        }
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
        if (in.accept("*")) {
            Term pointer = in.nested(this::primary);
            return new Term.Deref(in.spanFrom(start), pointer);
        }
        if (in.at("(")) {
            return parenthesised();
        }
        if (at("true") || at("false")) {
            BigInteger value = in.take().equals("true") ? BigInteger.ZERO : BigInteger.ONE;
            return new Term.Literal(in.spanFrom(start), value);
        }
        if (accept("null")) {
            return new Term.Null(in.spanFrom(start));
        }
        if (accept("_")) {
            return new Term.Any(in.spanFrom(start), List.of());
        }
        if (!atName()) {
            throw in.expected("a value", missingValue());
        }
        Term.Name name = name("a name");
        skipLabel();
        if (!in.at("(")) {
            return name;
        }
        List<Term> arguments = list(this::value);
        return new Term.Call(in.spanFrom(start), name, arguments);
    }

    private @Nullable String missingValue() {
        if (at("mkref") || at("mkarray")) {
            return "as an operand, `" + in.text() + " ...` needs parentheses";
        }
        if (at("if") || at("ifnull") || at("let") || in.at("{")) {
            return "a statement cannot stand for a value; put it in a function, and call that";
        }
        return switch (in.symbol()) {
            case "-" -> "to negate `x`, write `0 - x`";
            case "!" -> "read a cell with `*p`; to negate a test, swap the branches";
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
        if (operator != null && in.symbol(2).equals(")")) {
            in.moveTo(start + 3);
            List<Term> operands = list(this::value);
            if (operands.size() != 2) {
                throw new Refusal("`" + operator.symbol() + "` takes two operands", in.spanFrom(start), null);
            }
            return new Term.Binary(in.spanFrom(start), operator, operands.get(0), operands.get(1));
        }
        if (in.atWord(1, "_") && in.symbol(2).equals(":")) {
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
            if (!accept("T")) {
                in.expect("~", "a condition on `_` has the form `~ > 0`; join several with `/\\`");
                Operator comparison = Operator.infix(in.symbol());
                if (comparison == null || !comparison.isComparison()) {
                    throw in.expected("a comparison", "write a condition such as `~ >= 0`");
                }
                in.skip();
                bounds.add(new Term.Bound(comparison, atom()));
            }
        } while (in.accept("/\\") || in.accept("&&"));
        return bounds;
    }
}
