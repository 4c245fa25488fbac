package sepl.sl.syntax.parse;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import sepl.sl.syntax.ast.Fields;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.Comparison;
import sepl.sl.syntax.ast.Formula.PointsTo;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Operator;
import sepl.sl.syntax.ast.Term;
import sepl.sl.syntax.ast.Term.Wildcard;
import sepl.text.Cursor;
import sepl.text.Refusal;
import sepl.text.TokenKind;
import sepl.text.Tokens;

/** Reads the formulas that start with a term: comparisons and points-tos. */
final class AtomParser {
    private static final Set<String> AFTER_A_TERM =
            Set.of("=", "!=", "<", "<=", ">", ">=", "+", "-", "/", "%", ".", "|->", "~>");

    private final Cursor in;
    private final Scope scope;
    private final TermParser terms;

    AtomParser(Cursor in, Scope scope, TermParser terms) {
        this.in = in;
        this.scope = scope;
        this.terms = terms;
    }

    /** Whether a term comes next. A name, {@code true} or a parenthesis is one only if a term's operator follows. */
    boolean isNext() {
        if (in.at("(")) {
            int closer = in.tokens().partner(in.position());
            return closer >= 0 && AFTER_A_TERM.contains(in.symbol(closer + 1 - in.position()));
        }
        if (in.kind() == TokenKind.NAME || in.at("true") || in.at("false")) {
            return AFTER_A_TERM.contains(in.symbol(1));
        }
        return TermParser.startsTerm(in.kind(), in.symbol());
    }

    Formula atom() {
        int start = in.position();
        Term left = terms.operand();
        if (in.at("|->") || in.at("~>")) {
            return pointsTo(terms.withoutReads(left, start, "the address of a cell"), start);
        }
        Operator operator = Operator.written(in.symbol());
        if (operator == null || !operator.isComparison()) {
            throw lonelyTerm(start);
        }
        in.skip();
        Formula comparison = new Comparison(operator, left, terms.operand());
        terms.refuseChain();
        return comparison;
    }

    private Refusal lonelyTerm(int start) {
        if (in.symbol().isEmpty() || !in.tokens().is(in.position() - 1, "-")) {
            Refusal product = product(start, in.position());
            if (product != null) {
                return product;
            }
        }
        return in.expected("a comparison or `|->` after this term", "a term alone is not a formula");
    }

    /** The error for a term that stands alone beside a {@code *}, which was then surely meant to multiply. */
    @Nullable
    Refusal product(int start, int end) {
        Tokens tokens = in.tokens();
        int before = start - 1;
        while (tokens.is(before, "(")) {
            before--;
        }
        int star = tokens.is(before, "*") ? before : end;
        return !tokens.is(star, "*")
                ? null
                : new Refusal(
                        "in a formula a bare `*` separates heaps, so it needs a formula on each side",
                        tokens.span(star),
                        "write a product in parentheses, as in `x = (2 * y)`");
    }

    private Formula pointsTo(Term address, int start) {
        boolean exact = in.take().equals("|->");
        int first = in.position();
        boolean tuple = isTuple();
        List<Term> fields = tuple ? terms.arguments(this::field) : bareFields();
        Fields cell = scope.fields();
        if (!tuple && fields.equals(List.of(Wildcard.ANY))) {
            return Formulas.anyCell(address, cell.count(), exact);
        }
        if (fields.size() != cell.count()) {
            int missing = Math.max(0, cell.count() - fields.size());
            String padded = tuple ? "_" : in.spanFrom(start).text() + ", _".repeat(missing);
            String last = cell.count() == 2 ? "the second" : "the last";
            String open = missing > 1 ? "the others" : last;
            throw cell.wrongCount(
                    fields.size(), in.spanFrom(first), "write `" + padded + "` to leave " + open + " open");
        }
        return new PointsTo(address, fields, exact);
    }

    private boolean isTuple() {
        return in.at("(") && !Commas.within(in.tokens(), in.position()).isEmpty();
    }

    private List<Term> bareFields() {
        List<Term> fields = new ArrayList<>();
        do {
            int start = in.position();
            fields.add(in.accept("_") ? Wildcard.ANY : terms.withoutReads(terms.operand(), start, "a cell's contents"));
        } while (in.accept(","));
        return fields;
    }

    private Term field() {
        return in.accept("_") ? Wildcard.ANY : terms.plain("a cell's contents");
    }
}
