package sepl.ownership;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The text of a random program with aliases, nested cells, lists, arrays, recursion and null. Its assertions are
 * probes, {@code assert(E != PROBE + n)}, which always hold and show the value of {@code E} to whoever watches a run.
 */
final class ProgramGenerator {
    static final int PROBE = 1_000_000;

    private enum Kind {
        INT,
        CELL,
        NESTED,
        LIST,
        ARRAY
    }

    private record Named(String name, Kind kind) {}

    private record Signature(String name, List<Kind> parameters, Kind result) {}

    private final Random random;
    private final List<Kind> kinds = new ArrayList<>(List.of(Kind.INT));
    private final List<Signature> functions = new ArrayList<>();
    private List<Named> scope = new ArrayList<>();
    private int names;
    private int probes;

    private ProgramGenerator(long seed) {
        this.random = new Random(seed * 7919 + 13);
        kinds.addAll(pick(List.of(
                List.of(Kind.CELL, Kind.CELL),
                List.of(Kind.CELL, Kind.NESTED),
                List.of(Kind.LIST, Kind.LIST),
                List.of(Kind.ARRAY, Kind.ARRAY))));
    }

    static String of(long seed) {
        return new ProgramGenerator(seed).program();
    }

    private <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    private String program() {
        StringBuilder text = new StringBuilder();
        for (int left = random.nextInt(3); left > 0; left--) {
            List<Kind> parameters = List.of(kinds.get(1), pick(kinds)).subList(0, 1 + random.nextInt(2));
            text.append(function(new Signature("f" + left, parameters, pick(kinds))));
        }
        scope = new ArrayList<>();
        text.append("{ ");
        for (Kind kind : kinds) {
            String value = value(kind, 2);
            text.append("let ").append(bind(kind)).append(" = ").append(value).append(" in ");
        }
        return text + "{\n" + statements(3, 2) + ";\n" + probe() + "; " + probe() + " } }";
    }

    private String function(Signature function) {
        scope = new ArrayList<>();
        String parameters = function.parameters.stream().map(this::bind).collect(Collectors.joining(", "));
        String body = statements(2, 1);
        String result = value(function.result, 1);
        functions.add(function);
        if (random.nextBoolean()) {
            result = "if _ then " + result + " else " + call(function);
        }
        return function.name + "(" + parameters + ") { " + body + "; " + result + " }\n";
    }

    private String bind(Kind kind) {
        scope.add(new Named("v" + names++, kind));
        return scope.get(scope.size() - 1).name;
    }

    /** Null if there is none. */
    private String variable(Kind kind) {
        List<Named> fitting = scope.stream().filter(named -> named.kind == kind).toList();
        return fitting.isEmpty() ? null : pick(fitting).name;
    }

    private String call(Signature function) {
        return function.parameters.stream()
                .map(kind -> variable(kind) == null || random.nextInt(4) == 0 ? value(kind, 1) : variable(kind))
                .collect(Collectors.joining(", ", function.name + "(", ")"));
    }

    private String value(Kind kind, int depth) {
        int choice = random.nextInt(8);
        if (choice < 2 && variable(kind) != null) {
            return variable(kind);
        }
        List<Signature> fitting =
                functions.stream().filter(function -> function.result == kind).toList();
        if (choice == 2 && depth > 0 && !fitting.isEmpty()) {
            return call(pick(fitting));
        }
        return switch (kind) {
            case INT ->
                depth > 0 && choice > 5
                        ? "(" + read() + " " + pick(List.of("+", "-", "<", "&&", "||", "%", "*")) + " " + value(kind, 0)
                                + ")"
                        : choice == 3 ? "(_ : ~ >= 0 /\\ ~ < 3)" : choice == 4 ? read() : "" + random.nextInt(5);
            case CELL ->
                choice == 3 && variable(Kind.NESTED) != null
                        ? "*" + variable(Kind.NESTED)
                        : "(mkref " + value(Kind.INT, 0) + ")";
            case NESTED -> "(mkref " + value(Kind.CELL, 0) + ")";
            case LIST -> depth <= 0 && choice > 4 ? "null" : "(mkref " + node(depth) + ")";
            case ARRAY -> "(mkarray 3)";
        };
    }

