package sepl.restrict;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import sepl.block.Programs;

/**
 * Random typed programs that mostly use their locks well: with aliased parameters, allocation in loops, recursion, functions in
 * cells and as arguments, pairs and arrays. Tests read a counter, so that runs take both branches.
 */
final class LockGenerator {
    private enum Sort {
        LOCK,
        /** Its first two elements are locks. */
        ARRAY,
        LOCK_CELL,
        PAIR,
        THUNK,
        THUNK_CELL,
        TAKES_TWO_LOCKS,
        TAKES_A_LOCK_AND_A_THUNK,
        MAKES_A_LOCK
    }

    private record Variable(String use, Sort sort) {}

    private final Random random;
    private final List<Variable> scope = new ArrayList<>();
    private int names;

    LockGenerator(Random random) {
        this.random = random;
    }

    String program() {
        return "let c = ref 0 in let coin u = (c := *c + 1; *c = 1 + " + random.nextInt(3) + ") in\n"
                + lets(2 + random.nextInt(4), () -> statement(2) + "; " + statement(2) + "; *c");
    }

    /** A few operations on pointers that may or may not be the same lock, so that a strong update in the wrong place shows. */
    String nearMiss() {
        String start = "let a = ref unlocked in let b = ref unlocked in let n = ref 0 in let slot = ref a in ";
        return start
                + switch (random.nextInt(3)) {
                    case 0 -> operations("a", "b", "(if *n then a else b)", "(if *n then b else a)");
                    case 1 -> "restrict p = array 2 unlocked in " + operations("p", "p[1]");
                    default ->
                        "let seen = ref (fun u -> 0) in while *n < 2 do let l = ref unlocked in (*seen) l; "
                                + "seen := (fun newer -> " + operations("l", "newer") + "); n := *n + 1 done";
                };
    }

    /** A lock and then an unlock, each through any of these pointers. */
    private String operations(String... pointers) {
        return "lock " + Programs.pick(random, pointers) + "; unlock " + Programs.pick(random, pointers);
    }

    private String name() {
        return "x" + names++;
    }

    private String with(String use, Sort sort, Supplier<String> body) {
        scope.add(new Variable(use, sort));
        String text = body.get();
        scope.remove(scope.size() - 1);
        return text;
    }

    private String lets(int count, Supplier<String> body) {
        if (count == 0) {
            return body.get();
        }
        Sort sort = random.nextInt(4) == 0 ? Sort.LOCK : Programs.pick(random, List.of(Sort.values()));
        String name = name();
        if (sort == Sort.TAKES_TWO_LOCKS && random.nextBoolean()) {
            return recursive(name) + with("(" + name + " 5)", sort, () -> lets(count - 1, body));
        }
        return "let " + name + " = " + fresh(sort, 2) + " in\n" + with(name, sort, () -> lets(count - 1, body));
    }

    /** It recurses deeper than the check unfolds, and may hold a lock of its own meanwhile. */
    private String recursive(String name) {
        String first = name();
        String second = name();
        String own = name();
        String body = with(
                first,
                Sort.LOCK,
                () -> with(
                        second,
                        Sort.LOCK,
                        () -> with(own, Sort.LOCK, () -> {
                            String again = name + " (k - 1) " + value(Sort.LOCK, 0) + " " + value(Sort.LOCK, 0);
                            String step =
                                    Programs.pick(random, again, "lock " + own + "; " + again + "; unlock " + own);
                            String late = "(if k = 1 then " + statement(0) + ")";
                            return Programs.pick(
                                    random, step + "; " + late, late + "; " + step, step + "; " + statement(1));
                        })));
        return "let rec " + name + " k " + first + " " + second + " = (let " + own
                + " = ref unlocked in if k > 0 then (" + body + "); 0) in\n";
    }

    private String value(Sort sort, int depth) {
        List<String> uses = new ArrayList<>();
        for (Variable each : scope) {
            if (each.sort == sort) {
                uses.add(each.use);
            } else if (sort == Sort.LOCK && each.sort == Sort.ARRAY) {
                uses.add(each.use + "[" + random.nextInt(2) + "]");
            } else if (sort == Sort.LOCK && each.sort == Sort.PAIR) {
                uses.add("(" + Programs.pick(random, "fst ", "snd ") + each.use + ")");
            } else if (sort == Sort.LOCK && each.sort == Sort.MAKES_A_LOCK) {
                uses.add("(" + each.use + " 0)");
            } else if ((sort == Sort.LOCK && each.sort == Sort.LOCK_CELL)
                    || (sort == Sort.THUNK && each.sort == Sort.THUNK_CELL)) {
                uses.add("(*" + each.use + ")");
            }
        }
        if (uses.isEmpty() || random.nextInt(10) == 0) {
            return fresh(sort, depth);
        }
        String use = random.nextInt(3) == 0 ? uses.get(uses.size() - 1) : Programs.pick(random, uses);
        return random.nextInt(12) == 0 ? "(if coin 0 then " + use + " else " + Programs.pick(random, uses) + ")" : use;
    }

