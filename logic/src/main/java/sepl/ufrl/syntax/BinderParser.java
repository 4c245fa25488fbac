package sepl.ufrl.syntax;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import sepl.text.Cursor;
import sepl.text.Refusal;
import sepl.text.Span;
import sepl.ufrl.syntax.Term.Binder;
import sepl.ufrl.syntax.Term.Old;
import sepl.ufrl.syntax.Term.Quantified;

/** Reads what binds a logical variable: a quantifier, {@code ?v} or {@code _}. */
final class BinderParser {
    private final Context context;
    private final Cursor in;
    private final TermParser terms;

    BinderParser(Context context, TermParser terms) {
        this.context = context;
        this.in = context.in;
        this.terms = terms;
    }

    /** {@code ?v}. */
    Term named(@Nullable Type hint) {
        Span mark = in.span();
        in.skip();
        Span name = Outline.name(in, "a name after `?`");
        Var known = context.find(name.text(), hint);
        if (known != null && known.role() == Var.Role.LOGICAL && context.place != Context.Place.CODE) {
            return known;
        }
        return bind(mark.through(name), hint, type -> context.declare(name, type, Var.Role.LOGICAL));
    }

    /** {@code _}. */
    Term anonymous(@Nullable Type hint) {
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

    Term quantified(Binder binder) {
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
        for (Var variable : bound) {
            if (!isAsserted(variable, body)) {
                throw new Refusal(
                        "nothing here determines `" + (variable.isAnonymous() ? "" : "?") + variable
                                + "`, which only a guard or a negation speaks of",
                        in.spanFrom(start),
                        "bind it first, as in `x.f = ?v && (v > 0 => ...)`, or write `forall` or `exists`");
            }
        }
        for (int i = bound.size() - 1; i >= 0; i--) {
            body = nearest(bound.get(i), body);
        }
        return body;
    }

    /** If not, as in {@code x.f = ?v => v > 0}, some other value than the one that was meant makes the body true. */
    private static boolean isAsserted(Var variable, Term body) {
        if (body.is(Op.IMPLIES) || body.is(Op.IF)) {
            return !Terms.mentions(body.part(0), variable)
                    && body.parts().stream().anyMatch(part -> isAsserted(variable, part));
        }
        if (body.is(Op.AND)
                || body.is(Op.STAR)
                || body.is(Op.OR)
                || body instanceof Quantified
                || body instanceof Old) {
            return body.parts().stream().anyMatch(part -> isAsserted(variable, part));
        }
        return body.is(Op.NOT) || body.is(Op.IFF)
                ? body.parts().contains(variable)
                : !body.is(Op.UNEQUAL) && Terms.mentions(body, variable);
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

    /** {@code the v: T :: P}, which is how a translation names what a predicate determines. */
    Term description() {
        context.onlyInSpecifications("`the`", in.span());
        in.skip();
        return context.scoped(() -> {
            Span name = Outline.name(in, "a variable");
            in.expect(":", "write `the s: seq<int> :: lst(x, s)`");
            Var variable = context.declare(name, context.type(), Var.Role.LOGICAL);
            if (variable.isAssertion() || variable.type() == Type.Basic.REGION) {
                throw new Refusal("`the` cannot give a truth value or a region", name, "bind it with `?`");
            }
            in.expect("::", "write `the s: seq<int> :: lst(x, s)`");
            return Terms.of(Op.THE, variable.type(), new Quantified(Binder.EXISTS, variable, closed(context.place)));
        });
    }

    /** {@code map i | P :: E}, as in Fig. 34. */
    Term comprehension() {
        in.skip();
        Context.Place place = context.place == Context.Place.CODE ? Context.Place.ONE_STATE : context.place;
        return context.scoped(() -> context.at(place, null, () -> {
            Span name = Outline.name(in, "a variable");
            Type written = in.accept(":") ? context.type() : null;
            in.expect("|", "write `map i | i in m :: m[i]`");
            Type type = Linker.element(written == null ? keyType(name) : written, name);
            Var key = context.declare(name, type, Var.Role.LOGICAL);
            int start = in.position();
            Term guard = flat(closed(place));
            Span guarding = in.spanFrom(start);
            in.expect("::", "write `map i | i in m :: m[i]`");
            start = in.position();
            Term value = terms.any(null);
            Linker.element(value.type(), in.spanFrom(start));
            Quantified map = new Comprehension(key, guard, value).term();
            if (!guard.is(Op.FALSE) && Range.of(map) == null) {
                throw new Refusal(
                        "a map is finite, and this does not bound `" + key + "`",
                        guarding,
                        "start with `" + key + " in m`, or with `0 <= " + key + " < n`");
            }
            return map;
        }));
    }

    /** Looks ahead for {@code i in m} among the guard's conjuncts. Without that, the key is an integer. */
    private Type keyType(Span name) {
        int start = in.position();
        Type type = Type.Basic.INT;
        while (!in.atEnd() && !in.at("::") && !in.at(";")) {
            boolean member = in.text().equals(name.text())
                    && (in.atWord(1, "in") || in.symbol(1).equals("∈"));
            if (member) {
                in.moveTo(in.position() + 2);
                Type whole = context.scoped(() -> {
                    context.reserve(name);
                    return terms.measured().type();
                });
                if (whole instanceof Type.MapOf map && map.key() instanceof ClassType) {
                    type = map.key();
                } else if (whole instanceof Type.SeqOf seq && seq.element() instanceof ClassType) {
                    type = seq.element();
                }
                break;
            }
            in.skip();
        }
        in.moveTo(start);
        return type;
    }

    private static Term flat(Term guard) {
        return guard.is(Op.AND)
                ? Terms.and(guard.parts().stream().map(BinderParser::flat).toList())
                : guard;
    }
}
