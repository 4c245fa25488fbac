package sepl.restrict.locks;

import org.jspecify.annotations.Nullable;
import sepl.block.Rejection.Link;
import sepl.text.Span;

/**
 * Why a lock may be in some state. It is for explanations, and has no bearing on the verdict.
 *
 * @param origin what put the lock in that state
 * @param weak the update since then that would have changed the state, had it been strong
 */
record Reason(Link origin, @Nullable WeakUpdate weak) {
    /** What kind of expression updates a cell. */
    enum Kind {
        LOCKING,
        ASSIGNMENT,
        END_OF_RESTRICT
    }

    /** An update through a pointer that is not known to be one cell, with the cause of the doubt. */
    record WeakUpdate(Kind kind, Span place, Span pointer, Link cause) {}

    static Reason of(Span place, String part) {
        return new Reason(new Link(place, part), null);
    }

    Reason surviving(WeakUpdate update) {
        return weak == null ? new Reason(origin, update) : this;
    }
}
