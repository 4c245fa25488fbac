package sepl.restrict.locks;

import java.util.LinkedHashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What an expression may give. Integers, and pointers that lead only to integers, have no bearing on locks and are left out.
 *
 * @param held if it may be the content of a lock that is held, one reason
 * @param free the same for a lock that is not held
 */
record Values(
        Set<Thing> things, @Nullable Reason held, @Nullable Reason free) {
    static final Values NONE = new Values(Set.of(), null, null);

    static Values of(Thing thing) {
        return new Values(Set.of(thing), null, null);
    }

    static Values lock(boolean held, Reason reason) {
        return held ? new Values(Set.of(), reason, null) : new Values(Set.of(), null, reason);
    }

    @Nullable
    Reason reason(boolean isHeld) {
        return isHeld ? held : free;
    }

    boolean covers(Values other) {
        return (held != null || other.held == null)
                && (free != null || other.free == null)
                && things.containsAll(other.things);
    }

    /** Keeps its own reasons, so that a fixpoint does not wait for them. */
    Values join(Values other) {
        if (covers(other)) {
            return this;
        }
        Set<Thing> both = other.things;
        if (!things.isEmpty()) {
            both = new LinkedHashSet<>(things);
            both.addAll(other.things);
        }
        return new Values(both, held == null ? other.held : held, free == null ? other.free : free);
    }
}
