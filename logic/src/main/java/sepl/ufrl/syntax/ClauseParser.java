package sepl.ufrl.syntax;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import sepl.text.Cursor;
import sepl.text.Refusal;
import sepl.ufrl.syntax.Term.Call;
import sepl.ufrl.syntax.Type.MapOf;
import sepl.ufrl.syntax.Type.SeqOf;

/** Reads the clauses that routines, loops and assertions have in common. */
final class ClauseParser {
    private final Context context;
    private final Cursor in;
    private final TermParser terms;

    ClauseParser(Context context, TermParser terms) {
        this.context = context;
        this.in = context.in;
        this.terms = terms;
    }

    Clause clause(Context.Place place, @Nullable List<Var> bound, Supplier<Term> rule) {
        int start = in.position();
        return new Clause(context.at(place, bound, rule), in.spanFrom(start));
    }

    /** The variables that it binds with {@code ?} are added to the list. */
    Clause assertion(Context.Place place, List<Var> bound) {
        return clause(place, bound, () -> terms.term(Type.Basic.BOOL));
    }

    /**
     * Regions with commas between them. A variable that is no region is passed over, since a method has only its own.
     * So is {@code alloc} in a write effect, where it names the variable and not its locations.
     */
    Clause regions(Context.Place place, @Nullable Clause earlier, boolean reading) {
        return clause(place, null, () -> {
            List<Term> regions = new ArrayList<>(List.of(earlier == null ? Terms.EMPTY : earlier.term()));
            do {
                int start = in.position();
                Term item = !context.has(in.text()) && !context.hasField(in.text()) && in.acceptWord("nothing")
                        ? Terms.EMPTY
                        : terms.any(null);
                if (!reading
                        && item instanceof Var variable
                        && variable.role() == Var.Role.PARAMETER
                        && item.type() != Type.Basic.REGION) {
                    throw new Refusal(
                            "`" + variable + "` is read-only",
                            in.spanFrom(start),
                            item.type() instanceof ClassType
                                    ? "its fields are written `region{" + variable + ".*}`"
                                    : null);
                }
                boolean variable = item instanceof Var
                        ? item.type() != Type.Basic.REGION
                        : !reading && item.is(Op.ALLOC) && in.position() == start + 1;
                if (!variable) {
                    regions.add(
                            reading && item instanceof Call && item.isAssertion()
                                    ? Terms.of(Op.FPT, Type.Basic.REGION, item)
                                    : context.fit(item, Type.Basic.REGION, in.spanFrom(start)));
                }
            } while (in.accept(","));
            return Terms.union(regions);
        });
    }

    Clause measure() {
        Clause clause = clause(Context.Place.ONE_STATE, null, () -> terms.any(null));
        Type type = clause.term().type();
        if (type instanceof SeqOf || type instanceof MapOf) {
            return new Clause(Terms.size(clause.term()), clause.span());
        }
        if (type != Type.Basic.INT && type != Type.Basic.REGION) {
            throw new Refusal("what decreases is an integer, a region, a sequence or a map", clause.span(), null);
        }
        return clause;
    }
}
