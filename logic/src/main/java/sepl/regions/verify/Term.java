package sepl.regions.verify;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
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

/** A term or formula of a verification condition: integers, truth values and maps from integers, and no heap. */
sealed interface Term {
    /** A variable of the logic. It gets its name once all of them are known. */
    final class Unknown implements Term {
        final int number;
        final Type.Scalar sort;

        /** Whether it has a value of its sort at each integer. */
        final boolean isMap;

        final Supplier<String> stem;

        Unknown(int number, Type.Scalar sort, boolean isMap, Supplier<String> stem) {
            this.isMap = isMap;
            this.number = number;
            this.sort = sort;
            this.stem = stem;
        }

        Expr smtSort() {
            return isMap ? mapTo(sort) : scalar(sort);
        }
    }

    record Literal(Value value) implements Term {
        static final Term UNIT = new Literal(Value.UNIT);
        static final Term TRUE = new Literal(new Value.Bool(true));
        static final Term ZERO = of(0);

        static Term of(int number) {
            return new Literal(new Value.Int(BigInteger.valueOf(number)));
        }
    }

    record Apply(Operator operator, List<Term> parts) implements Term {}

    /** The test, and the two values. */
    record Choice(List<Term> parts) implements Term {}

    /** The value of a map at an index. */
    record Select(Term map, Term index) implements Term {
        @Override
        public List<Term> parts() {
            return List.of(map, index);
        }
    }

    /** A map with another value at one index. */
    record Update(Term map, Term index, Term value) implements Term {
        @Override
        public List<Term> parts() {
            return List.of(map, index, value);
        }
    }

    /** The map that has one value everywhere. */
    record Filled(Type.Scalar sort, Term value) implements Term {
        @Override
        public List<Term> parts() {
            return List.of(value);
        }
    }

    record Quantified(boolean isUniversal, Unknown variable, Term body) implements Term {
        @Override
        public List<Term> parts() {
            return List.of(body);
        }
    }

    private static Expr scalar(Type.Scalar sort) {
        return sort == Type.Scalar.INT ? Expr.INT : Expr.BOOL;
    }

    private static Expr mapTo(Type.Scalar sort) {
        return Expr.apply("Array", Expr.INT, scalar(sort));
    }

    /** What is left of some room after this term's symbols, or a negative number if they do not fit. */
    default int fit(int room) {
        int left = room - 1;
        for (Term part : parts()) {
            left = left < 0 ? left : part.fit(left);
        }
        return left;
    }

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

    default boolean hasConjunct(Term formula) {
        if (this instanceof Apply both && both.operator == Operator.AND) {
            return both.parts.get(1).hasConjunct(formula) || both.parts.get(0).hasConjunct(formula);
        }
        return equals(formula);
    }

    default void addUnknowns(Set<Unknown> unknowns) {
        if (this instanceof Unknown unknown) {
            unknowns.add(unknown);
        }
        for (Term part : parts()) {
            part.addUnknowns(unknowns);
        }
    }

    /** Adds the scalar variables and the elements that it reads, but for those that depend on a quantifier. */
    default void addReadings(Set<Term> readings) {
        if (this instanceof Quantified quantified) {
            Set<Term> inner = new LinkedHashSet<>();
            quantified.body.addReadings(inner);
            for (Term reading : inner) {
                Set<Unknown> unknowns = new HashSet<>();
                reading.addUnknowns(unknowns);
                if (!unknowns.contains(quantified.variable)) {
                    readings.add(reading);
                }
            }
            return;
        }
        if (this instanceof Select || (this instanceof Unknown unknown && !unknown.isMap)) {
            readings.add(this);
        }
        parts().forEach(part -> part.addReadings(readings));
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
        if (this instanceof Quantified quantified) {
            String word = quantified.isUniversal ? "forall" : "exists";
            return Expr.quantified(word, List.of(quantified.variable.smt()), Expr.INT, arguments.get(0));
        }
        if (this instanceof Filled filled) {
            return Expr.list(List.of(Expr.apply("as", Expr.symbol("const"), mapTo(filled.sort)), arguments.get(0)));
        }
        if (this instanceof Select || this instanceof Update) {
            return new Expr(this instanceof Select ? "select" : "store", arguments);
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
        if (this instanceof Select || this instanceof Update) {
            parts().get(0).write(out, Operator.NEGATE.precedence + 1, names);
            parts().get(1).write(out.add(Symbol.OPEN_BRACKET), 0, names);
            if (this instanceof Update update) {
                update.value.write(out.infix(Symbol.GETS), 0, names);
            }
            out.add(Symbol.CLOSE_BRACKET);
            return;
        }
        if (this instanceof Filled filled) {
            filled.value.write(out.word(Role.NAME, "all").add(Symbol.OPEN_PAREN), 0, names);
            out.add(Symbol.CLOSE_PAREN);
            return;
        }
        int own = this instanceof Apply apply ? apply.operator.precedence : 0;
        out.add(own < needed ? Notation.of(Symbol.OPEN_PAREN) : Notation.of());
        if (this instanceof Quantified quantified) {
            out.add(quantified.isUniversal ? Symbol.FORALL : Symbol.EXISTS);
            out.word(Role.VARIABLE, names.apply(quantified.variable)).add(Symbol.DOT, Layout.SPACE);
            quantified.body.write(out, 0, names);
        } else if (!(this instanceof Apply apply)) {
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
