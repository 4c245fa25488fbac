package sepl.ufrl.meaning;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import sepl.ufrl.syntax.Op;
import sepl.ufrl.syntax.Recursion;
import sepl.ufrl.syntax.Routine;
import sepl.ufrl.syntax.Term;
import sepl.ufrl.syntax.Term.Filter;
import sepl.ufrl.syntax.Term.Recur;
import sepl.ufrl.syntax.Terms;

/**
 * What a call of a recursive definition reads. A {@code reads} clause settles that where it applies. Elsewhere there are
 * two bounds: the upper one serves a proof, and the lower one a countermodel.
 */
public final class CallReads {
    private static final int UNFOLDINGS = 2;

    private final Meaning meaning;
    private final ReadEffects effects;

    public CallReads(Meaning meaning) {
        this.meaning = meaning;
        this.effects = new ReadEffects(meaning);
    }

    /** The declared region if that is known to frame the call, and otherwise every field that it depends on. */
    public Function<Recur, Term> atMost(Predicate<Routine> framed) {
        return call -> {
            Term all = Terms.union(meaning.summaries().accessed(call.recursion()).stream()
                    .<Term>map(field -> new Filter(Terms.ALLOC, field.owner(), List.of(field)))
                    .toList());
            return all.is(Op.EMPTY) || !framed.test(call.recursion().source()) ? all : declaredOr(all, call);
        };
    }

    /** The {@code reads} clause where that applies, and otherwise what the first levels of the recursion read. */
    public Function<Recur, Term> atLeast() {
        return call -> atLeast(call, UNFOLDINGS);
    }

    private Term atLeast(Recur call, int levels) {
        Recursion recursion = call.recursion();
        Routine source = recursion.source();
        if (meaning.summaries().accessed(recursion).isEmpty()) {
            return Terms.EMPTY;
        }
        Term unfolded = levels == 0
                ? Terms.EMPTY
                : Terms.choose(
                        recursion.domain(),
                        effects.exact(
                                recursion.body(),
                                inner -> atLeast(inner, levels - 1),
                                source.kind() == Routine.Kind.FUNCTION ? source : null),
                        Terms.EMPTY);
        return source.contract().reads() == null ? at(call, unfolded) : declaredOr(unfolded, call);
    }

    private Term declaredOr(Term otherwise, Recur call) {
        Routine source = call.recursion().source();
        Term condition = requireNonNull(meaning.family(source)).condition();
        return at(call, Terms.choose(condition, Definedness.orElse(effects.declared(source), otherwise), otherwise));
    }

    private static Term at(Recur call, Term region) {
        return Terms.substitute(region, Terms.binding(call.recursion().parameters(), call.parts()));
    }

    /** What to write if the upper bound is too large for a core term. Null if each of its calls has a clause. */
    public @Nullable String advice(Term term) {
        List<Routine> undeclared = new ArrayList<>();
        Terms.each(term, part -> {
            if (part instanceof Recur call
                    && call.recursion().source().contract().reads() == null
                    && !meaning.summaries().accessed(call.recursion()).isEmpty()) {
                undeclared.add(call.recursion().source());
            }
        });
        return undeclared.isEmpty()
                ? null
                : "what `" + undeclared.get(0).name() + "` reads is a guess; give it a `reads` clause";
    }
}
