package sepl.ufrl.syntax;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import sepl.text.Cursor;
import sepl.text.Refusal;
import sepl.text.Span;
import sepl.ufrl.syntax.Term.Apply;
import sepl.ufrl.syntax.Type.MapOf;
import sepl.ufrl.syntax.Type.SeqOf;

/** Reads the forms of sequences and maps: literals, sizes, elements, slices and updates. */
final class CollectionParser {
    private final Context context;
    private final Cursor in;
    private final TermParser terms;

    CollectionParser(Context context, TermParser terms) {
        this.context = context;
        this.in = context.in;
        this.terms = terms;
    }

    Term sequence(@Nullable Type hint) {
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

    Term map() {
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

    Term size() {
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

    Term index(Term whole, Span span) {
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
}
