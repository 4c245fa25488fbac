package sepl.sl.eval.machine;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import sepl.sl.eval.arithmetic.IntegerSum;
import sepl.sl.eval.arithmetic.Unknown;

/** One thing that happened on a line of search, with all that happened before it. */
public final class Event {
    /** What happened. */
    public enum Type {
        /** An unknown, the event's {@code frame[0]}, got the detail as its datum. */
        BOUND,
        HELD,
        TOOK,
        ABSORBS,
        WITNESSES,
        ADDED,
        VACUOUS,
        /** A negation holds. The detail is the furthest failure of its body. */
        DENIED,
        /** A tabled fixpoint holds. The detail is its proof. */
        PROVED,
        CAME_BACK,
        /** These three start a stretch that an {@link #END} closes. */
        SIDE,
        UNFOLDING,
        SUPPOSING,
        END,
        FAILED
    }

    /** Why a goal failed. Of two failures that came equally far, the later kind here says more. */
    public enum Cause {
        NO_INTEGERS,
        FALSE,
        NO_CELL_LEFT,
        CYCLE,
        NO_VALUE,
        PROVED,
        INSIDE,
        NO_LOCATION,
        OCCUPIED,
        NO_CELL,
        DIFFERENT_CELLS,
        LEFT_OVER,
        OTHER_CONTENTS,
        FITS_NOWHERE
    }

    /** A field of a cell. */
    @SuppressWarnings("ArrayRecordComponent") // It is only read, and never compared.
    public record Field(int location, int index, Object[] contents) {}

    /** The record of a query. */
    public record Inner(@Nullable Event last) {}

    /** The detail of a failure. */
    public record Failure(Cause cause, Object detail) {}

    private static final int GAIN_OF_A_CELL = 4;
    private static final List<Cause> CAUSES = List.of(Cause.values());

    private final @Nullable Event earlier;
    public final Type type;
    public final @Nullable Goal goal;

    /** The data of the goal's {@link Goal#freeSlots}, or none if no words need them. */
    public final Object[] seen;

    /** The arguments of an unfolding, the witnesses of a quantifier, or the fields of an added cell. */
    public final Object[] frame;

    public final Object detail;

    /** How far the search had come: cells count for more than tests, and a test that is put off counts for nothing. */
    public final long progress;

    Event(@Nullable Event earlier, Type type, @Nullable Goal goal, Object[] seen, Object[] frame, Object detail) {
        this.earlier = earlier;
        this.type = type;
        this.goal = goal;
        this.seen = seen;
        this.frame = frame;
        this.detail = detail;
        this.progress = (earlier == null ? 0 : earlier.progress) + gain();
    }

    private long gain() {
        Object inner = detail instanceof Failure failure ? failure.detail : detail;
        long inside =
                type != Type.DENIED && inner instanceof Inner query && query.last != null ? query.last.progress : 0;
        return inside
                + switch (type) {
                    case TOOK, ADDED -> GAIN_OF_A_CELL;
                    case HELD ->
                        Arrays.stream(seen).anyMatch(datum -> Unknown.resolve(datum) instanceof IntegerSum) ? 0 : 1;
                    case DENIED, VACUOUS -> 1;
                    default -> 0;
                };
    }

    /** Orders failures by how much they tell. */
    long rank() {
        Cause cause = ((Failure) detail).cause;
        long nearMiss = cause == Cause.OTHER_CONTENTS ? GAIN_OF_A_CELL / 2 : 0;
        return (progress + nearMiss) * CAUSES.size() + CAUSES.indexOf(cause);
    }

    /** The events up to this one, earliest first. */
    public static List<Event> inOrder(@Nullable Event last) {
        List<Event> events = new ArrayList<>();
        for (Event event = last; event != null; event = event.earlier) {
            events.add(event);
        }
        Collections.reverse(events);
        return events;
    }
}
