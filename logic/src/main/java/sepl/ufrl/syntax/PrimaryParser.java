package sepl.ufrl.syntax;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import sepl.text.Cursor;
import sepl.text.Limits;
import sepl.text.Refusal;
import sepl.text.Span;
import sepl.text.Spelling;
import sepl.text.TokenKind;
import sepl.ufrl.syntax.Term.Apply;
import sepl.ufrl.syntax.Term.Binder;
import sepl.ufrl.syntax.Term.Cells;
import sepl.ufrl.syntax.Term.Filter;
import sepl.ufrl.syntax.Term.Numeral;
import sepl.ufrl.syntax.Term.Old;
import sepl.ufrl.syntax.Term.Quantified;
import sepl.ufrl.syntax.Term.Read;
import sepl.ufrl.syntax.Type.MapOf;
import sepl.ufrl.syntax.Type.SeqOf;

/** Reads operands: names, literals, regions, binders, and the fields and indices that follow them. */
final class PrimaryParser {
    private final Context context;
    private final Cursor in;
    private final TermParser terms;
    private final CallParser calls;

    PrimaryParser(Context context, TermParser terms) {
        this.context = context;
        this.in = context.in;
        this.terms = terms;
        this.calls = new CallParser(context, terms);
    }

    CallParser calls() {
        return calls;
    }

    Term postfix(@Nullable Type hint) {
        int start = in.position();
        Term term = primary(in.symbol(1).equals(".") ? null : hint);
        while (in.at("[") || (in.at(".") && in.kind(1) == TokenKind.NAME)) {
            if (in.position() - start > 2 * Limits.NESTING) {
                throw in.refuse("this path is past the limit of 10,000 steps", "name some of its parts");
            }
            term = in.at("[") ? index(term, in.spanFrom(start)) : member(term, start);
        }
        return term;
    }

    private Term member(Term object, int start) {
        ClassType type = classOf(object, in.spanFrom(start));
        in.skip();
        return in.symbol(1).equals("(") ? calls.member(object, type, start) : new Read(object, field(type));
    }

    private static ClassType classOf(Term object, Span span) {
        if (object.type() instanceof ClassType type) {
            return type;
        }
        boolean untyped = object instanceof Var variable && variable.role() == Var.Role.LOGICAL;
        throw new Refusal(
                "this is of type `" + object.type() + "`, which has no fields",
                span,
                untyped ? "a bound variable takes a class as in `forall n: Node :: ...`" : null);
    }

    private Field field(ClassType type) {
        Span name = Outline.name(in, "a field");
        Field field = type.field(name.text());
        if (field == null) {
            boolean method = context.linker.members(type).stream()
                    .anyMatch(member -> member.name().equals(name.text()));
            throw new Refusal(
                    "`" + type + "` has no field `" + name.text() + "`",
                    name,
                    method
                            ? "a call is written `" + name.text() + "()`"
                            : Spelling.didYouMean(
                                    name.text(),
                                    type.fields().stream().map(Field::name).toList()));
        }
        return field;
    }

    private Term index(Term whole, Span span) {
        Type type = whole.type();
        Type element = type instanceof SeqOf seq ? seq.element() : type instanceof MapOf map ? map.value() : null;
        if (element == null || element == Type.Basic.ANY) {
            throw new Refusal("this is of type `" + type + "`, which has no elements", span, null);
        }
        int opener = in.position();
        in.skip();
        List<Term> parts = new ArrayList<>(List.of(whole));
        Term from = context.next(
                parts,
                () -> in.at("..") ? Terms.ZERO : terms.term(type instanceof MapOf map ? map.key() : Type.Basic.INT));
        Term term;
        if (type instanceof SeqOf && in.accept("..")) {
            if (!in.at("]")) {
                Term to = context.next(parts, () -> terms.term(Type.Basic.INT));
                parts.set(0, Terms.of(Op.TAKE, type, parts.get(0), to));
            }
            term = from.equals(Terms.ZERO) ? parts.get(0) : Terms.of(Op.DROP, type, parts.get(0), parts.get(1));
        } else if (in.accept(":=")) {
            context.next(parts, () -> terms.term(element));
            term = new Apply(Op.UPDATE, parts, type);
        } else {
            term = new Apply(Op.INDEX, parts, element);
        }
        in.close("]", opener);
        return term;
    }

