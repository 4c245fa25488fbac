package sepl.regions.types;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import sepl.budget.Budget;

/** What callers know of a function. Inference starts from the least and raises it until the body agrees. */
public final class Signature {
    public final List<Type> parameters;
    private Type result;
    private Effect effect = Effect.PURE;
    final Set<Event.Slot> changes = new LinkedHashSet<>();

    /** For a region that it resets, the first expression of the body that does so. */
    final Map<Region, Event> causes = new HashMap<>();

    /** The regions that its heading names, and the positions of the parameters whose types name some. */
    final Map<String, Region> named = new HashMap<>(0);

    final Set<Integer> written = new HashSet<>(0);

    /** Whether some region may stand twice among its parameters. */
    boolean repeats;

    /** Whether it has a repeat that its heading does not write. */
    boolean infersRepeats;

    Signature(List<Type> parameters, Type result) {
        this.parameters = parameters;
        this.result = result;
    }

    public Type result() {
        return result.find();
    }

    void setResult(Type type) {
        result = type;
    }

    public boolean infersRepeats() {
        return infersRepeats;
    }

    public Effect effect() {
        return effect;
    }

    /** The regions of the result that come from no parameter. */
    Set<Region> freshRegions() {
        Set<Region> regions = new LinkedHashSet<>();
        Region.collect(result, regions);
        regions.removeIf(region -> region.origin != null);
        return regions;
    }

    /** Joins in the events of the body, with its local regions hidden. Tells whether anything was new. */
    boolean absorb(List<Event> events, Budget budget) {
        Set<Region> fresh = freshRegions();
        Predicate<Region> exposed = region -> region.origin != null || fresh.contains(region);
        int changed = changes.size();
        changes.addAll(Event.Slot.all(fresh));
        List<Effect> effects = new ArrayList<>(List.of(effect, new Effect(Set.of(), fresh)));
        for (Event event : events) {
            Effect visible = event.effect().map(region -> exposed.test(region) ? region : null);
            effects.add(visible);
            visible.resets().forEach(region -> causes.putIfAbsent(region, event));
            event.changes().stream().filter(slot -> exposed.test(slot.region())).forEach(changes::add);
        }
        Effect before = effect;
        effect = Effect.union(effects, budget);
        return !effect.equals(before) || changes.size() > changed;
    }
}
