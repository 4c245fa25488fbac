package sepl.ufrl.syntax;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The clauses of a routine, as they are written. An effect that is not given is null.
 *
 * @param fresh regions of the final state that must be new
 */
public record Contract(
        Spec requires,
        Spec ensures,
        @Nullable Clause reads,
        @Nullable Clause modifies,
        List<Clause> fresh,
        @Nullable Clause decreases) {
    static final Contract NONE = new Contract(Spec.NONE, Spec.NONE, null, null, List.of(), null);

    /** The logic that a method is specified in (section 14.1). */
    public enum Style {
        SL,
        FRL,
        UFRL
    }

    public Style style() {
        return reads != null ? Style.UFRL : modifies != null || !fresh.isEmpty() ? Style.FRL : Style.SL;
    }
}
