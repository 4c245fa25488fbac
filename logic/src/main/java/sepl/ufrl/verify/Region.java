package sepl.ufrl.verify;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import sepl.smt.Expr;
import sepl.ufrl.syntax.Field;

/** A region for the solver: for each field, the objects whose location with that field is in it. */
interface Region {
    Region EMPTY = of((field, object) -> Expr.FALSE, field -> List.of());

    Expr has(Field field, Expr object);

    /** Objects that include all those, or null if there is no such list. A list saves a quantifier. */
    @Nullable
    List<Expr> candidates(Field field);

    /** Lists the candidates of a field, or gives null. */
    interface Candidates {
        @Nullable
        List<Expr> of(Field field);
    }

    static Region of(BiFunction<Field, Expr, Expr> membership, Candidates candidates) {
        Map<Field, Optional<List<Expr>>> known = new HashMap<>();
        return new Region() {
            @Override
            public Expr has(Field field, Expr object) {
                return lacks(field) ? Expr.FALSE : membership.apply(field, object);
            }

            @Override
            public @Nullable List<Expr> candidates(Field field) {
                return known.computeIfAbsent(field, key -> Optional.ofNullable(candidates.of(key)))
                        .orElse(null);
            }
        };
    }

    default boolean lacks(Field field) {
        List<Expr> candidates = candidates(field);
        return candidates != null && candidates.isEmpty();
    }

    static Region union(List<Region> parts) {
        return of(
                (field, object) -> Expr.or(
                        parts.stream().map(part -> part.has(field, object)).toList()),
                field -> {
                    Set<Expr> all = new LinkedHashSet<>();
                    for (Region part : parts) {
                        List<Expr> some = part.candidates(field);
                        if (some == null) {
                            return null;
                        }
                        all.addAll(some);
                    }
                    return List.copyOf(all);
                });
    }

    /** Empty where the condition is false. */
    default Region when(Expr condition) {
        return of(
                (field, object) -> Expr.and(condition, has(field, object)),
                field -> condition.is("false") ? List.of() : candidates(field));
    }

    default Region minus(Region other) {
        return of(
                (field, object) -> Expr.and(has(field, object), Expr.not(other.has(field, object))), this::candidates);
    }

    default Region intersection(Region other) {
        return of(
                (field, object) -> Expr.and(has(field, object), other.has(field, object)),
                field -> other.lacks(field) || candidates(field) == null ? other.candidates(field) : candidates(field));
    }
}
