package sepl.ufrl;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sepl.block.Programs;
import sepl.ufrl.run.Heap;
import sepl.ufrl.run.Value;
import sepl.ufrl.run.Value.Constant;
import sepl.ufrl.run.Value.Instance;

/**
 * A random assertion of supported separation logic, with its meaning written out directly (Def. 25): it splits heaps in
 * every way and tries every witness. A heap here is the part of a whole one that a mask selects.
 */
record Ssl(String text, Ssl.Truth truth) {
    static final String DECLARATIONS = """
            class C { var v: int; var n: C; }
            predicate lst(p: C, s: seq<int>) {
              (p = null => s = []) && (p != null => p.v |-> s[0] * p.n |-> ?q * lst(q, s[1..]))
            }
            predicate seg(p: C, e: C, k: int) { (p = e => k = 0) && (p != e => p.n |-> ?q * seg(q, e, k - 1)) }
            var x, y: C;
            """;

    /** Whether it holds of the part of the heap in the mask. */
    interface Truth {
        boolean on(Heap heap, int mask, Map<String, Value> store);
    }

    static Ssl random(Random random, int depth) {
        return random(random, depth, List.of("x", "y"));
    }

    private static Ssl random(Random random, int depth, List<String> names) {
        String one = Programs.pick(random, names);
        String other = random.nextInt(3) == 0 ? "null" : Programs.pick(random, names);
        int number = random.nextInt(2);
        if (depth == 0) {
            return switch (random.nextInt(7)) {
                case 0 -> comparison(one, other, random.nextBoolean());
                case 1 ->
                    new Ssl(
                            one + ".n |-> " + other,
                            (heap, mask, store) -> get(store, other).equals(read(heap, mask, store.get(one), 1)));
                case 2 ->
                    new Ssl(
                            one + ".v |-> " + number,
                            (heap, mask, store) -> Value.of(number).equals(read(heap, mask, store.get(one), 0)));
                case 3 ->
                    new Ssl(
                            "lst(" + one + ", [" + number + "])",
                            (heap, mask, store) -> List.of(Value.of(number))
                                    .equals(walk(heap, mask, store.get(one), Constant.NULL, true)));
                case 4 ->
                    new Ssl(
                            "(exists s: seq<int> :: lst(" + one + ", s))",
                            (heap, mask, store) -> walk(heap, mask, store.get(one), Constant.NULL, true) != null);
                case 5 ->
                    new Ssl("seg(" + one + ", " + other + ", " + number + ")", (heap, mask, store) -> {
                        List<Value> steps = walk(heap, mask, store.get(one), get(store, other), false);
                        return steps != null && steps.size() == number;
                    });
                default ->
                    new Ssl(one + ".v |-> _", (heap, mask, store) -> read(heap, mask, store.get(one), 0) != null);
            };
        }
        String bound = "z" + depth;
        Ssl left = random(random, random.nextInt(depth), names);
        Ssl right = random(random, depth - 1, names);
        return switch (random.nextInt(5)) {
            case 0 ->
                new Ssl(
                        "(" + left.text + " && " + right.text + ")",
                        (heap, mask, store) -> left.truth.on(heap, mask, store) && right.truth.on(heap, mask, store));
            case 1 -> {
                Ssl guard = comparison(one, other, random.nextBoolean());
                yield new Ssl(
                        "(" + guard.text + " => " + right.text + ")",
                        (heap, mask, store) -> !guard.truth.on(heap, mask, store) || right.truth.on(heap, mask, store));
            }
            case 2 ->
                exists(
                        one,
                        bound,
                        random(
                                random,
                                depth - 1,
                                Stream.concat(names.stream(), Stream.of(bound, bound))
                                        .toList()));
            default -> star(left, right);
        };
    }

    private static Ssl comparison(String left, String right, boolean equal) {
        return new Ssl(
                left + (equal ? " = " : " != ") + right,
                (heap, mask, store) -> get(store, left).equals(get(store, right)) == equal);
    }

    static Ssl star(Ssl left, Ssl right) {
        return new Ssl(
                "(" + left.text + " * " + right.text + ")",
                (heap, mask, store) -> IntStream.rangeClosed(0, mask)
                        .anyMatch(part -> (part & ~mask) == 0
                                && left.truth.on(heap, part, store)
                                && right.truth.on(heap, mask & ~part, store)));
    }

    private static Ssl exists(String from, String bound, Ssl body) {
        Ssl inside = star(
                new Ssl(
                        from + ".n |-> " + bound,
                        (heap, mask, store) -> store.get(bound).equals(read(heap, mask, store.get(from), 1))),
                body);
        return new Ssl(
                "(exists " + bound + " :: " + inside.text + ")",
                (heap, mask, store) -> Stream.<Value>concat(Stream.of(Constant.NULL), heap.objects().stream())
                        .anyMatch(witness -> {
                            Map<String, Value> more = new HashMap<>(store);
                            more.put(bound, witness);
                            return inside.truth.on(heap, mask, more);
                        }));
    }

    private static Value get(Map<String, Value> store, String name) {
        return name.equals("null") ? Constant.NULL : store.get(name);
    }

    private static Value read(Heap heap, int mask, Value address, int field) {
        return address instanceof Instance object && (mask >> (object.base() + field) & 1) == 1
                ? heap.get(object, object.type().fields().get(field))
                : null;
    }

    /** The values along an acyclic path, or null if the heap has no such path. */
    private static List<Value> walk(Heap heap, int mask, Value from, Value to, boolean withValues) {
        List<Value> values = new ArrayList<>();
        for (Value at = from; !to.equals(at); at = read(heap, mask, at, 1)) {
            if (read(heap, mask, at, 1) == null
                    || values.size() > heap.objects().size()
                    || (withValues && read(heap, mask, at, 0) == null)) {
                return null;
            }
            values.add(read(heap, mask, at, 0));
        }
        return values;
    }
}
