package sepl.regions.types;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * Random programs whose shapes fit. A program grows line by line, and keeps the lines that a test lets in, so that even
 * long ones are accepted and lie close to what is not.
 */
final class ProgramGenerator {
    /** The shapes: an integer, and records of the shapes before them. */
    private static final List<Map<String, Integer>> SHAPES = List.of(
            Map.of(),
            new TreeMap<>(Map.of("v", 0)),
            new TreeMap<>(Map.of("d", 1, "n", 0)),
            new TreeMap<>(Map.of("p", 1, "q", 1)),
            new TreeMap<>(Map.of("g", 2, "h", 2)));

    private record Path(String text, int shape) {}

    private record Function(String name, List<Integer> parameters, int result) {}

    private final Random random;
    private final boolean claims;
    private final List<Function> functions = new ArrayList<>();
    private List<Path> scope = new ArrayList<>();
    private int names;

    /** With claims, it also writes assertions, contracts and invariants. */
    ProgramGenerator(Random random, boolean claims) {
        this.random = random;
        this.claims = claims;
    }

    String program(int lines, Predicate<String> allowed) {
        String text = "";
        for (int tries = random.nextInt(8); tries > 0; tries--) {
            String longer = text + function();
            if (allowed.test(longer + "0")) {
                text = longer;
            } else {
                functions.remove(functions.size() - 1);
            }
        }
        for (int i = 0; i < lines; i++) {
            int size = scope.size();
            String longer = text + (i < 2 ? binding(1) : line(2)) + "\n";
            if (allowed.test(longer + "0")) {
                text = longer;
            } else {
                scope.subList(size, scope.size()).clear();
            }
        }
        return text + "0";
    }

    private <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    private int shape() {
        return pick(List.of(0, 1, 1, 1, 2, 2, 2, 3, 4));
    }

    /** Its first parameter counts down, so that recursion ends. */
    private String function() {
        String name = "f" + names++;
        List<Integer> shapes = new ArrayList<>();
        scope = new ArrayList<>(List.of(new Path("k", 0)));
        for (int i = random.nextInt(2); i < 2; i++) {
            shapes.add(shape());
            scope.add(new Path("a" + i, shapes.get(shapes.size() - 1)));
        }
        Function function = new Function(name, shapes, shape());
        String heading = name + scope.stream().map(Path::text).collect(Collectors.joining(", ", "(", ")"));
        String contract = claims ? contract(function) : "";
        String body = block(1, function.result);
        functions.add(function);
        if (random.nextBoolean()) {
            int size = scope.size();
            String before = random.nextBoolean() ? line(0) : replacement();
            String result = "x" + names++;
            String call = "let " + result + " = " + call(function, "k - 1", 0) + " in ";
            scope.add(new Path(result, function.result));
            body = "if k <= 0 then " + body + " else (" + before + call + block(0, function.result) + ")";
            scope.subList(size, scope.size()).clear();
        }
        scope = new ArrayList<>();
        return "let rec " + heading + contract + " = " + body + " in\n";
    }

    /** Gives some record a new inner one, which resets the old. */
    private String replacement() {
        List<String> owners = paths(2);
        return owners.isEmpty() ? "" : pick(owners) + ".d <- {v = " + value(0, 0) + "}; ";
    }

    private String contract(Function function) {
        String field = pick(paths(0));
        String requires = random.nextInt(4) == 0 ? " requires (" + pick(paths(0)) + " >= 0)" : "";
        String subject = random.nextBoolean() ? field : pick(paths(new Path("result", function.result), 0));
        return requires + " ensures (" + subject + pick(List.of(" = ", " = ", " >= ")) + "old(" + field + "))";
    }

    private String block(int depth, int shape) {
        int size = scope.size();
        StringBuilder text = new StringBuilder("(");
        for (int i = random.nextInt(3); i > 0; i--) {
            text.append(line(depth));
        }
        text.append(value(shape, depth)).append(')');
        scope.subList(size, scope.size()).clear();
        return text.toString();
    }

