package sepl.regions.verify;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import sepl.document.Glyph.Layout;
import sepl.document.Glyph.Role;
import sepl.document.Notation;
import sepl.document.Symbol;
import sepl.regions.syntax.Operator;
import sepl.regions.syntax.Value;
import sepl.regions.types.Type;
import sepl.smt.Expr;

/** A term or formula of a verification condition: integers and truth values, and no heap. */
sealed interface Term {
    /** A variable of the logic. It gets its name once all of them are known. */
    final class Unknown implements Term {
        final int number;
        final Type.Scalar sort;
        final Supplier<String> stem;

        Unknown(int number, Type.Scalar sort, Supplier<String> stem) {
            this.number = number;
            this.sort = sort;
            this.stem = stem;
        }
    }

    record Literal(Value value) implements Term {
        static final Term UNIT = new Literal(Value.UNIT);
    }

    record Apply(Operator operator, List<Term> parts) implements Term {}

    /** The test, and the two values. */
    record Choice(List<Term> parts) implements Term {}

    default List<Term> parts() {
        return List.of();
    }

    static Term apply(Operator operator, Term... parts) {
        return new Apply(operator, List.of(parts));
    }

    static Term not(Term term) {
        if (!(term instanceof Apply apply)) {
            return apply(Operator.NOT, term);
        }
        return switch (apply.operator) {
            case NOT -> apply.parts.get(0);
            case EQUAL -> new Apply(Operator.UNEQUAL, apply.parts);
            case UNEQUAL -> new Apply(Operator.EQUAL, apply.parts);
            case LESS -> new Apply(Operator.AT_LEAST, apply.parts);
            case AT_LEAST -> new Apply(Operator.LESS, apply.parts);
            case GREATER -> new Apply(Operator.AT_MOST, apply.parts);
            case AT_MOST -> new Apply(Operator.GREATER, apply.parts);
            default -> apply(Operator.NOT, term);
        };
    }

    default void addUnknowns(Set<Unknown> unknowns) {
        if (this instanceof Unknown unknown) {
            unknowns.add(unknown);
        }
        for (Term part : parts()) {
            part.addUnknowns(unknowns);
        }
    }

    default Expr smt() {
        if (this instanceof Unknown unknown) {
            return Expr.symbol("k" + unknown.number);
        }
        if (this instanceof Literal literal) {
            return literal.value instanceof Value.Int integer
                    ? Expr.number(integer.number())
                    : Expr.symbol(literal.value.notation().toString());
        }
        List<Expr> arguments = new ArrayList<>();
        for (Term part : parts()) {
            arguments.add(part.smt());
        }
        return new Expr(this instanceof Apply apply ? apply.operator.smt : "ite", arguments);
    }

    /** In parentheses if it binds more loosely than its place needs. */
    default void write(Notation.Builder out, int needed, Function<Unknown, String> names) {
        if (this instanceof Unknown unknown) {
            out.word(Role.VARIABLE, names.apply(unknown));
            return;
        }
        if (this instanceof Literal literal) {
            out.add(literal.value.notation());
            return;
        }
        int own = this instanceof Apply apply ? apply.operator.precedence : 0;
        out.add(own < needed ? Notation.of(Symbol.OPEN_PAREN) : Notation.of());
        if (!(this instanceof Apply apply)) {
            List<String> words = List.of("if", "then", "else");
            for (int i = 0; i < words.size(); i++) {
                out.add(i == 0 ? Notation.of() : Notation.of(Layout.WRAP))
                        .word(Role.NAME, words.get(i))
                        .space();
                parts().get(i).write(out, 1, names);
            }
        } else if (apply.parts.size() == 1) {
            apply.parts.get(0).write(out.add(apply.operator.symbol), Operator.NEGATE.precedence + 1, names);
        } else {
            boolean toTheLeft = apply.operator != Operator.IMPLIES && !apply.operator.isComparison();
            boolean flat = apply.operator == Operator.AND
                    || apply.operator == Operator.OR
                    || apply.operator == Operator.IMPLIES;
            apply.parts.get(0).write(out, toTheLeft ? own : own + 1, names);
            out.add(apply.operator.isLogical() ? Layout.WRAP : Layout.SPACE, apply.operator.symbol, Layout.SPACE);
            apply.parts.get(1).write(out, flat ? own : own + 1, names);
        }
        out.add(own < needed ? Notation.of(Symbol.CLOSE_PAREN) : Notation.of());
    }
}
