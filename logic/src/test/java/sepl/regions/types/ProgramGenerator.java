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
    private static final int ARRAY = 5;
    private static final int TABLE = 6;
    private static final int BAG = 7;
    private static final int BAGS = 8;

    /** The shapes: an integer, an array, a bag, and records of the shapes before them. */
    private static final List<Map<String, Integer>> SHAPES = List.of(
            Map.of(),
            new TreeMap<>(Map.of("v", 0)),
            new TreeMap<>(Map.of("d", 1, "n", 0)),
            new TreeMap<>(Map.of("p", 1, "q", 1)),
            new TreeMap<>(Map.of("g", 2, "h", 2)),
            Map.of(),
            new TreeMap<>(Map.of("d", ARRAY, "n", 0)),
            Map.of(),
            new TreeMap<>(Map.of("p", BAG, "q", BAG)));

    /** What a program may use beside the paper's calculus. Each has all that the one before it has. */
    enum Language {
        CORE,
        /** Arrays, quantifiers, predicates and regions in headings. */
        ARRAYS,
        /** The functions of {@link #POLYMORPHIC}. */
        POLYMORPHISM,
        /** A type that {@link #INTERFACE} declares, and {@link #IMPLEMENTATION} defines. */
        ABSTRACTION
    }

    static final String PREDICATES = """
            let predicate below(a, n) = forall i. 0 <= i < length(a) => a[i] <= n in
            let function first(t) = t.d[0] in
            """;

    static final String POLYMORPHIC = """
            let rec id(x) = x in let rec get(h) = id(h.d) in let rec set(h, x) = h.d <- x in
            let rec twice(x) = {p = x, q = x} in
            """;

    static final String INTERFACE = """
            type bag = abstract {size: int} in
            val bag(n: int): bag ensures (result.size = n) in
            val count(b: bag): int ensures (result = b.size) in
            val pour(a: r bag, b: bag): r writes (a, b) ensures (a.size = old(a.size + b.size)) in
            """;

    static final String IMPLEMENTATION = """
            let bag(n) = {size = n} in let count(b) = b.size in
            let pour(a, b) = a.size <- a.size + b.size; b.size <- 7; a in
            """;

    private record Path(String text, int shape) {}

    private record Function(String name, List<Integer> parameters, int result, boolean takesOneRecordTwice) {}

    private final Random random;
    private final boolean claims;
    private final Language language;
    private final List<Function> functions = new ArrayList<>();
    private List<Path> scope = new ArrayList<>();
    private int names;

    /** With claims, it also writes assertions, contracts and invariants. */
    ProgramGenerator(Random random, boolean claims, Language language) {
        this.language = language;
        this.random = random;
        this.claims = claims;
    }

    String program(int lines, Predicate<String> allowed) {
        String text = (has(Language.ABSTRACTION) ? INTERFACE : "")
                + (has(Language.POLYMORPHISM) ? POLYMORPHIC : "")
                + (has(Language.ARRAYS) ? PREDICATES : "");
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

    private boolean has(Language least) {
        return language.compareTo(least) >= 0;
    }

    private boolean sometimes(Language least, int oneIn) {
        return has(least) && random.nextInt(oneIn) == 0;
    }

    private int shape() {
        if (sometimes(Language.ABSTRACTION, 2)) {
            return pick(List.of(BAG, BAG, BAGS));
        }
        if (sometimes(Language.ARRAYS, 2)) {
            return pick(List.of(ARRAY, TABLE, TABLE, 3));
        }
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
        boolean twice = shapes.get(0) != 0 && sometimes(Language.ARRAYS, 4);
        if (twice) {
            shapes.add(shapes.get(0));
            scope.add(new Path("same", shapes.get(0)));
        }
        Function function = new Function(name, shapes, shape(), twice);
        List<String> parameters = scope.stream().map(Path::text).collect(Collectors.toList());
        if (twice) {
            parameters.set(1, parameters.get(1) + ": r");
            parameters.set(parameters.size() - 1, "same: r");
        }
        String heading = name + "(" + String.join(", ", parameters) + ")";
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
        if (!paths(ARRAY).isEmpty() && random.nextBoolean()) {
            String array = pick(paths(ARRAY));
            String before = pick(paths(ARRAY));
            return " requires (length(" + array + ") > 1 && length(" + array + ") = length(" + before + "))"
                    + " ensures (forall i. " + random.nextInt(2) + " <= i < length(" + array + ") => " + array
                    + "[i] = old(" + before + "[i]))";
        }
        String field = pick(paths(0));
        String requires = random.nextInt(4) == 0 ? " requires (" + pick(paths(0)) + " >= 0)" : "";
        String subject = random.nextBoolean() ? field : resultPart(function);
        return requires + " ensures (" + subject + pick(List.of(" = ", " = ", " >= ")) + "old(" + field + "))";
    }

    private String resultPart(Function function) {
        List<String> parts = paths(new Path("result", function.result), 0);
        return parts.isEmpty() ? "k" : pick(parts);
    }

    private String index() {
        if (claims && random.nextInt(4) == 0 && !paths(0).isEmpty()) {
            return pick(paths(0));
        }
        return Integer.toString(random.nextInt(2));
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
        if (sometimes(Language.ARRAYS, 6)) {
            return value(ARRAY, 0) + "[" + index() + "] <- " + value(0, depth - 1) + "; ";
        }
        if (sometimes(Language.POLYMORPHISM, 8)) {
            int owner = pick(List.of(2, TABLE));
            return "set(" + value(owner, 0) + ", " + value(SHAPES.get(owner).get("d"), 0) + "); ";
        }
        if (sometimes(Language.ABSTRACTION, 6)) {
            return "pour(" + value(BAG, 0) + ", " + value(BAG, 0) + "); ";
        }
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
        if (!paths(ARRAY).isEmpty() && random.nextInt(3) == 0) {
            String array = pick(paths(ARRAY));
            return random.nextBoolean()
                    ? pick(List.of("", "!")) + "below(" + array + ", " + pick(integers) + ")"
                    : "exists i. i < length(" + array + ") && i > -1 && " + array + "[i] = " + pick(integers);
        }
        paths(TABLE).forEach(table -> integers.add("first(" + table + ")"));
        paths(BAG).forEach(bag -> integers.addAll(Collections.nCopies(3, bag + ".size")));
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
        if (sometimes(Language.ARRAYS, 3)) {
            shape = sometimes(Language.ABSTRACTION, 2) ? BAGS : TABLE;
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
        List<String> arguments = new ArrayList<>(List.of(count));
        function.parameters.forEach(shape -> arguments.add(value(shape, depth - 1)));
        if (function.takesOneRecordTwice && random.nextInt(8) > 0) {
            arguments.set(arguments.size() - 1, arguments.get(1));
        }
        return function.name + "(" + String.join(", ", arguments) + ")";
    }

    /** Null for the most part. */
    private String primitiveCall(int shape, int depth) {
        if (depth >= 0 && sometimes(Language.POLYMORPHISM, 8)) {
            return switch (shape) {
                case 1 -> "get(" + value(2, depth - 1) + ")";
                case ARRAY -> "get(" + value(TABLE, depth - 1) + ")";
                case 3 -> "twice(" + value(1, depth - 1) + ")";
                default -> "id(" + value(shape, depth - 1) + ")";
            };
        }
        if (shape == 0 && depth >= 0 && sometimes(Language.ABSTRACTION, 6)) {
            return "count(" + value(BAG, depth - 1) + ")";
        }
        if (shape == BAG && depth >= 0 && random.nextInt(6) == 0) {
            return "pour(" + value(BAG, depth - 1) + ", " + value(BAG, depth - 1) + ")";
        }
        if (shape == 3 && !paths(1).isEmpty() && sometimes(Language.ARRAYS, 3)) {
            String shared = pick(paths(1));
            return "{p = " + shared + ", q = " + shared + "}";
        }
        return null;
    }

    private String value(int shape, int depth) {
        String primitive = primitiveCall(shape, depth);
        if (primitive != null) {
            return primitive;
        }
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
        if (shape == ARRAY) {
            return random.nextBoolean()
                    ? "createArray(" + (claims ? value(0, -1) + " + 1" : "3") + ", " + value(0, -1) + ")"
                    : "([" + value(0, -1) + ", " + value(0, -1) + "])";
        }
        if (shape == BAG) {
            return "bag(" + value(0, -1) + ")";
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
        if (start.shape == ARRAY && shape == 0) {
            paths.addAll(List.of(start.text + "[0]", start.text + "[1]", "length(" + start.text + ")"));
        }
        SHAPES.get(start.shape)
                .forEach((field, inner) -> paths.addAll(paths(new Path(start.text + "." + field, inner), shape)));
        return paths;
    }
}