    private Term primary(@Nullable Type hint) {
        if (in.kind() == TokenKind.NUMBER) {
            return new Numeral(in.number());
        }
        if (in.kind() == TokenKind.NAME) {
            return named(hint);
        }
        return switch (in.symbol()) {
            case "true" -> skipping(Terms.TRUE);
            case "false" -> skipping(Terms.FALSE);
            case "null" -> skipping(Terms.NULL);
            case "∅" -> skipping(Terms.EMPTY);
            case "(" -> parenthesised(() -> terms.any(hint));
            case "[" -> sequence(hint instanceof SeqOf seq ? seq.element() : null);
            case "|" -> size();
            case "?" -> binder(hint);
            case "_" -> hidden(hint);
            case "forall" -> quantified(Binder.FORALL);
            case "exists" -> quantified(Binder.EXISTS);
            default -> throw in.expected("a term", null);
        };
    }

    private Term skipping(Term term) {
        in.skip();
        return term;
    }

    private Term parenthesised(Supplier<Term> rule) {
        int opener = in.position();
        in.expect("(", null);
        Term term = rule.get();
        in.close(")", opener);
        return term;
    }

    private Term named(@Nullable Type hint) {
        Term builtIn = context.has(in.text()) ? null : builtIn(hint);
        if (builtIn != null) {
            return builtIn;
        }
        if (in.symbol(1).equals("(")) {
            return calls.bare();
        }
        Span name = Outline.name(in, "a name");
        Var variable = context.find(name.text(), hint);
        if (variable != null) {
            if (variable.role() == Var.Role.LOGICAL) {
                context.onlyInSpecifications("the logical variable `" + name.text() + "`", name);
            }
            return variable;
        }
        List<String> known = new ArrayList<>(context.names());
        Var self = context.find("this", null);
        if (self != null && self.type() instanceof ClassType type) {
            Field field = type.field(name.text());
            if (field != null) {
                return new Read(self, field);
            }
            type.fields().forEach(each -> known.add(each.name()));
        }
        String close = Spelling.didYouMean(name.text(), known);
        String usual = name.text().equals("ret")
                ? "`ret` is the result, in the body and the `ensures` of what has a result type"
                : "declare it with `var " + name.text() + ": int;`"
                        + (context.binding == null ? "" : ", or bind it with `?" + name.text() + "`");
        throw new Refusal("there is no variable `" + name.text() + "`", name, close == null ? usual : close);
    }

    private @Nullable Term builtIn(@Nullable Type hint) {
        String word = in.text().toLowerCase(Locale.ROOT);
        return switch (word + (in.kind(1) == TokenKind.NAME ? " x" : in.symbol(1))) {
            case "region{" -> region();
            case "filter{", "filter(" -> filter();
            case "map[" -> map();
            case "old(" -> old(hint);
            case "fpt(" -> footprint();
            case "fresh(" -> fresh();
            case "new x" -> calls.creation();
            case "union x" -> quantified(Binder.UNION);
            default -> word.equals("if") ? conditional(hint) : constant(word);
        };
    }

    private @Nullable Term constant(String word) {
        if (word.equals("emp")) {
            context.onlyInSpecifications("`emp`", in.span());
            return skipping(Terms.test(Op.EMP));
        }
        if (word.equals("alloc") && !in.symbol(1).equals("(")) {
            in.skip();
            in.accept("↓");
            return Terms.ALLOC;
        }
        return null;
    }

    private Term region() {
        in.skip();
        int opener = in.position();
        in.skip();
        List<Term> parts = new ArrayList<>();
        while (!in.at("}") && (parts.isEmpty() || in.accept(","))) {
            context.next(parts, () -> {
                int start = in.position();
                Term path = in.nested(() -> postfix(null));
                if (in.at(".") && in.symbol(1).equals("*")) {
                    ClassType type = classOf(path, in.spanFrom(start));
                    in.skip();
                    return skipping(new Cells(path, type.fields()));
                }
                if (path instanceof Read read) {
                    return Terms.cell(read.object(), read.field());
                }
                throw new Refusal(
                        "a region holds locations, and this is none",
                        in.spanFrom(start),
                        "write `region{x.f}` for one field, or `region{x.*}` for all");
            });
        }
        in.close("}", opener);
        return Terms.union(parts);
    }

