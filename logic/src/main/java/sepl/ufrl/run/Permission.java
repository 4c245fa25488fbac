package sepl.ufrl.run;

import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * The locations that a running call or loop may not touch: those that were there when it began and are outside its
 * effects or those of a caller. So whatever it allocates is free to use (Def. 16).
 *
 * @param holder what it belongs to, in words
 */
record Permission(@Nullable Permission outer, String holder, BitSet unreadable, BitSet unwritable) {
    static Permission everything() {
        return new Permission(null, "the client", new BitSet(), new BitSet());
    }

    /** What may be written may be read. Without a read effect, so may all else. */
    Permission narrowed(String inner, Heap heap, @Nullable BitSet reads, BitSet writes) {
        BitSet noWriting = heap.domain();
        noWriting.andNot(writes);
        BitSet noReading = new BitSet();
        if (reads != null) {
            noReading.or(noWriting);
            noReading.andNot(reads);
        }
        noReading.or(unreadable);
        noWriting.or(unwritable);
        return new Permission(this, inner, noReading, noWriting);
    }

    /** The outermost holder whose effects forbid the access, or null if it is allowed. */
    @Nullable
    String forbids(int location, boolean writing) {
        String found = null;
        for (Permission each = this;
                each != null && (writing ? each.unwritable : each.unreadable).get(location);
                each = each.outer) {
            found = each.holder;
        }
        return found;
    }
}
