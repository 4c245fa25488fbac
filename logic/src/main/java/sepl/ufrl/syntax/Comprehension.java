package sepl.ufrl.syntax;

import org.jspecify.annotations.Nullable;
import sepl.ufrl.syntax.Term.Binder;
import sepl.ufrl.syntax.Term.Quantified;

/**
 * The parts of {@code map key | guard :: value}. As a term it is a binder over {@code if guard then map[key := value]
 * else map[]}, so whatever follows guards and binders needs no case for it. The guard leaves the key finitely many values.
 */
public record Comprehension(Var key, Term guard, Term value) {
    /** Null if the term is something else. */
    public static @Nullable Comprehension of(Term term) {
        if (term instanceof Quantified map && map.binder() == Binder.MAP) {
            return new Comprehension(
                    map.variable(), map.body().part(0), map.body().part(1).part(2));
        }
        return null;
    }

    public Quantified term() {
        Type type = new Type.MapOf(key.type(), value.type());
        Term empty = Terms.initial(type);
        Term entry = Terms.of(Op.UPDATE, type, empty, key, value);
        return new Quantified(Binder.MAP, key, Terms.of(Op.IF, type, guard, entry, empty));
    }
}