    private Term filter() {
        in.skip();
        int opener = in.position();
        String closer = in.take().equals("{") ? "}" : ")";
        Term region = terms.term(Type.Basic.REGION);
        in.expect(",", "write `filter{R, Class}` or `filter{R, Class, field}`");
        Span name = in.span();
        if (!(context.type() instanceof ClassType type)) {
            throw new Refusal("`filter` selects by a class", name, null);
        }
        List<Field> fields = in.accept(",") ? List.of(field(type)) : type.fields();
        in.close(closer, opener);
        return new Filter(region, type, fields);
    }

    private Term sequence(@Nullable Type hint) {
        int opener = in.position();
        in.skip();
        List<Term> items = new ArrayList<>();
        Type element = Type.Basic.ANY;
        while (!in.at("]") && (items.isEmpty() || in.accept(","))) {
            element = item(items, element, hint);
        }
        in.close("]", opener);
        return new Apply(Op.SEQUENCE, items, new SeqOf(element));
    }

    private Term map() {
        in.skip();
        int opener = in.position();
        in.skip();
        List<Term> items = new ArrayList<>();
        Type key = Type.Basic.ANY;
        Type value = Type.Basic.ANY;
        while (!in.at("]") && (items.isEmpty() || in.accept(","))) {
            key = item(items, key, null);
            in.expect(":=", "write `map[key := value]`");
            value = item(items, value, null);
        }
        in.close("]", opener);
        Term map = Terms.of(Op.EMPTY_MAP, new MapOf(key, value));
        for (int i = 0; i < items.size(); i += 2) {
            map = Terms.of(Op.UPDATE, map.type(), map, items.get(i), items.get(i + 1));
        }
        return map;
    }

    /** Reads an item of a literal, and gives the type that it shares with those before it. */
    private Type item(List<Term> items, Type sofar, @Nullable Type hint) {
        int start = in.position();
        Term item = context.next(items, () -> terms.any(hint));
        Type common = Typing.common(sofar, Linker.element(item.type(), in.spanFrom(start)));
        return common == null ? context.fit(item, sofar, in.spanFrom(start)).type() : common;
    }

    private Term size() {
        in.skip();
        int start = in.position();
        Term whole = terms.measured();
        if (!(whole.type() instanceof SeqOf || whole.type() instanceof MapOf)) {
            throw new Refusal(
                    "bars measure a sequence or a map, and this is of type `" + whole.type() + "`",
                    in.spanFrom(start),
                    null);
        }
        in.expect("|", null);
        return Terms.size(whole);
    }

    private Term binder(@Nullable Type hint) {
        Span mark = in.span();
        in.skip();
        Span name = Outline.name(in, "a name after `?`");
        Var known = context.find(name.text(), hint);
        if (known != null && known.role() == Var.Role.LOGICAL && context.place != Context.Place.CODE) {
            return known;
        }
        return bind(mark.through(name), hint, type -> context.declare(name, type, Var.Role.LOGICAL));
    }

    private Term hidden(@Nullable Type hint) {
        Span mark = in.span();
        in.skip();
        return bind(mark, hint, type -> new Var("_", type, Var.Role.LOGICAL));
    }

    private Term bind(Span span, @Nullable Type hint, Function<Type, Var> declare) {
        List<Var> binding = context.binding;
        if (binding == null) {
            throw new Refusal(
                    "`" + span.text() + "` cannot stand here",
                    span,
                    "it binds a value in `requires`, `ensures`, `invariant`, `assert` or a predicate");
        }
        if (hint == null || hint == Type.Basic.NULL) {
            throw new Refusal(
                    "the type of `" + span.text() + "` is not known here",
                    span,
                    "put it on the right of `|->` or `=`, or in a predicate's arguments");
        }
        Var variable = declare.apply(hint);
        binding.add(variable);
        return variable;
    }

    private Term quantified(Binder binder) {
        context.onlyInSpecifications("a quantifier", in.span());
        in.skip();
        return context.scoped(() -> {
            List<Span> names = new ArrayList<>();
            List<Span> untyped = new ArrayList<>();
            do {
                untyped.add(Outline.name(in, "a variable"));
                names.add(untyped.get(untyped.size() - 1));
                if (in.accept(":")) {
                    Type type = context.type();
                    untyped.forEach(name -> context.declare(name, type, Var.Role.LOGICAL));
                    untyped.clear();
                }
            } while (in.accept(","));
            untyped.forEach(context::reserve);
            if (!in.accept(".")) {
                in.expect("::", "write `forall i: int :: P`");
            }
            Term body = binder == Binder.UNION
                    ? context.at(context.place, null, () -> terms.term(Type.Basic.REGION))
                    : closed(context.place);
            for (int i = names.size() - 1; i >= 0; i--) {
                Var variable = requireNonNull(context.find(names.get(i).text(), null));
                if (variable.type() == Type.Basic.REGION) {
                    throw new Refusal(
                            "a quantifier cannot range over regions",
                            names.get(i),
                            "bind it with `?`, as in `x.f |-> ?r`");
                }
                body = new Quantified(binder, variable, body);
            }
            return body;
        });
    }

