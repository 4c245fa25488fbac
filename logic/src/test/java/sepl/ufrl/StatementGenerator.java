package sepl.ufrl;

import static sepl.block.Programs.pick;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import sepl.ufrl.Signature.Kind;
import sepl.ufrl.Sort.Slot;

/** Statements for the body of a method, as lines. Every loop and every recursion ends. */
final class StatementGenerator {
    /** The line that a loop's clauses stand before. */
    static final String LOOP_BODY = "{ // loop";

    private final Random random;
    private final Signature own;
    private final List<Signature> methods;
    private final Map<String, Sort> assignable;
    private final TermGenerator code;
    private final TermGenerator assertions;
    private int counters;

    StatementGenerator(
            Random random,
            Signature own,
            Library library,
            Map<String, Sort> assignable,
            TermGenerator code,
            TermGenerator assertions) {
        this.random = random;
        this.own = own;
        this.methods = library.signatures().stream()
                .filter(routine -> routine.kind() == Kind.METHOD || routine.kind() == Kind.LEMMA)
                .toList();
        this.assignable = assignable;
        this.code = code;
        this.assertions = assertions;
    }

    /** A simple statement has one line. A compound one has a place for more after each of its lines but the last. */
    List<String> statement() {
        return switch (random.nextInt(10)) {
            case 0 -> List.of("if (" + code.guard(1) + ") {", simple(), "} else {", "}");
            case 1 -> loop();
            default -> List.of(simple());
        };
    }

    List<String> loop() {
        String counter = "k" + counters++;
        boolean walks = random.nextInt(3) == 0;
        String guard = walks ? " && z != null" : random.nextInt(3) == 0 ? " && " + code.guard(0) : "";
        return List.of(
                "var " + counter + " := 0; while (" + counter + " < " + pick(random, "1", "2", "3") + guard + ")",
                pick(random, "", "", "", "decreases 3 - " + counter + ";", "modifies " + writes() + ";"),
                LOOP_BODY,
                simple(),
                counter + " := " + counter + " + 1; " + (walks ? "if (z != null) { z := z.n; } " : "") + "}");
    }

    private String writes() {
        return "region{" + code.variable(Sort.C) + ".*} + " + assertions.term(Sort.REGION, 0);
    }

    private String simple() {
        String variable = pick(random, List.copyOf(assignable.keySet()));
        Slot slot = code.slot();
        return switch (random.nextInt(methods.isEmpty() ? 10 : 14)) {
            case 0, 1, 2, 3 -> code.location(slot, 0) + " := " + code.argument(slot.sort(), 1) + ";";
            case 4, 5 -> variable + " := " + code.term(assignable.get(variable), 1 + random.nextInt(2)) + ";";
            case 6 ->
                pick(random, "z", "z", assignable.get(variable) == Sort.C ? variable : code.variable(Sort.C) + ".n")
                        + " := new C;";
            case 7 ->
                random.nextBoolean()
                        ? code.variable(Sort.C) + ".d := new D(" + code.term(Sort.INT, 0) + ");"
                        : "if (true) { var c := new C; c.n := z; z := c; } skip;";
            case 8 -> random.nextBoolean() ? "assert " + assertions.term(Sort.BOOL, 1) + ";" : ghost();
            case 9 -> recursion();
            default -> call(pick(random, methods));
        };
    }

    /** Code sees a value that an assertion binds only inside {@code fpt}. */
    private String ghost() {
        String name = "g" + counters++;
        String region = "fpt(" + name + pick(random, ".v", ".n") + " |-> _)";
        List<Signature> takers = methods.stream()
                .filter(method -> method.parameters().get("u") == Sort.REGION)
                .toList();
        String use = takers.isEmpty()
                ? code.variable(Sort.C) + ".r := " + region
                : code.call(pick(random, takers), Map.of("u", region));
        return "assert " + assertions.binding(name, Sort.C) + "; " + use + ";";
    }

    private String recursion() {
        return "if (0 < i < 3) { "
                + own.call(own.parameters().entrySet().stream()
                        .map(parameter -> parameter.getKey().equals("i")
                                ? "i - 1"
                                : random.nextBoolean() ? parameter.getKey() : code.term(parameter.getValue(), 0))
                        .toList())
                + "; } skip;";
    }

    /** The caller's own parameters, or the locals that start as their copies. So two may be the same object. */
    private Map<String, String> passedOn(Signature callee) {
        Map<String, String> arguments = new HashMap<>();
        own.parameters().forEach((name, sort) -> {
            if (callee.parameters().get(name) == sort) {
                arguments.put(name, name);
            }
        });
        String object = pick(random, "x", "z", "z");
        arguments.put("x", object);
        arguments.put("i", pick(random, "i", "k"));
        if (random.nextInt(3) == 0) {
            arguments.put("y", object);
            arguments.put("this", object);
        }
        return arguments;
    }

    /** After a write, the callee's first state is not the caller's. */
    List<String> changeAndCall(Signature callee) {
        return random.nextBoolean() ? List.of("x.v := x.v - 1;", call(callee)) : List.of(call(callee));
    }

    /** The variable that takes the result may be an argument too, and the call may be an operand. */
    private String call(Signature callee) {
        String call = switch (random.nextInt(6)) {
            case 0 -> code.call(callee, 1);
            case 1 -> code.call(callee, 0);
            default -> code.call(callee, passedOn(callee));
        };
        Sort result = callee.result();
        if (result == null) {
            return call + ";";
        }
        String field = Sort.SLOTS.stream()
                .filter(slot -> slot.sort() == result)
                .findFirst()
                .map(slot -> code.location(slot, 0))
                .orElseThrow();
        List<String> targets = Stream.concat(
                        assignable.keySet().stream().filter(name -> assignable.get(name) == result), Stream.of(field))
                .toList();
        String value = switch (random.nextBoolean() ? result : Sort.D) {
            case INT, INTS, REGION -> code.term(result, 0) + " + " + call;
            case BOOL -> code.guard(0) + pick(random, " && ", " || ") + call;
            case C -> "[z, " + call + "][1]";
            default -> call;
        };
        return (result == Sort.C && random.nextBoolean() ? "z" : pick(random, targets)) + " := " + value + ";";
    }
}
