package sepl.ufrl.run;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import sepl.text.Limits;
import sepl.ufrl.run.Value.Entries;
import sepl.ufrl.run.Value.Instance;
import sepl.ufrl.run.Value.Items;
import sepl.ufrl.run.Value.Locations;
import sepl.ufrl.syntax.ClassType;
import sepl.ufrl.syntax.Field;

/** A finite partial map from locations to values (section 4). A run's heaps have all the fields of their objects. */
public final class Heap {
    private final List<Instance> objects = new ArrayList<>();
    private final List<@Nullable Value> cells = new ArrayList<>();
    private final BitSet domain = new BitSet();

    public Heap copy() {
        Heap copy = new Heap();
        copy.objects.addAll(objects);
        copy.cells.addAll(cells);
        copy.domain.or(domain);
        return copy;
    }

    /** A new object, whose fields have their default values. */
    public Instance create(ClassType type) {
        if (cells.size() > Limits.CELLS) {
            throw Limits.tooManyCells(null);
        }
        Instance object = new Instance(type, objects.size() + 1, cells.size());
        add(object);
        return object;
    }

    public void add(Instance object) {
        objects.add(object);
        cells.addAll(Collections.nCopies(
                Math.max(0, object.base() + Math.max(1, object.type().fields().size()) - cells.size()), null));
        object.type().fields().forEach(field -> set(object, field, Value.initial(field.type())));
    }

    public List<Instance> objects() {
        return Collections.unmodifiableList(objects);
    }

    public @Nullable Value get(Instance object, Field field) {
        return domain.get(object.location(field)) ? cells.get(object.location(field)) : null;
    }

    /** Without a value, takes the location out of the heap. */
    public void set(Instance object, Field field, @Nullable Value value) {
        cells.set(object.location(field), value);
        domain.set(object.location(field), value != null);
    }

    /** The value of {@code alloc}. */
    public BitSet domain() {
        return (BitSet) domain.clone();
    }

    /** Whether every object that the value mentions is here. */
    public boolean has(Value value) {
        if (value instanceof Instance object) {
            return object.type().fields().isEmpty() ? objects.contains(object) : domain.get(object.base());
        }
        if (value instanceof Items items) {
            return items.items().stream().allMatch(this::has);
        }
        if (value instanceof Entries map) {
            return map.entries().entrySet().stream().allMatch(entry -> has(entry.getKey()) && has(entry.getValue()));
        }
        return !(value instanceof Locations region) || region.set().stream().allMatch(domain::get);
    }
}