    /** An assertion in which {@code ?v} means "there is a v", bound as near to its uses as can be. */
    Term closed(Context.Place place) {
        return closed(place, () -> terms.term(Type.Basic.BOOL));
    }

    /** Such an assertion, or a term of another type. */
    Term closedOrPlain() {
        return closed(Context.Place.ONE_STATE, () -> terms.any(null));
    }

    private Term closed(Context.Place place, Supplier<Term> rule) {
        int start = in.position();
        List<Var> bound = new ArrayList<>();
        Term body = context.scoped(() -> context.at(place, bound, rule));
        if (!body.isAssertion() && !bound.isEmpty()) {
            throw new Refusal("only an assertion can bind `" + bound.get(0) + "`", in.spanFrom(start), null);
        }
        for (int i = bound.size() - 1; i >= 0; i--) {
            body = nearest(bound.get(i), body);
        }
        return body;
    }

    private static Term nearest(Var variable, Term body) {
        List<Term> users = body.parts().stream()
                .filter(part -> Terms.mentions(part, variable))
                .toList();
        boolean passes = body.is(Op.AND)
                || body.is(Op.STAR)
                || body.is(Op.OR)
                || ((body.is(Op.IMPLIES) || body.is(Op.IF)) && !Terms.mentions(body.part(0), variable));
        if (passes && (users.size() == 1 || body.is(Op.IF) || body.is(Op.OR))) {
            return Terms.map(body, part -> users.contains(part) ? nearest(variable, part) : part);
        }
        return new Quantified(Binder.EXISTS, variable, body);
    }

    private Term conditional(@Nullable Type hint) {
        Span word = in.span();
        in.skip();
        Term condition = terms.term(Type.Basic.BOOL);
        List<Term> sides = new ArrayList<>();
        List<Statement> inside = context.collect(() -> {
            for (String before : List.of("then", "else")) {
                if (!in.acceptWord(before)) {
                    throw in.expected("`" + before + "`", "write `if E then F else G`");
                }
                sides.add(terms.any(hint));
            }
        });
        if (!inside.isEmpty()) {
            throw new Refusal(
                    "a conditional term cannot call a method", inside.get(0).span(), "use an `if` statement");
        }
        Type type = Typing.common(sides.get(0).type(), sides.get(1).type());
        if (type == null) {
            throw new Refusal(
                    "the branches are of types `" + sides.get(0).type() + "` and `"
                            + sides.get(1).type() + "`",
                    word,
                    null);
        }
        return Terms.of(Op.IF, type, condition, sides.get(0), sides.get(1));
    }

    private Term old(@Nullable Type hint) {
        boolean again = context.place == Context.Place.INSIDE_OLD;
        if (!again) {
            twoStates();
        }
        in.skip();
        Term body = parenthesised(() -> context.at(Context.Place.INSIDE_OLD, context.binding, () -> terms.any(hint)));
        return again ? body : new Old(Old.ENTRY, body);
    }

    private void twoStates() {
        if (context.place != Context.Place.TWO_STATES) {
            throw in.refuse(
                    "`" + in.text() + "` compares with the start of the method, so it cannot stand here",
                    "it belongs in a method's `ensures`, `invariant` or `assert`");
        }
    }

    private Term fresh() {
        twoStates();
        in.skip();
        return Terms.test(Op.DISJOINT, parenthesised(this::locations), new Old(Old.ENTRY, Terms.ALLOC));
    }

    /** A region, or an object that stands for all its fields. */
    Term locations() {
        int start = in.position();
        Term term = terms.any(null);
        return term.type() instanceof ClassType
                ? Terms.cells(term)
                : context.fit(term, Type.Basic.REGION, in.spanFrom(start));
    }

    private Term footprint() {
        in.skip();
        return Terms.of(
                Op.FPT,
                Type.Basic.REGION,
                parenthesised(
                        () -> closed(context.place == Context.Place.CODE ? Context.Place.ONE_STATE : context.place)));
    }
}
