package sepl.ufrl.syntax;

import java.util.ArrayList;
import java.util.List;
import sepl.text.Cursor;
import sepl.text.Refusal;
import sepl.text.Span;
import sepl.ufrl.syntax.Term.Cells;
import sepl.ufrl.syntax.Term.Filter;
import sepl.ufrl.syntax.Term.Old;
import sepl.ufrl.syntax.Term.Read;

/** Reads the forms that make a region, and {@code fresh}. */
final class RegionParser {
    private final Context context;
    private final Cursor in;
    private final TermParser terms;

    RegionParser(Context context, TermParser terms) {
        this.context = context;
        this.in = context.in;
        this.terms = terms;
    }

    Term literal() {
        in.skip();
        int opener = in.position();
        in.skip();
        List<Term> parts = new ArrayList<>();
        while (!in.at("}") && (parts.isEmpty() || in.accept(","))) {
            context.next(parts, () -> {
                int start = in.position();
                Term path = in.nested(() -> terms.primaries.postfix(null));
                if (in.at(".") && in.symbol(1).equals("*")) {
                    ClassType type = Typing.classOf(path, in.spanFrom(start));
                    in.skip();
                    in.skip();
                    return new Cells(path, type.fields());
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

    Term filter() {
        in.skip();
        int opener = in.position();
        String closer = in.take().equals("{") ? "}" : ")";
        Term region = terms.term(Type.Basic.REGION);
        in.expect(",", "write `filter{R, Class}` or `filter{R, Class, field}`");
        Span name = in.span();
        if (!(context.type() instanceof ClassType type)) {
            throw new Refusal("`filter` selects by a class", name, null);
        }
        List<Field> fields = in.accept(",") ? List.of(terms.primaries.field(type)) : type.fields();
        in.close(closer, opener);
        return new Filter(region, type, fields);
    }

    Term footprint() {
        in.skip();
        return Terms.of(
                Op.FPT,
                Type.Basic.REGION,
                in.parenthesised(
                        null,
                        () -> terms.binders.closed(
                                context.place == Context.Place.CODE ? Context.Place.ONE_STATE : context.place)));
    }

    Term fresh() {
        context.onlyInTwoStates();
        in.skip();
        return Terms.test(Op.DISJOINT, in.parenthesised(null, this::locations), new Old(Old.ENTRY, Terms.ALLOC));
    }

    /** A region, or an object that stands for all its fields. */
    Term locations() {
        int start = in.position();
        Term term = terms.any(null);
        if (term.type() instanceof ClassType type && type.fields().isEmpty()) {
            throw new Refusal(
                    "only locations are fresh, and `" + type + "` has no fields",
                    in.spanFrom(start),
                    "give the class a field");
        }
        return term.type() instanceof ClassType
                ? Terms.cells(term)
                : context.fit(term, Type.Basic.REGION, in.spanFrom(start));
    }
}