    private String fresh(Sort sort, int depth) {
        String first = name();
        String second = name();
        String restrict = Programs.pick(random, "", "", "restrict ");
        return switch (sort) {
            case LOCK -> "(ref unlocked)";
            case ARRAY -> "(array 2 unlocked)";
            case LOCK_CELL -> "(ref " + value(Sort.LOCK, depth) + ")";
            case PAIR -> "(" + value(Sort.LOCK, depth) + ", " + value(Sort.LOCK, depth) + ")";
            case THUNK -> "(fun u -> " + statement(depth - 1) + ")";
            case THUNK_CELL -> "(ref " + value(Sort.THUNK, depth - 1) + ")";
            case MAKES_A_LOCK ->
                "(fun u -> let " + first + " = ref unlocked in "
                        + with(first, Sort.LOCK, () -> statement(depth - 2) + "; " + value(Sort.LOCK, depth - 1)) + ")";
            case TAKES_TWO_LOCKS ->
                "(fun (" + restrict + first + ") " + second + " -> "
                        + with(
                                first,
                                Sort.LOCK,
                                () -> with(
                                        second,
                                        Sort.LOCK,
                                        () -> around(first, () -> around(second, () -> statement(depth - 2)))))
                        + ")";
            case TAKES_A_LOCK_AND_A_THUNK ->
                "(fun (" + restrict + first + ") " + second + " -> " + around(first, () -> second + " 0") + ")";
        };
    }

    /** Now and then the lock or the unlock is missing. */
    private String around(String lock, Supplier<String> inside) {
        return switch (random.nextInt(14)) {
            case 0 -> "(lock " + lock + "; " + inside.get() + ")";
            case 1 -> "(" + inside.get() + "; unlock " + lock + ")";
            default -> "(lock " + lock + "; " + inside.get() + "; unlock " + lock + ")";
        };
    }

    private String statement(int depth) {
        if (depth < 0) {
            return "0";
        }
        String name = name();
        Supplier<String> inner = () -> statement(depth - 1);
        return switch (random.nextInt(17)) {
            case 0, 1 -> around(value(Sort.LOCK, depth), inner);
            case 2, 3 ->
                "(restrict " + name + " = " + value(Sort.LOCK, depth) + " in "
                        + with(name, Sort.LOCK, () -> around(name, inner)) + ")";
            case 4 ->
                "(restrict " + name + " = " + value(Sort.ARRAY, depth) + " in "
                        + with(name, Sort.ARRAY, () -> around(Programs.pick(random, name, name + "[1]"), inner)) + ")";
            case 5 -> "(if coin 0 then " + inner.get() + " else " + inner.get() + ")";
            case 6, 7 ->
                "(let " + name + " = ref 0 in while *" + name + " < 3 do " + name + " := *" + name + " + 1; "
                        + lets(random.nextInt(2), () -> inner.get() + "; " + statement(0)) + " done)";
            case 8 -> "(" + lets(1, inner) + ")";
            case 9 -> "(" + value(Sort.LOCK_CELL, depth) + " := " + value(Sort.LOCK, depth) + "; " + inner.get() + ")";
            case 10 ->
                "(" + value(Sort.THUNK_CELL, depth) + " := " + value(Sort.THUNK, depth) + "; " + inner.get() + ")";
            case 11 -> "(" + value(Sort.THUNK, depth) + " 0)";
            case 12, 13 ->
                "(" + value(Sort.TAKES_TWO_LOCKS, depth) + " " + value(Sort.LOCK, depth) + " " + value(Sort.LOCK, depth)
                        + ")";
            case 14 ->
                "(" + value(Sort.TAKES_A_LOCK_AND_A_THUNK, depth) + " " + value(Sort.LOCK, depth) + " "
                        + value(Sort.THUNK, depth) + ")";
            case 15 ->
                "(" + value(Sort.LOCK, depth) + " := "
                        + Programs.pick(random, "unlocked", "*" + value(Sort.LOCK, depth)) + "; 0)";
            default -> "(lock " + value(Sort.LOCK, depth) + ")";
        };
    }
}
