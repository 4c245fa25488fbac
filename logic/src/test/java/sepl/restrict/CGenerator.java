package sepl.restrict;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import sepl.block.Programs;

/**
 * Random programs in C, with restricted pointers to integers, arrays, structs and locks, functions that call each other, and
 * jumps out of restricts. No pointer is null or leaves its array, and every loop and recursion ends.
 */
final class CGenerator {
    private static final int FUNCTIONS = 3;

    /** The type that a pointer points to. {@code ROW} is the first of two integers. */
    private enum Target {
        INT("int"),
        ROW("int"),
        LOCK("lock"),
        STRUCT("struct s");

        final String type;

        Target(String type) {
            this.type = type;
        }
    }

    private record Pointer(String text, Target target) {}

    private final Random random;
    private final List<Pointer> scope = new ArrayList<>();
    private final List<List<Target>> signatures = new ArrayList<>();
    private int names;
    private int loops;

    CGenerator(Random random) {
        this.random = random;
    }

    String program() {
        StringBuilder text = new StringBuilder("""
                struct s { int n; lock m; int *p; };
                int fuel = 6, g, h, row[3] = {1, 2, 3}, *slot = &h;
                lock m, locks[2], *last = &m;
                struct s one = {1, 0, &g}, many[2] = {{2, 0, &h}, {3, 0, &h}};
                """);
        List<String> headings = new ArrayList<>();
        for (int i = 0; i < FUNCTIONS; i++) {
            List<Target> targets = List.of(target(), target());
            signatures.add(targets);
            headings.add("int f" + i + "(" + declare(targets.get(0), "a") + ", " + declare(targets.get(1), "b") + ")");
            text.append(headings.get(i)).append(";\n");
        }
        for (int i = 0; i < FUNCTIONS; i++) {
            List<Target> targets = signatures.get(i);
            String body = with("a", targets.get(0), () -> with("b", targets.get(1), () -> statement(1)));
            text.append(headings.get(i)).append(" { if (fuel-- <= 0) return 0; " + body + " return 1; }\n");
        }
        return text + "int main(void) { " + statement(2) + statement(2)
                + " return g + 3 * h + 5 * row[1] + 7 * one.n + fuel; }\n";
    }

    private Target target() {
        return Programs.pick(random, List.of(Target.values()));
    }

    private String declare(Target target, String name) {
        return target.type + (random.nextInt(3) == 0 ? " *restrict " : " *") + name;
    }

    private String with(String name, Target target, Supplier<String> body) {
        scope.add(new Pointer(name, target));
        String text = body.get();
        scope.remove(scope.size() - 1);
        return text;
    }

    private String pointer(Target target) {
        List<String> near = new ArrayList<>();
        for (Pointer each : scope) {
            if (each.target == target) {
                near.add(each.text);
            } else if (each.target == Target.ROW && target == Target.INT) {
                near.add("(" + each.text + " + 1)");
            } else if (each.target == Target.STRUCT && target == Target.INT) {
                near.add(Programs.pick(random, "(&" + each.text + "->n)", "(" + each.text + "->p)"));
            } else if (each.target == Target.STRUCT && target == Target.LOCK) {
                near.add("(&" + each.text + "->m)");
            }
        }
        if (!near.isEmpty() && random.nextInt(4) > 0) {
            return Programs.pick(random, near);
        }
        return switch (target) {
            case INT ->
                Programs.pick(random, "(&g)", "(&h)", "slot", "(&row[2])", "(&one.n)", "((int *) malloc(sizeof(int)))");
            case ROW -> Programs.pick(random, "row", "(row + 1)", "((int *) malloc(2 * sizeof(int)))");
            case LOCK ->
                Programs.pick(random, "(&m)", "last", "(&locks[0])", "(locks + 1)", "(&one.m)", "(&many[1].m)");
            case STRUCT -> Programs.pick(random, "(&one)", "many", "(&many[1])");
        };
    }

    private String test() {
        return Programs.pick(
                random,
                "*" + pointer(Target.INT) + " % 2",
                "fuel > 3",
                "!fuel || *" + pointer(Target.INT),
                pointer(Target.INT) + " == &g");
    }

    private String locked(String lock, String inside) {
        return switch (random.nextInt(12)) {
            case 0 -> "{ spin_lock(" + lock + "); " + inside + " }";
            case 1 -> "{ " + inside + " spin_unlock(" + lock + "); }";
            default -> "{ spin_lock(" + lock + "); " + inside + " spin_unlock(" + lock + "); }";
        };
    }

    private String statement(int depth) {
        if (depth < 0) {
            return Programs.pick(random, "++*" + pointer(Target.INT) + ";", "*" + pointer(Target.INT) + ";", ";");
        }
        String name = "x" + names++;
        Supplier<String> inner = () -> statement(depth - 1);
        Target target = target();
        int callee = random.nextInt(FUNCTIONS);
        return switch (random.nextInt(15)) {
            case 0 -> "*" + pointer(Target.INT) + " += *" + pointer(Target.INT) + ";";
            case 1, 2 ->
                "{ " + target.type + " *restrict " + name + " = " + pointer(target) + "; "
                        + with(name, target, () -> inner.get() + " " + statement(-1)) + " }";
            case 3, 4 ->
                "{ lock *restrict " + name + " = " + pointer(Target.LOCK) + "; "
                        + with(name, Target.LOCK, () -> locked(name, inner.get())) + " }";
            case 5 -> locked(pointer(Target.LOCK), inner.get());
            case 6 -> "if (" + test() + ") " + "{ " + inner.get() + " } else { " + inner.get() + " }";
            case 7, 8 -> loop(name, () -> inner.get() + " " + jump());
            case 9 -> "if (" + test() + ") " + (loops > 0 ? Programs.pick(random, "break;", "continue;") : "return 2;");
            case 10, 11 ->
                "f" + callee + "(" + pointer(signatures.get(callee).get(0)) + ", "
                        + pointer(signatures.get(callee).get(1)) + ");";
            case 12 ->
                Programs.pick(
                        random,
                        "slot = " + pointer(Target.INT) + ";",
                        "last = " + pointer(Target.LOCK) + ";",
                        "*" + pointer(Target.STRUCT) + " = *" + pointer(Target.STRUCT) + ";");
            case 13 ->
                "{ lock *" + name + " = malloc(sizeof(lock)); "
                        + with(name, Target.LOCK, () -> locked(name, inner.get())) + " }";
            default ->
                "{ int *restrict " + name + " = " + pointer(Target.ROW) + "; *" + name + "++ += 1; "
                        + with(name, Target.INT, inner) + " *" + name + " += 2; }";
        };
    }

    /** A jump from the end of a loop's body, often out of a restrict whose lock is held. */
    private String jump() {
        String jump = "if (" + test() + ") " + Programs.pick(random, "break;", "continue;");
        String name = "x" + names++;
        if (random.nextBoolean()) {
            return jump;
        }
        String inside = random.nextBoolean() ? locked(name, jump) : locked(name, "") + jump;
        return "{ lock *restrict " + name + " = " + pointer(Target.LOCK) + "; " + inside + " }";
    }

    private String loop(String name, Supplier<String> inside) {
        loops++;
        String body = inside.get();
        loops--;
        return switch (random.nextInt(3)) {
            case 0 -> "for (int " + name + " = 0; " + name + " < 3; " + name + "++) { " + body + " }";
            case 1 -> "{ int " + name + " = 3; while (" + name + "-- > 0) { " + body + " } }";
            default -> "{ int " + name + " = 3; do { " + body + " } while (--" + name + "); }";
        };
    }
}
