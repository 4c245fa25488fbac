package sepl.regions.types;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import sepl.block.Binder;
import sepl.budget.Budget;
import sepl.text.Span;

/**
 * The variables and temporaries that hold records, and which of them are retired. An effect retires by walking up from
 * the regions that it resets, as far as those that it writes. Only regions that something has held since their last
 * reset are walked, so a line does not pay for the names that it leaves alone.
 */
public final class Holders {
    /** A variable, or the value of an operand while later operands are evaluated. */
    public static final class Holder {
        public final @Nullable Binder name;
        public final Type type;

        /** Where it gets its value. */
        final Span place;

        private @Nullable Event retiredBy;

        private boolean released;

        /** Where and when it was last used. */
        @Nullable
        Span usedAt;

        int usedWhen;

        Holder(@Nullable Binder name, Type type, Span place) {
            this.name = name;
            this.type = type.find();
            this.place = place;
        }

        /** Null while it may be used. */
        public @Nullable Event retiredBy() {
            return retiredBy;
        }
    }

    /** A long program has one for nearly every line, and most have one holder and one parent, so they start small. */
    private static final class Watch {
        final List<Holder> holders = new ArrayList<>(1);
        Set<Region> parents = Set.of();

        void dropLastReleased() {
            while (!holders.isEmpty() && holders.get(holders.size() - 1).released) {
                holders.remove(holders.size() - 1);
            }
        }

        void addParent(Region parent) {
            if (parents.isEmpty()) {
                parents = Set.of(parent);
            } else if (!parents.contains(parent)) {
                parents = parents.size() == 1 ? new LinkedHashSet<>(parents) : parents;
                parents.add(parent);
            }
        }
    }

    private final Budget budget;

    /** With each region, all those below it are here too. */
    private final IdentityHashMap<Region, Watch> watched = new IdentityHashMap<>();

    private final List<Holder> retired = new ArrayList<>();

    Holders(Budget budget) {
        this.budget = budget;
    }

    Holder hold(Holder holder) {
        if (holder.type instanceof Region region) {
            watch(region).holders.add(holder);
        }
        return holder;
    }

    /** Ends its scope. */
    void release(Holder holder) {
        holder.released = true;
        Watch watch = holder.type instanceof Region region ? watched.get(region) : null;
        if (watch != null) {
            watch.dropLastReleased();
        }
    }

    private Watch watch(Region region) {
        Watch watch = watched.get(region);
        if (watch == null) {
            budget.poll();
            watch = new Watch();
            watched.put(region, watch);
            watchBelow(region);
        }
        return watch;
    }

    private void watchBelow(Region region) {
        for (Type field : region.fields().values()) {
            if (field instanceof Region child) {
                watch(child).addParent(region);
            }
        }
    }

    /** Retires each holder whose type the event does not spare. */
    void apply(Event event) {
        Set<Region> shields = new LinkedHashSet<>();
        for (Deque<Region> waiting = new ArrayDeque<>(event.effect().resets()); !waiting.isEmpty(); ) {
            budget.poll();
            Region next = waiting.remove();
            if (event.effect().writes().contains(next)) {
                shields.add(next);
                continue;
            }
            Watch watch = watched.remove(next);
            if (watch != null) {
                watch.holders.forEach(holder -> retire(holder, event));
                waiting.addAll(watch.parents);
            }
        }
        shields.forEach(this::watchBelow);
    }

    private void retire(Holder holder, Event event) {
        if (holder.retiredBy == null && !holder.released) {
            holder.retiredBy = event;
            retired.add(holder);
        }
    }

    /** A moment, for {@link #retiredSince}. */
    int now() {
        return retired.size();
    }

    /** Those that are still in scope. */
    List<Holder> retiredSince(int moment) {
        return moment == retired.size()
                ? List.of()
                : retired.subList(moment, retired.size()).stream()
                        .filter(holder -> !holder.released)
                        .toList();
    }

    /** Checks two branches. Neither sees what the other retires, and what follows sees both. */
    void either(Runnable first, Runnable second) {
        int start = now();
        first.run();
        Map<Holder, Event> byFirst = new LinkedHashMap<>();
        for (Holder holder : retiredSince(start)) {
            byFirst.put(holder, Objects.requireNonNull(holder.retiredBy));
            holder.retiredBy = null;
            hold(holder);
        }
        retired.subList(start, retired.size()).clear();
        second.run();
        byFirst.forEach(this::retire);
    }
}
