package sepl.sl.simplify;

import org.jspecify.annotations.Nullable;
import sepl.sl.syntax.ast.Kind;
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

/**
 * What the operator at the top of a term takes and gives. The term has a value exactly when its operands have values
 * of the kind that it takes and, in a {@link #DIVISION}, the second is not 0.
 */
enum Typing {
    /** No operator that the stack decides: a variable, a constant, {@code _} or a field read. */
    NONE(null, null),
    RING(Kind.INT, Kind.INT),
    DIVISION(Kind.INT, Kind.INT),
    ORDER(Kind.INT, Kind.BOOL),
    EQUALITY(null, Kind.BOOL),
    LOGICAL(Kind.BOOL, Kind.BOOL);

    private static final Finder FINDER = new Finder();

    /** Null if any kind will do. */
    final @Nullable Kind takes;

    final @Nullable Kind gives;

    Typing(@Nullable Kind takes, @Nullable Kind gives) {
        this.takes = takes;
        this.gives = gives;
    }

    static Typing of(Term term) {
        return term.accept(FINDER);
    }

    private static final class Finder implements TermVisitor<Typing> {
        @Override
        public Typing visitVariable(Variable variable) {
            return NONE;
        }

        @Override
        public Typing visitNumeral(Numeral numeral) {
            return NONE;
        }

        @Override
        public Typing visitTruth(Truth truth) {
            return NONE;
        }

        @Override
        public Typing visitNil(Nil nil) {
            return NONE;
        }

        @Override
        public Typing visitQuoted(Quoted quoted) {
            return NONE;
        }

        @Override
        public Typing visitWildcard(Wildcard wildcard) {
            return NONE;
        }

        @Override
        public Typing visitRead(Read read) {
            return NONE;
        }

        @Override
        public Typing visitMinus(Minus minus) {
            return RING;
        }

        @Override
        public Typing visitComplement(Complement complement) {
            return LOGICAL;
        }

        @Override
        public Typing visitBinary(Binary binary) {
            return switch (binary.operator().family()) {
                case RING -> RING;
                case DIVISION -> DIVISION;
                case ORDER -> ORDER;
                case EQUALITY -> EQUALITY;
                case LOGICAL -> LOGICAL;
            };
        }
    }
}
