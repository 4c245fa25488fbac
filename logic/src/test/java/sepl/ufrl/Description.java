package sepl.ufrl;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import sepl.ufrl.run.Heap;
import sepl.ufrl.run.Value;
import sepl.ufrl.run.Value.Constant;
import sepl.ufrl.run.Value.Entries;
import sepl.ufrl.run.Value.Instance;
import sepl.ufrl.run.Value.Int;
import sepl.ufrl.run.Value.Items;
import sepl.ufrl.run.Value.Locations;

/** Facts that hold in one state, and pin down the part of it that some variables reach. */
final class Description {
    private final Heap heap;
    private final Map<Instance, String> paths = new LinkedHashMap<>();
    private final Map<String, Value> values = new LinkedHashMap<>();

    private Description(Heap heap) {
        this.heap = heap;
    }

    static List<String> of(List<String> names, List<Value> arguments, Heap heap) {
        Description description = new Description(heap);
        for (int i = 0; i < names.size(); i++) {
            description.reach(names.get(i), arguments.get(i));
        }
        return description.facts();
    }

    private void reach(String path, Value value) {
        values.put(path, value);
        if (value instanceof Instance object && paths.putIfAbsent(object, path) == null) {
            object.type().fields().forEach(field -> reach(path + "." + field.name(), heap.get(object, field)));
        } else if (value instanceof Items items) {
            for (int i = 0; i < items.items().size(); i++) {
                reach(path + "[" + i + "]", items.items().get(i));
            }
        } else if (value instanceof Entries map) {
            map.entries().forEach((key, each) -> reach(path + "[" + literal(key) + "]", each));
        }
    }

    private List<String> facts() {
        List<String> facts = new ArrayList<>();
        values.forEach((path, value) -> facts.add(fact(path, value)));
        paths.forEach((one, path) -> paths.forEach((other, otherPath) -> {
            if (one.type() == other.type() && one.serial() < other.serial()) {
                facts.add(path + " != " + otherPath);
            }
        }));
        if (paths.size() == heap.objects().size()) {
            facts.add(fact("alloc", new Locations(heap.domain())));
        }
        return facts;
    }

    private String fact(String path, Value value) {
        if (value instanceof Locations region) {
            return region(path, region.set());
        }
        return path + (path.equals(literal(value)) ? " != null" : " = " + literal(value));
    }

    private String region(String path, BitSet set) {
        List<String> cells = new ArrayList<>();
        paths.forEach((object, name) -> object.type().fields().stream()
                .filter(field -> set.get(object.location(field)))
                .forEach(field -> cells.add(name + "." + field.name())));
        return "region{" + String.join(", ", cells) + (cells.size() == set.cardinality() ? "} = " : "} <= ") + path;
    }

    private String literal(Value value) {
        if (value instanceof Items items) {
            return items.items().stream().map(this::literal).collect(Collectors.joining(", ", "[", "]"));
        }
        if (value instanceof Entries map) {
            return map.entries().entrySet().stream()
                    .map(entry -> literal(entry.getKey()) + " := " + literal(entry.getValue()))
                    .collect(Collectors.joining(", ", "map[", "]"));
        }
        if (value instanceof Constant constant) {
            return constant == Constant.NULL ? "null" : String.valueOf(constant == Constant.TRUE);
        }
        return value instanceof Int number ? number.value().toString() : paths.get((Instance) value);
    }
}
