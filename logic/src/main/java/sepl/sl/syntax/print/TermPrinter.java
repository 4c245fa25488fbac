package sepl.sl.syntax.print;

import java.util.List;
import sepl.document.Glyph.Layout;
import sepl.document.Glyph.Role;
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
import sepl.sl.syntax.ast.Term.Wildcard;
import sepl.sl.syntax.ast.TermVisitor;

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

    private Notation.Builder print(Term term, Operator.Level context, boolean products) {
        return term.accept(new Place(context, products));
    }

    /** What follows a minus sign or comes before a field's dot, where a number needs parentheses too. */
    private Notation.Builder tight(Term term) {
        return term instanceof Numeral ? parenthesised(term) : print(term, Operator.Level.PRIMARY, true);
    }

    private Notation.Builder parenthesised(Term term) {
        arguments(List.of(term));
        return out;
    }

    /** Writes a term where one looser than {@code context} needs parentheses, as does a product unless allowed. */
    private final class Place implements TermVisitor<Notation.Builder> {
        private final Operator.Level context;
        private final boolean products;

        Place(Operator.Level context, boolean products) {
            this.context = context;
            this.products = products;
        }

        private boolean isTooLoose(Operator.Level level) {
            return level.compareTo(context) < 0;
        }

        @Override
        public Notation.Builder visitVariable(Variable variable) {
            return out.word(Role.VARIABLE, variable.name());
        }

        @Override
        public Notation.Builder visitNumeral(Numeral numeral) {
            return out.word(Role.CONSTANT, numeral.value().toString());
        }

        @Override
        public Notation.Builder visitTruth(Truth truth) {
            return out.word(Role.CONSTANT, Boolean.toString(truth.value()));
        }

        @Override
        public Notation.Builder visitNil(Nil nil) {
            return out.word(Role.CONSTANT, "nil");
        }

        @Override
        public Notation.Builder visitQuoted(Quoted atom) {
            return out.word(Role.CONSTANT, "'" + atom.name());
        }

        @Override
        public Notation.Builder visitWildcard(Wildcard wildcard) {
            return out.add(Symbol.WILDCARD);
        }

        @Override
        public Notation.Builder visitMinus(Minus minus) {
            if (isTooLoose(Operator.Level.UNARY)) {
                return parenthesised(minus);
            }
            out.add(Symbol.MINUS);
            return tight(minus.operand());
        }

        @Override
        public Notation.Builder visitComplement(Complement complement) {
            if (isTooLoose(Operator.Level.NOT)) {
                return parenthesised(complement);
            }
            out.add(Symbol.NOT);
            return print(complement.operand(), Operator.Level.PRIMARY, products);
        }

        @Override
        public Notation.Builder visitBinary(Binary binary) {
            Operator operator = binary.operator();
            Operator.Level level = operator.level();
            if (isTooLoose(level) || (operator == Operator.TIMES && !products)) {
                return parenthesised(binary);
            }
            boolean longSum =
                    level == Operator.Level.SUM && !binary.left().operands().isEmpty();
            print(binary.left(), operator.isComparison() ? level.tighter() : level, products);
            out.add(Layout.SPACE, operator.symbol(), longSum ? Layout.WRAP : Layout.SPACE);
            return print(binary.right(), level.tighter(), products);
        }

        @Override
        public Notation.Builder visitRead(Read read) {
            return tight(read.address()).add(Symbol.DOT).word(Role.NAME, fields.name(read.field()));
        }
    }
}
