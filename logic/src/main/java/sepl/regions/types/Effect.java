package sepl.regions.types;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;

/** The regions that an expression writes and that stay usable, and those that it resets. They are disjoint. */
public record Effect(Set<Region> writes, Set<Region> resets) {
    public static final Effect PURE = new Effect(Set.of(), Set.of());

    boolean isPure() {
        return writes.isEmpty() && resets.isEmpty();
    }

    /** Definition 1: every path from the type to a reset region passes through a written one. */
    boolean spares(Type type) {
        return spares(type, new HashMap<>());
    }

    private boolean spares(Type type, Map<Region, Boolean> known) {
        if (resets.isEmpty() || !(type instanceof Region region) || writes.contains(region)) {
            return true;
        }
        Boolean spared = known.get(region);
        if (spared == null) {
            spared = !resets.contains(region);
            for (Type field : region.fields().values()) {
                spared = spared && spares(field, known);
            }
            known.put(region, spared);
        }
        return spared;
    }

    /** Definition 2. A write that the other effect makes unusable is dropped, so that it shields nothing. */
    Effect union(Effect other) {
        if (isPure() || other.isPure()) {
            return isPure() ? other : this;
        }
        Set<Region> written = new LinkedHashSet<>();
        other.addSpared(writes, written);
        addSpared(other.writes, written);
        Set<Region> reset = new LinkedHashSet<>(resets);
        reset.addAll(other.resets);
        return new Effect(written, reset);
    }

    private void addSpared(Set<Region> regions, Set<Region> spared) {
        Map<Region, Boolean> known = new HashMap<>();
        regions.stream().filter(region -> spares(region, known)).forEach(spared::add);
    }

    /** By halves, which Lemma 3 allows, so that a long sequence does not copy its effect at each line. */
    static Effect union(List<Effect> effects, Budget budget) {
        budget.poll();
        int half = effects.size() / 2;
        return half == 0
                ? effects.isEmpty() ? PURE : effects.get(0)
                : union(effects.subList(0, half), budget).union(union(effects.subList(half, effects.size()), budget));
    }

    /** With each region replaced, or left out where there is no replacement. */
    Effect map(Function<Region, @Nullable Region> replacement) {
        return new Effect(map(writes, replacement), map(resets, replacement));
    }

    private static Set<Region> map(Set<Region> regions, Function<Region, @Nullable Region> replacement) {
        Set<Region> mapped = new LinkedHashSet<>();
        for (Region region : regions) {
            Region image = replacement.apply(region);
            if (image != null) {
                mapped.add(image);
            }
        }
        return compact(mapped);
    }

    /** The same in the same order, in less room. A long program keeps an effect for nearly every line. */
    static Set<Region> compact(Set<Region> regions) {
        return regions.size() <= 1 ? Set.copyOf(regions) : new LinkedHashSet<>(regions);
    }
}