    private String node(int depth) {
        return "(" + value(Kind.INT, 0) + ", " + value(Kind.LIST, depth - 1) + ")";
    }

    private String index() {
        return random.nextInt(4) == 0 ? "(_ : ~ >= 0 /\\ ~ < 3)" : "" + random.nextInt(3);
    }

    private String read() {
        Named named = scope.isEmpty() ? new Named("1", Kind.INT) : pick(scope);
        return switch (named.kind) {
            case INT -> named.name;
            case CELL -> "*" + named.name;
            case NESTED -> "**" + named.name;
            case ARRAY -> named.name + "[" + index() + "]";
            case LIST -> "2";
        };
    }

    private String probe() {
        String list = variable(Kind.LIST);
        if (list == null) {
            return "assert(" + read() + " != " + (PROBE + probes++) + ")";
        }
        StringBuilder text = new StringBuilder();
        String head = "";
        for (int left = random.nextInt(4); left >= 0; left--) {
            head = "h" + names++;
            text.append("ifnull %s then () else let (%s, t%s) = *%s in ".formatted(list, head, head, list));
            list = "t" + head;
        }
        return "{ " + text + "assert(" + head + " != " + (PROBE + probes++) + ") }";
    }

    private String statements(int most, int depth) {
        return Stream.generate(() -> statement(depth))
                .limit(1L + random.nextInt(most))
                .collect(Collectors.joining("; "));
    }

    private String statement(int depth) {
        int choice = random.nextInt(depth > 0 ? 12 : 6);
        Named named = pick(scope);
        if (choice == 0) {
            return probe();
        }
        if (choice <= 2 && !functions.isEmpty()) {
            return call(pick(functions));
        }
        if (choice < 6) {
            return write(named);
        }
        if (choice < 8) {
            String test = random.nextBoolean() ? "_" : read() + " < " + random.nextInt(4);
            return "if %s then { %s } else { %s }".formatted(test, statements(2, depth - 1), statements(1, depth - 1));
        }
        return borrow(named, depth);
    }

    private String write(Named named) {
        return switch (named.kind) {
            case INT -> probe();
            case CELL -> named.name + " := " + value(Kind.INT, 1);
            case NESTED -> named.name + " := " + value(Kind.CELL, 1);
            case ARRAY -> named.name + "[" + index() + "] <- " + value(Kind.INT, 1);
            case LIST -> "ifnull %s then () else %s := %s".formatted(named.name, named.name, node(1));
        };
    }

    /** Names a value or a part of it, works with that, and mostly hands the share back. */
    private String borrow(Named owner, int depth) {
        int outer = scope.size();
        boolean inside = random.nextBoolean() && (owner.kind == Kind.NESTED || owner.kind == Kind.LIST);
        String name = bind(inside && owner.kind == Kind.NESTED ? Kind.CELL : owner.kind);
        Named borrower = scope.get(outer);
        String route = !inside ? owner.name : owner.kind == Kind.NESTED ? "*" + owner.name : "(*" + owner.name + ").1";
        String start = inside && owner.kind == Kind.LIST
                ? "ifnull %s then () else let (%s, %s) = *%s".formatted(owner.name, bind(Kind.INT), name, owner.name)
                : "let " + name + " = " + route;
        String alias = owner.kind == Kind.INT ? "()" : "alias(" + name + " = " + route + ")";
        List<String> body = new ArrayList<>();
        for (int left = 1 + random.nextInt(3); left > 0; left--) {
            body.add(pick(List.<Supplier<String>>of(() -> write(borrower), () -> statement(depth - 1), this::probe))
                    .get());
            body.add(random.nextInt(3) == 0 ? "()" : alias);
        }
        scope.subList(outer, scope.size()).clear();
        return "{ " + start + " in { " + String.join("; ", body) + " } }";
    }
}
