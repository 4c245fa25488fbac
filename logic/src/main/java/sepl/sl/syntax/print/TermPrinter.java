package sepl.sl.syntax.print;

import java.util.List;
import sepl.document.Glyph;
import sepl.document.Glyph.Layout;
import sepl.document.Glyph.Role;
import sepl.document.Glyph.Word;
import sepl.document.Notation;
import sepl.document.Symbol;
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

/** Writes terms with the parentheses that they need. */
final class TermPrinter {
    private final Notation.Builder out;
    private final Fields fields;

    TermPrinter(Notation.Builder out, Fields fields) {
        this.out = out;
        this.fields = fields;
    }

    void whole(Term term) {
        print(term, Operator.Level.OR, true);
    }

    /** A side of a comparison or a field of a points-to, where a product needs parentheses. */
    void operand(Term term) {
        print(term, Operator.Level.SUM, false);
    }

    void arguments(List<Term> arguments) {
        out.add(Symbol.OPEN_PAREN).commas(arguments, Layout.SPACE, this::whole).add(Symbol.CLOSE_PAREN);
    }

    private void print(Term term, Operator.Level context, boolean products) {
        boolean bareProduct = !products && term instanceof Binary binary && binary.operator() == Operator.TIMES;
        if (bareProduct || level(term).compareTo(context) < 0) {
            parenthesised(term);
        } else if (term instanceof Binary binary) {
            Operator.Level level = binary.operator().level();
            print(binary.left(), binary.operator().isComparison() ? level.tighter() : level, products);
            out.add(
                    Layout.SPACE,
                    binary.operator().symbol(),
                    level == Operator.Level.SUM && !binary.left().operands().isEmpty() ? Layout.WRAP : Layout.SPACE);
            print(binary.right(), level.tighter(), products);
        } else if (term instanceof Complement complement) {
            out.add(Symbol.NOT);
            print(complement.operand(), Operator.Level.PRIMARY, products);
        } else if (term instanceof Minus minus) {
            out.add(Symbol.MINUS);
            tight(minus.operand());
        } else if (term instanceof Read read) {
            tight(read.address());
            out.add(Symbol.DOT).word(Role.NAME, fields.name(read.field()));
        } else {
            out.add(leaf(term));
        }
    }

    private void tight(Term term) {
        if (term instanceof Numeral) {
            parenthesised(term);
        } else {
            print(term, Operator.Level.PRIMARY, true);
        }
    }

    private void parenthesised(Term term) {
        arguments(List.of(term));
    }

    private static Operator.Level level(Term term) {
        if (term instanceof Binary binary) {
            return binary.operator().level();
        }
        if (term instanceof Complement) {
            return Operator.Level.NOT;
        }
        return term instanceof Minus ? Operator.Level.UNARY : Operator.Level.PRIMARY;
    }

    private static Glyph leaf(Term term) {
        if (term instanceof Variable variable) {
            return new Word(Role.VARIABLE, variable.name());
        }
        if (term instanceof Numeral numeral) {
            return new Word(Role.CONSTANT, numeral.value().toString());
        }
        if (term instanceof Truth truth) {
            return new Word(Role.CONSTANT, Boolean.toString(truth.value()));
        }
        if (term instanceof Quoted atom) {
            return new Word(Role.CONSTANT, "'" + atom.name());
        }
        return term instanceof Nil ? new Word(Role.CONSTANT, "nil") : Symbol.WILDCARD;
    }
}