    private String binding(int depth) {
        int shape = shape();
        String name = "x" + names++;
        String text = "let " + name + " = " + value(shape, depth) + " in ";
        scope.add(new Path(name, shape));
        return text;
    }

    private String line(int depth) {
        int kind = random.nextInt(claims ? 15 : 10);
        if (kind >= 10) {
            return "assert(" + claim() + "); ";
        }
        if (kind < 3) {
            return binding(depth);
        }
        if (kind == 3 && depth > 0) {
            return "if " + test() + " then " + block(depth - 1, 0) + " else " + block(depth - 1, 0) + "; ";
        }
        if (kind == 4 && depth > 0) {
            String counter = "c" + names++;
            return "let " + counter + " = {i = 0} in while " + counter + ".i < 2"
                    + (claims ? " invariant (" + claim() + ")" : "") + " do " + counter + ".i <- " + counter
                    + ".i + 1; " + block(depth - 1, 0) + " done; ";
        }
        if (kind == 5 && !functions.isEmpty()) {
            return call(pick(functions), "2", depth) + "; ";
        }
        return target(depth) + (kind == 6 ? ", " + target(0) : "") + "; ";
    }

    private String claim() {
        List<String> integers = paths(0);
        integers.add("1");
        return pick(integers)
                + pick(List.of(" = ", " = ", " != ", " <= "))
                + (random.nextBoolean() ? pick(integers) : random.nextInt(3));
    }

    private String test() {
        String test = value(0, 0) + " < " + value(0, 0);
        return random.nextInt(6) == 0 ? test + pick(List.of(" && (", " || (")) + target(0) + "; true)" : test;
    }

    private String target(int depth) {
        int shape = 1 + random.nextInt(4);
        for (int tries = 0; tries < 4 && paths(shape).isEmpty(); tries++) {
            shape = 1 + random.nextInt(4);
        }
        List<String> fields = new ArrayList<>(SHAPES.get(shape).keySet());
        Collections.shuffle(fields, random);
        StringJoiner entries = new StringJoiner(", ", value(shape, 0) + ".{", "}");
        for (String field : fields.subList(0, 1 + random.nextInt(fields.size()))) {
            entries.add(field + " <- " + value(SHAPES.get(shape).get(field), depth - 1));
        }
        return entries.toString();
    }

    private String call(Function function, String count, int depth) {
        return function.name + "(" + count
                + function.parameters.stream()
                        .map(shape -> ", " + value(shape, depth - 1))
                        .collect(Collectors.joining())
                + ")";
    }

    private String value(int shape, int depth) {
        int kind = random.nextInt(10);
        List<Function> callable =
                functions.stream().filter(each -> each.result == shape).toList();
        if (depth > 0 && kind < 3 && !callable.isEmpty()) {
            return call(pick(callable), "2", depth);
        }
        if (depth > 0 && kind == 3) {
            return "(if " + test() + " then " + block(depth - 1, shape) + " else " + block(depth - 1, shape) + ")";
        }
        List<String> paths = paths(shape);
        if (kind < 8 && !paths.isEmpty()) {
            return shape == 0 && kind == 7
                    ? "(" + pick(paths) + pick(List.of(" + ", " - ", " + ", " % ")) + (claims ? pick(paths) : "2") + ")"
                    : pick(paths);
        }
        if (shape == 0) {
            return Integer.toString(random.nextInt(3));
        }
        StringJoiner entries = new StringJoiner(", ", "{", "}");
        SHAPES.get(shape).forEach((field, inner) -> entries.add(field + " = " + value(inner, depth - 1)));
        return entries.toString();
    }

    private List<String> paths(int shape) {
        List<String> paths = new ArrayList<>();
        scope.forEach(variable -> paths.addAll(paths(variable, shape)));
        return paths;
    }

    private static List<String> paths(Path start, int shape) {
        List<String> paths = new ArrayList<>(start.shape == shape ? List.of(start.text) : List.of());
        SHAPES.get(start.shape)
                .forEach((field, inner) -> paths.addAll(paths(new Path(start.text + "." + field, inner), shape)));
        return paths;
    }
}
