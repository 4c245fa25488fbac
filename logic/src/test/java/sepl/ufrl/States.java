package sepl.ufrl;

import static sepl.block.Programs.pick;

import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import sepl.ufrl.run.Heap;
import sepl.ufrl.run.Value;
import sepl.ufrl.run.Value.Constant;
import sepl.ufrl.run.Value.Entries;
import sepl.ufrl.run.Value.Instance;
import sepl.ufrl.run.Value.Items;
import sepl.ufrl.run.Value.Locations;
import sepl.ufrl.syntax.ClassType;
import sepl.ufrl.syntax.Field;
import sepl.ufrl.syntax.Type;
import sepl.ufrl.syntax.Type.MapOf;
import sepl.ufrl.syntax.Type.SeqOf;
import sepl.ufrl.syntax.Var;

/** Small random states for a program with any classes and types. Most chains of objects end, and some are cycles. */
final class States {
    private final List<ClassType> classes;
    private final Random random;

    States(Fixture fixture, Random random) {
        this.classes = fixture.meaning.program().classes();
        this.random = random;
    }

    Heap heap() {
        Heap heap = new Heap();
        for (ClassType type : classes) {
            for (int left = 1 + random.nextInt(links(type) ? 3 : 2); left > 0; left--) {
                heap.create(type);
            }
        }
        scramble(heap, heap.domain());
        return heap;
    }

    private static boolean links(ClassType type) {
        return type.fields().stream().anyMatch(field -> field.type() == type);
    }

    /** A later heap, with other values in some locations and perhaps a new object. */
    Heap successor(Heap heap) {
        Heap later = heap.copy();
        if (random.nextBoolean()) {
            later.create(pick(random, classes));
        }
        scramble(later, some(later));
        return later;
    }

    void scramble(Heap heap, BitSet locations) {
        for (Instance object : heap.objects()) {
            for (Field field : object.type().fields()) {
                if (locations.get(object.location(field))) {
                    Value value = value(field.type(), heap);
                    boolean back = value instanceof Instance target
                            && target.type() == object.type()
                            && target.serial() <= object.serial();
                    heap.set(object, field, back && random.nextInt(3) > 0 ? Constant.NULL : value);
                }
            }
        }
    }

    Map<Var, Value> store(List<Var> variables, Heap heap) {
        Map<Var, Value> store = new LinkedHashMap<>();
        variables.forEach(variable -> store.put(variable, value(variable.type(), heap)));
        return store;
    }

    Value value(Type type, Heap heap) {
        if (type instanceof ClassType) {
            return random.nextInt(6) == 0
                    ? Constant.NULL
                    : pick(
                            random,
                            heap.objects().stream()
                                    .filter(object -> object.type() == type)
                                    .toList());
        }
        if (type instanceof SeqOf seq) {
            return new Items(Stream.generate(() -> value(seq.element(), heap))
                    .limit(random.nextInt(3))
                    .toList());
        }
        if (type instanceof MapOf map) {
            Map<Value, Value> entries = new LinkedHashMap<>();
            for (int left = random.nextInt(3); left > 0; left--) {
                entries.put(value(map.key(), heap), value(map.value(), heap));
            }
            return new Entries(entries);
        }
        if (type == Type.Basic.REGION) {
            return new Locations(some(heap));
        }
        return type == Type.Basic.BOOL
                ? Value.of(random.nextBoolean())
                : Value.of(random.nextBoolean() ? random.nextInt(2) : random.nextInt(5) - 1);
    }

    private BitSet some(Heap heap) {
        BitSet set = heap.domain();
        for (int halvings = random.nextInt(5); halvings > 0; halvings--) {
            set.and(BitSet.valueOf(new long[] {random.nextLong()}));
        }
        return set;
    }
}
