package sepl.ufrl.syntax;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import sepl.document.Glyph;
import sepl.document.Notation;
import sepl.document.Prose;
import sepl.document.Symbol;
import sepl.ufrl.syntax.Term.Apply;
import sepl.ufrl.syntax.Term.Binder;
import sepl.ufrl.syntax.Term.Call;
import sepl.ufrl.syntax.Term.Cells;
import sepl.ufrl.syntax.Term.Filter;
import sepl.ufrl.syntax.Term.Numeral;
import sepl.ufrl.syntax.Term.Old;
import sepl.ufrl.syntax.Term.PointsTo;
import sepl.ufrl.syntax.Term.Quantified;
import sepl.ufrl.syntax.Term.Read;
import sepl.ufrl.syntax.Term.Recur;

/** Writes terms and effects, with no more parentheses than a reader needs. */
public final class Printer {
    private static final int BINDER = 0;
    private static final int CONJUNCTION = 4;
    private static final int NEGATION = 6;
    private static final int COMPARISON = 7;
    private static final int SUM = 8;
    private static final int PRODUCT = 9;
    private static final int OPERAND = 10;

    private final Notation.Builder out = new Notation.Builder();

    /** How many comparisons are open. A line does not break inside one. */
    private int comparisons;

    private Printer() {}

    public static Notation of(Term term) {
        return new Printer().term(term, BINDER).out.build();
    }

    public static Notation conjunct(Term term) {
        return new Printer().term(term, CONJUNCTION).out.build();
    }

    /** The same for a line of words, which can then break at its connectives. */
    public static Prose inWords(Term term) {
        List<Prose> pieces = new ArrayList<>();
        List<Glyph> piece = new ArrayList<>();
        for (Glyph glyph : of(term).glyphs()) {
            if (glyph == Glyph.Layout.WRAP) {
                pieces.add(Prose.of(new Notation(piece)));
                piece.clear();
            } else {
                piece.add(glyph);
            }
        }
        pieces.add(Prose.of(new Notation(piece)));
        return Prose.join(pieces, " ");
    }

    public static Notation of(List<Effect> effects) {
        Printer printer = new Printer();
        Effect previous = null;
        for (Effect effect : effects) {
            if (previous != null) {
                printer.out.add(Symbol.COMMA, Glyph.Layout.WRAP);
            }
            printer.effect(
                    effect,
                    previous == null
                            || previous.kind() != effect.kind()
                            || !previous.guard().is(Op.TRUE));
            previous = effect;
        }
        return (effects.isEmpty() ? printer.out.keyword("nothing") : printer.out).build();
    }

    private void effect(Effect effect, boolean withWord) {
        boolean conditional = !effect.guard().is(Op.TRUE);
        if (conditional) {
            word("if").term(effect.guard(), 1).out.space();
            word("then");
        }
        if (effect.kind() == Effect.Kind.FRESH) {
            call("fresh", List.of(effect.subject()));
        } else {
            if (withWord || conditional) {
                word(effect.kind().name().toLowerCase(Locale.ROOT));
            }
            boolean held = !effect.isVariable()
                    && (effect.subject() instanceof Var || effect.subject().is(Op.ALLOC));
            term(effect.subject(), held ? OPERAND + 1 : 1);
        }
        if (conditional) {
            out.space().keyword("else").space().keyword("nothing");
        }
    }

    private Printer word(String keyword) {
        out.keyword(keyword).space();
        return this;
    }

    private Printer add(Glyph... glyphs) {
        out.add(glyphs);
        return this;
    }

    private Printer name(String name) {
        out.word(Glyph.Role.NAME, name);
        return this;
    }

    private static int level(Term term) {
        if (!(term instanceof Apply apply)) {
            return term instanceof Quantified ? BINDER : term instanceof PointsTo ? COMPARISON : OPERAND;
        }
        return switch (apply.op()) {
            case IF, THE -> BINDER;
            case IFF -> 1;
            case IMPLIES, WAND -> 2;
            case OR -> 3;
            case AND -> CONJUNCTION;
            case STAR -> 5;
            case NOT -> NEGATION;
            case EQUAL, UNEQUAL, LESS, AT_MOST, GREATER, AT_LEAST, SUBSET, DISJOINT, MEMBER -> COMPARISON;
            case PLUS, MINUS, UNION, DIFFERENCE, CONCAT, REMOVE -> SUM;
            case TIMES, DIVIDE, REMAINDER, INTERSECTION, NEGATE -> PRODUCT;
            default -> OPERAND;
        };
    }

