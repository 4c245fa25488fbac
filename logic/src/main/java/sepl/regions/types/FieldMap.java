package sepl.regions.types;

import java.util.AbstractMap;
import java.util.AbstractSet;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * Something for each field of an allocated record, in the order written. Records with the same fields share the names,
 * since a hash table for each would be most of what a long program keeps in memory.
 */
final class FieldMap<V> extends AbstractMap<String, V> {
    private final Map<String, Integer> positions;
    private List<V> values;

    /** The positions come from {@link #positions}, and the values are in that order. */
    FieldMap(Map<String, Integer> positions, List<V> values) {
        this.positions = positions;
        this.values = List.copyOf(values);
    }

    static Map<String, Integer> positions(List<String> names) {
        Map<String, Integer> positions = new LinkedHashMap<>();
        names.forEach(name -> positions.put(name, positions.size()));
        return Collections.unmodifiableMap(positions);
    }

    @Override
    public @Nullable V get(Object name) {
        Integer position = positions.get(name);
        return position == null ? null : values.get(position);
    }

    @Override
    public Set<String> keySet() {
        return positions.keySet();
    }

    @Override
    public Collection<V> values() {
        return values;
    }

    @Override
    public void forEach(BiConsumer<? super String, ? super V> action) {
        positions.forEach((name, position) -> action.accept(name, values.get(position)));
    }

    @Override
    public void replaceAll(BiFunction<? super String, ? super V, ? extends V> change) {
        List<V> changed = new ArrayList<>(values.size());
        forEach((name, value) -> changed.add(change.apply(name, value)));
        values = List.copyOf(changed);
    }

    @Override
    public Set<Entry<String, V>> entrySet() {
        return new AbstractSet<>() {
            @Override
            public Iterator<Entry<String, V>> iterator() {
                return positions.entrySet().stream()
                        .map(field -> Map.entry(field.getKey(), values.get(field.getValue())))
                        .iterator();
            }

            @Override
            public int size() {
                return values.size();
            }
        };
    }
}
