package sepl.block;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.text.Span;

/**
 * The occurs check for types that are graphs. A full check at each unification would be quadratic, so each gets a short
 * look, which finds the place to blame in any type of ordinary size, and one full search comes at the end.
 */
public final class Cycles<T> {
    private static final int SHORT_LOOK = 48;

    private record Suspect<T>(T type, Span place) {}

    private final UnaryOperator<T> representative;
    private final Function<T, Collection<T>> parts;
    private final Budget budget;
    private final List<Suspect<T>> suspects = new ArrayList<>();
    private long steps;

    public Cycles(UnaryOperator<T> representative, Function<T, Collection<T>> parts, Budget budget) {
        this.representative = representative;
        this.parts = parts;
        this.budget = budget;
    }

    /** Whether a short look finds a cycle in a type that has just been unified at this place. */
    public boolean closedBy(T type, Span place) {
        steps = SHORT_LOOK;
        boolean found = hasCycle(type, new HashMap<>());
        if (steps < 0) {
            suspects.add(new Suspect<>(type, place));
        }
        return found;
    }

    /** The place of a unification whose type has a cycle that its short look missed, if there is one. */
    public @Nullable Span findAny() {
        steps = Long.MAX_VALUE;
        Map<T, Boolean> open = new HashMap<>();
        for (Suspect<T> suspect : suspects) {
            if (hasCycle(suspect.type, open)) {
                return suspect.place;
            }
        }
        suspects.clear();
        return null;
    }

    private boolean hasCycle(T start, Map<T, Boolean> open) {
        budget.poll();
        T type = representative.apply(start);
        Boolean seen = open.putIfAbsent(type, true);
        if (seen != null) {
            return seen;
        }
        for (T part : parts.apply(type)) {
            if (--steps < 0) {
                break;
            }
            if (hasCycle(part, open)) {
                return true;
            }
        }
        open.put(type, false);
        return false;
    }
}