    private Printer term(Term term, int least) {
        if (term instanceof Quantified any && any.variable().isAnonymous()) {
            return term(any.body(), least);
        }
        if (level(term) < least) {
            return add(Symbol.OPEN_PAREN).term(term, BINDER).add(Symbol.CLOSE_PAREN);
        }
        if (term instanceof Var variable) {
            out.word(Glyph.Role.VARIABLE, variable.name());
        } else if (term instanceof Numeral numeral) {
            out.word(Glyph.Role.CONSTANT, numeral.value().toString());
        } else if (term instanceof Apply apply) {
            apply(apply);
        } else if (term instanceof Read read) {
            object(read.object(), read.field().owner())
                    .add(Symbol.DOT)
                    .name(read.field().name());
        } else if (term instanceof PointsTo cell) {
            term(new Read(cell.object(), cell.field()), OPERAND).out.infix(Symbol.POINTS_TO);
            return cell.value() == null ? add(Symbol.WILDCARD) : side(cell.value());
        } else if (term instanceof Cells cells) {
            name("region")
                    .add(Symbol.OPEN_BRACE)
                    .object(
                            cells.object(),
                            cells.fields().isEmpty()
                                    ? cells.object().type()
                                    : cells.fields().get(0).owner())
                    .add(Symbol.DOT);
            name(cells.fields().size() == 1 ? cells.fields().get(0).name() : "*")
                    .add(Symbol.CLOSE_BRACE);
        } else if (term instanceof Filter filter) {
            name("filter")
                    .add(Symbol.OPEN_BRACE)
                    .term(filter.region(), BINDER)
                    .add(Symbol.COMMA, Glyph.Layout.SPACE)
                    .name(filter.owner().toString());
            if (filter.fields().size() == 1) {
                add(Symbol.COMMA, Glyph.Layout.SPACE)
                        .name(filter.fields().get(0).name());
            }
            add(Symbol.CLOSE_BRACE);
        } else if (term instanceof Quantified quantified) {
            quantified(quantified);
        } else {
            called(term);
        }
        return this;
    }

    /** What stands before a field. The type of {@code null} has none, and nothing tells it from no value there. */
    private Printer object(Term object, Type type) {
        return term(object.type() == Type.Basic.NULL ? Terms.undefined(type) : object, OPERAND);
    }

    private static Term wildcard(Type type) {
        return new Var("_", type, Var.Role.LOGICAL);
    }

    /** A call inside {@code fpt}, with {@code _} for each argument that makes no difference. A receiver cannot be that. */
    private static Term withWildcards(Term assertion) {
        if (!(assertion instanceof Call call)) {
            return assertion;
        }
        List<Term> arguments = new ArrayList<>(call.parts());
        for (int i = call.routine().owner() == null ? 0 : 1; i < arguments.size(); i++) {
            if (arguments.get(i).is(Op.IRRELEVANT)) {
                arguments.set(i, wildcard(arguments.get(i).type()));
            }
        }
        return call.with(arguments);
    }

    /** The call of the definition that an equation comes from, with {@code _} for the arguments that it determines. */
    private static Term asWritten(Recur recur) {
        Routine source = recur.recursion().source();
        List<Term> arguments = new ArrayList<>();
        for (Var parameter : source.parameters()) {
            int index = recur.recursion().parameters().indexOf(parameter);
            arguments.add(index < 0 ? wildcard(parameter.type()) : recur.part(index));
        }
        return new Call(source, arguments);
    }

    /** An argument that a predicate determines, in the words of a program. */
    private static Term described(Recur output) {
        Routine source = output.recursion().source();
        List<Term> arguments = new ArrayList<>(asWritten(output).parts());
        int index = source.parameters().indexOf(output.recursion().output());
        Var variable = new Var(source.parameters().get(index).name() + "'", output.type(), Var.Role.LOGICAL);
        arguments.set(index, output.isAssertion() ? Terms.TRUE : variable);
        Term call = new Call(source, arguments);
        return output.isAssertion()
                ? call
                : Terms.of(Op.THE, output.type(), new Quantified(Binder.EXISTS, variable, call));
    }

