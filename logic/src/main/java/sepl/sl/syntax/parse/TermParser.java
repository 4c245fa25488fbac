package sepl.sl.syntax.parse;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import sepl.sl.syntax.ast.Fields;
import sepl.sl.syntax.ast.Operator;
import sepl.sl.syntax.ast.Term;
import sepl.sl.syntax.ast.Term.Binary;
import sepl.sl.syntax.ast.Term.Complement;
import sepl.sl.syntax.ast.Term.Minus;
import sepl.sl.syntax.ast.Term.Nil;
import sepl.sl.syntax.ast.Term.Numeral;
import sepl.sl.syntax.ast.Term.Quoted;
import sepl.sl.syntax.ast.Term.Read;
import sepl.sl.syntax.ast.Term.Truth;
import sepl.sl.syntax.ast.Term.Variable;
import sepl.text.Cursor;
import sepl.text.Refusal;
import sepl.text.Span;
import sepl.text.Spelling;
import sepl.text.TokenKind;
import sepl.text.Tokens;

/** Reads terms. */
final class TermParser {
    private final Cursor in;
    private final Scope scope;
    private final Map<String, Span> firstUses = new LinkedHashMap<>();

    TermParser(Cursor in, Scope scope) {
        this.in = in;
        this.scope = scope;
    }

    /** Where each variable first stands in a term. */
    Map<String, Span> firstUses() {
        return firstUses;
    }

    static boolean startsTerm(TokenKind kind, String symbol) {
        return switch (kind) {
            case NAME, NUMBER, ATOM -> true;
            case SYMBOL -> List.of("(", "-", "!", "true", "false", "nil").contains(symbol);
            default -> false;
        };
    }

    /** A whole term, which may read fields. */
    Term term() {
        return binary(Operator.Level.OR, true);
    }

    /** A side of a comparison or a field of a points-to, where a bare {@code *} separates. */
    Term operand() {
        return binary(Operator.Level.SUM, false);
    }

    /** A whole term in a place where no field may be read. */
    Term plain(String place) {
        int start = in.position();
        return withoutReads(term(), start, place);
    }

    Term withoutReads(Term term, int start, String place) {
        if (term.readsHeap()) {
            throw new Refusal(
                    place + " cannot read a field",
                    in.spanFrom(start),
                    "name the value first, as in `exists t. t = x.2 && ...`");
        }
        return term;
    }

    /** Terms between parentheses, with commas between them. */
    List<Term> arguments(Supplier<Term> argument) {
        int opener = in.position();
        in.expect("(", null);
        List<Term> arguments = new ArrayList<>();
        if (!in.at(")")) {
            do {
                arguments.add(argument.get());
            } while (in.accept(","));
        }
        in.close(")", opener);
        return arguments;
    }

    private Term binary(Operator.Level loosest, boolean products) {
        Term left = loosest.compareTo(Operator.Level.NOT) <= 0 && in.accept("!")
                ? new Complement(in.nested(() -> binary(Operator.Level.NOT, products)))
                : unary();
        for (Operator operator = next(loosest, products); operator != null; operator = next(loosest, products)) {
            in.skip();
            left = new Binary(operator, left, binary(operator.level().tighter(), products));
            if (operator.isComparison()) {
                refuseChain();
            }
        }
        return left;
    }

    private @Nullable Operator next(Operator.Level loosest, boolean products) {
        Operator operator = Operator.written(in.symbol());
        boolean fits = operator != null && operator.level().compareTo(loosest) >= 0;
        return fits && (products || operator != Operator.TIMES) ? operator : null;
    }

    void refuseChain() {
        Operator next = Operator.written(in.symbol());
        if (next != null && next.isComparison()) {
            throw in.refuse(
                    "comparisons do not chain", "write `a < b && b < c`, or `(a < b) = true` for a truth value");
        }
    }

    private Term unary() {
        if (!in.accept("-")) {
            return reads(primary());
        }
        if (in.kind() == TokenKind.NUMBER && !in.symbol(1).equals(".")) {
            return new Numeral(in.number().negate());
        }
        return new Minus(in.nested(this::unary));
    }

    private Term reads(Term address) {
        Term term = address;
        while (in.at(".")) {
            if (term instanceof Numeral && !in.tokens().is(in.position() - 1, ")")) {
                throw in.refuse("a number has no fields, and there are no fractions", null);
            }
            in.skip();
            term = new Read(term, field());
        }
        return term;
    }

    private int field() {
        Fields fields = scope.fields();
        String known = "a cell's fields are " + Spelling.list(fields.names(), "and");
        if (in.kind() != TokenKind.NAME && in.kind() != TokenKind.NUMBER) {
            throw in.expected("a field", known);
        }
        int index = fields.indexOf(in.text());
        if (index < 0) {
            String close = Spelling.didYouMean(in.text(), fields.names());
            String naming = fields.equals(Fields.PAIR) ? "; `fields val, next` gives them names" : "";
            throw in.refuse("there is no field `" + in.text() + "`", close == null ? known + naming : close);
        }
        in.skip();
        return index;
    }

    private Term primary() {
        return switch (in.kind()) {
            case NUMBER -> new Numeral(in.number());
            case ATOM -> new Quoted(in.take());
            case NAME -> variable();
            default -> constantOrGroup();
        };
    }

    private Term variable() {
        refuseArrow();
        firstUses.putIfAbsent(in.text(), in.span());
        return new Variable(in.take());
    }

    /** C's {@code x->next}. With spaces, the arrow was more likely meant as points-to. */
    void refuseArrow() {
        Tokens tokens = in.tokens();
        int at = in.position();
        if (!in.symbol(1).equals("-") || !in.symbol(2).equals(">") || in.kind(3) != TokenKind.NAME) {
            return;
        }
        Span place = tokens.span(at).through(tokens.span(at + 3));
        Fields fields = scope.fields();
        String field = tokens.text(at + 3);
        boolean known = fields.indexOf(field) >= 0;
        if (in.symbol(4).equals(",") && !known || (!known && place.text().contains(" "))) {
            return;
        }
        String dotted = "`" + in.text() + "." + field + "`";
        throw new Refusal(
                "a field is not written with `->`",
                place,
                known
                        ? "write " + dotted
                        : "write `" + in.text() + "." + fields.name(fields.count() - 1) + "` for the last field, or "
                                + dotted + " once `fields` has given that name");
    }

    private Term constantOrGroup() {
        int start = in.position();
        if (in.accept("(")) {
            Term inner = in.nested(this::term);
            in.close(")", start);
            return inner;
        }
        Term constant = switch (in.symbol()) {
            case "true" -> Truth.TRUE;
            case "false" -> Truth.FALSE;
            case "nil" -> Nil.NIL;
            case "_" -> throw in.refuse("`_` stands only for a whole field of a cell", "use a variable");
            case "[" -> throw in.expected("a term", "a list such as `[1, 2]` stands only in a model");
            case "!" -> throw in.expected("a term", "put the negation in parentheses");
            case ">" ->
                throw in.expected(
                        "a term",
                        in.tokens().is(start - 1, "-") ? "points-to is written `|->`, and implication `=>`" : null);
            default -> throw in.expected("a term", null);
        };
        in.skip();
        return constant;
    }
}
