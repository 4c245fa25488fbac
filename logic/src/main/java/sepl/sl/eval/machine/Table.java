package sepl.sl.eval.machine;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import sepl.sl.eval.arithmetic.Condition;

/**
 * The states at which a fixpoint has been asked, after Winskel (1991).
 *
 * <p>A state that comes up while it is still being asked gets the <em>default</em> answer: false for a least
 * fixpoint and true for a greatest. The opposite answer is final at once, since it holds in spite of such assumptions.
 * A default answer is provisional: it is dropped if an assumption that it may rest on turns out otherwise.
 */
public final class Table {
    /** A state's fingerprint. */
    public record Key(long first, long second) {
        @Override
        public boolean equals(Object other) {
            return other instanceof Key key && key.first == first && key.second == second;
        }

        @Override
        public int hashCode() {
            return (int) first;
        }
    }

    /** The tables of the fixpoints that are open around a goal, innermost first. */
    public record Chain(
            Procedure procedure, Table table, @Nullable Chain outer) {}

    /** What is known of one state. */
    public static final class Entry {
        private final int provisionalBefore;
        private final int unsettledBefore;

        /** How many more unfoldings were allowed when it was asked. */
        public final int allowance;

        private boolean assumed;
        private boolean running = true;
        public Condition proved = Condition.of(false);
        public boolean complete;

        public @Nullable Event account;

        private Entry(int provisionalBefore, int unsettledBefore, int allowance) {
            this.unsettledBefore = unsettledBefore;
            this.provisionalBefore = provisionalBefore;
            this.allowance = allowance;
        }

        /** If the state is still being asked, notes that the default is being assumed for it. */
        public boolean assumeIfRunning() {
            assumed |= running;
            return running;
        }
    }

    private final Map<Key, Entry> entries = new HashMap<>();
    private final List<Key> provisional = new ArrayList<>();

    /** States that were left open. That is never wrong, but they are worth asking again once more is known. */
    private final List<Key> unsettled = new ArrayList<>();

    public @Nullable Entry find(Key key) {
        return entries.get(key);
    }

    public Entry begin(Key key, int allowance) {
        Entry entry = new Entry(provisional.size(), unsettled.size(), allowance);
        entries.put(key, entry);
        return entry;
    }

    /** Records an answer. One about a state with integer unknowns may rest on its context, so it is not kept. */
    public void finish(Key key, Entry entry, Query query, boolean byDefault, boolean symbolic) {
        entry.running = false;
        entry.proved = query.proved();
        entry.complete = query.isComplete();
        entry.account = entry.proved.is(false) ? query.furthest : query.proof;
        if (entry.assumed && !(entry.complete && entry.proved.is(byDefault))) {
            List<Key> doubted = provisional.subList(entry.provisionalBefore, provisional.size());
            doubted.forEach(entries::remove);
            doubted.clear();
            if (entry.complete) {
                List<Key> open = unsettled.subList(Math.min(entry.unsettledBefore, unsettled.size()), unsettled.size());
                open.forEach(each ->
                        entries.computeIfPresent(each, (same, old) -> old.running || old.complete ? old : null));
                open.clear();
            }
        }
        if (symbolic) {
            entries.remove(key);
        } else if (!entry.complete) {
            unsettled.add(key);
        } else if (entry.proved.is(byDefault)) {
            provisional.add(key);
        }
    }
}