    private void description(Quantified quantified) {
        String name = quantified.variable().name();
        if (Terms.free(quantified).stream().anyMatch(other -> other.name().equals(name))) {
            description(Terms.renamed(quantified, name + "'"));
            return;
        }
        word("the")
                .term(quantified.variable(), OPERAND)
                .add(Symbol.COLON, Glyph.Layout.SPACE)
                .name(quantified.variable().type().toString());
        add(Glyph.Layout.SPACE, Symbol.COLON, Symbol.COLON, Glyph.Layout.WRAP).term(quantified.body(), BINDER);
    }

    private void called(Term term) {
        if (term instanceof Call call) {
            int receivers = call.routine().owner() == null ? 0 : 1;
            if (receivers == 1) {
                term(call.part(0), OPERAND).add(Symbol.DOT);
            }
            call(
                    call.routine().name(),
                    call.parts().subList(receivers, call.parts().size()));
        } else if (term instanceof Recur recur) {
            switch (recur.recursion().kind()) {
                case FOOTPRINT -> call("fpt", List.of(asWritten(recur)));
                case HOLDS, FUNCTION -> called(asWritten(recur));
                case OUTPUT -> term(described(recur), OPERAND);
            }
        } else {
            call(((Old) term).label() == Old.NOW ? "now" : "old", term.parts());
        }
    }

    private void quantified(Quantified quantified) {
        String name = quantified.variable().name();
        if (Terms.free(quantified).stream().anyMatch(other -> other.name().equals(name))) {
            quantified(Terms.renamed(quantified, name + "'"));
            return;
        }
        Comprehension map = Comprehension.of(quantified);
        if (map != null) {
            word("map")
                    .term(map.key(), OPERAND)
                    .add(Symbol.COLON, Glyph.Layout.SPACE)
                    .name(map.key().type().toString());
            add(Glyph.Layout.SPACE, Symbol.BAR, Glyph.Layout.SPACE).term(map.guard(), 1);
            add(Glyph.Layout.SPACE, Symbol.COLON, Symbol.COLON, Glyph.Layout.WRAP)
                    .term(map.value(), BINDER);
            return;
        }
        if (quantified.binder() == Binder.UNION) {
            word("union");
        } else {
            add(quantified.binder() == Binder.FORALL ? Symbol.FORALL : Symbol.EXISTS);
        }
        term(quantified.variable(), OPERAND)
                .add(Symbol.COLON, Glyph.Layout.SPACE)
                .name(quantified.variable().type().toString());
        add(Glyph.Layout.SPACE, Symbol.COLON, Symbol.COLON, Glyph.Layout.WRAP).term(quantified.body(), BINDER);
    }

    private Printer call(String name, List<Term> arguments) {
        return name(name).list(Symbol.OPEN_PAREN, arguments, Symbol.CLOSE_PAREN);
    }

    private Printer list(Symbol open, List<Term> items, Symbol close) {
        out.add(open).commas(items, Glyph.Layout.SPACE, item -> term(item, BINDER));
        return add(close);
    }

    /** The right side of a comparison, where a product is set apart from a separating star. */
    private Printer side(Term term) {
        return term(term, term.is(Op.TIMES) || term.is(Op.INTERSECTION) ? OPERAND : SUM);
    }

    private void apply(Apply term) {
        switch (term.op()) {
            case OPEN -> add(Symbol.WILDCARD);
            case UNDEFINED, IRRELEVANT ->
                name("undefined")
                        .add(Symbol.OPEN_PAREN)
                        .name(term.type().toString())
                        .add(Symbol.CLOSE_PAREN);
            case THE -> description((Quantified) term.part(0));
            case EVALUATED -> apply((Apply) Terms.TRUE);
            case TRUE, FALSE, NULL, ALLOC, EMP ->
                out.word(Glyph.Role.CONSTANT, term.op().name().toLowerCase(Locale.ROOT));
            case EMPTY -> name("region").add(Symbol.OPEN_BRACE, Symbol.CLOSE_BRACE);
            case EMPTY_MAP -> mapLiteral(term);
            case FPT -> call("fpt", List.of(withWildcards(term.part(0))));
            case ALLOCATED -> call("allocated", term.parts());
            case NOT -> add(Symbol.NOT).term(term.part(0), OPERAND);
            case NEGATE -> add(Symbol.MINUS).term(term.part(0), OPERAND);
            case SEQUENCE -> list(Symbol.OPEN_BRACKET, term.parts(), Symbol.CLOSE_BRACKET);
            case SIZE -> add(Symbol.BAR).term(term.part(0), SUM).add(Symbol.BAR);
            case INDEX, TAKE, DROP -> index(term);
            case UPDATE -> {
                if (isMapLiteral(term)) {
                    mapLiteral(term);
                } else {
                    index(term);
                }
            }
            case IF ->
                word("if")
                        .term(term.part(0), 1)
                        .add(Glyph.Layout.SPACE)
                        .word("then")
                        .term(term.part(1), 1)
                        .add(Glyph.Layout.WRAP)
                        .word("else")
                        .term(term.part(2), BINDER);
            default -> infix(term);
        }
    }

    private static boolean isMapLiteral(Term term) {
        Term base = term;
        while (base.is(Op.UPDATE)) {
            base = base.part(0);
        }
        return base.is(Op.EMPTY_MAP);
    }

    /** A literal is read as updates of the empty map, the last one outermost. */
    private void mapLiteral(Term literal) {
        List<Term> entries = new ArrayList<>();
        for (Term rest = literal; rest.is(Op.UPDATE); rest = rest.part(0)) {
            entries.add(rest);
        }
        Collections.reverse(entries);
        name("map").add(Symbol.OPEN_BRACKET);
        out.commas(entries, Glyph.Layout.SPACE, entry -> {
            term(entry.part(1), BINDER).out.infix(Symbol.BECOMES);
            term(entry.part(2), BINDER);
        });
        add(Symbol.CLOSE_BRACKET);
    }

    private void index(Apply term) {
        term(term.part(0), OPERAND).add(Symbol.OPEN_BRACKET);
        if (term.is(Op.TAKE)) {
            add(Symbol.DOT, Symbol.DOT);
        }
        term(term.part(1), BINDER);
        if (term.is(Op.DROP)) {
            add(Symbol.DOT, Symbol.DOT);
        } else if (term.is(Op.UPDATE)) {
            out.infix(Symbol.BECOMES);
            term(term.part(2), BINDER);
        }
        add(Symbol.CLOSE_BRACKET);
    }

    private void infix(Apply term) {
        if (term.is(Op.DISJOINT)
                && term.part(1) instanceof Old old
                && old.body().is(Op.ALLOC)) {
            call("fresh", List.of(term.part(0)));
            return;
        }
        int level = level(term);
        comparisons += level == COMPARISON ? 1 : 0;
        term(term.part(0), level >= SUM ? level : level + 1);
        for (Term part : term.parts().subList(1, term.parts().size())) {
            add(
                    level < COMPARISON || (term.is(Op.UNION) && comparisons == 0)
                            ? Glyph.Layout.WRAP
                            : Glyph.Layout.SPACE,
                    sign(term.op()),
                    Glyph.Layout.SPACE);
            if (level == COMPARISON) {
                side(part);
            } else {
                term(part, term.is(Op.IMPLIES) ? level : level + 1);
            }
        }
        comparisons -= level == COMPARISON ? 1 : 0;
    }

    private static Glyph sign(Op op) {
        return switch (op) {
            case IFF -> Symbol.IFF;
            case IMPLIES -> Symbol.IMPLIES;
            case WAND -> Symbol.WAND;
            case OR -> Symbol.OR;
            case AND -> Symbol.AND;
            case STAR -> Symbol.STAR;
            case EQUAL -> Symbol.EQUAL;
            case UNEQUAL -> Symbol.UNEQUAL;
            case LESS -> Symbol.LESS;
            case AT_MOST, SUBSET -> Symbol.AT_MOST;
            case GREATER -> Symbol.GREATER;
            case AT_LEAST -> Symbol.AT_LEAST;
            case DISJOINT -> Symbol.DISJOINT;
            case MEMBER -> new Glyph.Word(Glyph.Role.KEYWORD, "in");
            case PLUS, UNION, CONCAT -> Symbol.PLUS;
            case MINUS, DIFFERENCE, REMOVE -> Symbol.MINUS;
            case DIVIDE -> Symbol.SLASH;
            case REMAINDER -> Symbol.REMAINDER;
            default -> Symbol.TIMES;
        };
    }
}
