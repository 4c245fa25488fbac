package sepl.ufrl;

import static sepl.block.Programs.pick;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/**
 * Programs with a generic class, its constructor and its methods, and a client that uses it at several types. Each
 * clause and statement has a line of its own, so that one which fails can be dropped.
 */
final class ClientGenerator {
    /** A type argument, and terms of that type in the client. */
    private record Instance(String type, List<String> boxes, List<String> values) {}

    private static final List<Instance> INSTANCES = List.of(
            new Instance("int", List.of("a", "b"), List.of("0", "1", "a.val", "c.v", "pick(a.val, 2)")),
            new Instance("C", List.of("p", "q"), List.of("c", "null", "p.val", "new C", "pick(c, q.val)")),
            new Instance("Box<int>", List.of("w", "w"), List.of("a", "b", "a.next", "new Box<int>(1, a)")));

    private final Random random;
    private final List<String> lines = new ArrayList<>();

    private ClientGenerator(Random random) {
        this.random = random;
    }

    static List<String> declarations(Random random) {
        ClientGenerator generator = new ClientGenerator(random);
        generator.constructor();
        generator.methods();
        return generator.lines;
    }

    private void some(int count, String word, String... choices) {
        for (int i = 0; i < count; i++) {
            lines.add(word + pick(random, choices) + ";");
        }
    }

    private void constructor() {
        lines.add("class C { var v: int; }");
        lines.add("function pick<T>(s: T, t: T): T { " + pick(random, "s", "t") + " }");
        lines.add("predicate holds<T>(o: Box<T>, t: T) { o.val |-> t }");
        lines.add("class Box<T> { var val: T; var next: Box<T>; var all: seq<T>;");
        lines.add("method Box(t: T, o: Box<T>)");
        boolean separating = random.nextInt(3) == 0;
        if (!separating) {
            some(1, "modifies ", "region{o.next}", "region{o.*}", "region{this.*}", "filter{alloc, Box<T>, next}");
            some(random.nextInt(2), "fresh ", "this", "region{next.*}", "region{this.val}", "alloc - old(alloc)");
        }
        some(
                5,
                "ensures ",
                "val = t",
                "holds(this, t)",
                "next = o",
                "this.next |-> _",
                "all = [t]",
                "all = []",
                "next != this",
                "o != this",
                "o != null => o.next = this",
                "o != null => o.val = old(o.val)",
                "old(next) = null",
                "fresh(this)",
                "!fresh(this)",
                "alloc = old(alloc)",
                "forall e: Box<T> :: e != this => e.val = old(e.val)",
                "forall e: Box<T> :: old(e.next) != this",
                "old(region{this.*} <= alloc)");
        lines.add("{");
        lines.add("val := t;");
        some(
                2,
                "",
                "next := o",
                "all := [t]",
                "next := this",
                "if (o != null) { o.next := this; } skip",
                "if (o != null) { next := new Box<T>(t, null); } skip",
                "var e := new C");
        lines.add("}");
    }

    private void methods() {
        lines.add("method put(t: T)");
        lines.add(
                random.nextBoolean()
                        ? "requires this.val |-> ?u * this.all |-> ?s ;"
                        : "requires val = ?u && all = ?s; modifies region{this.*} ;");
        some(
                3,
                "ensures ",
                "this.val |-> t",
                "holds(this, t) * this.all |-> s + [u]",
                "u in all",
                "next = old(next)",
                "this.all |-> _",
                "val = pick(t, u)");
        lines.add("{");
        some(2, "", "val := t", "val := t", "all := all + [val]", "next := null");
        lines.add("}");
        lines.add("method copy(): Box<T> modifies region{this.*}");
        some(
                3,
                "ensures ",
                "fresh(ret) && ret != null",
                "ret.val = old(val)",
                "ret != this",
                "val = old(val)",
                "ret.next = this",
                "next = ret");
        lines.add("{ ret := " + pick(random, "new Box<T>(val, this)", "new Box<T>(val, null)", "this") + "; }");
        lines.add("}");
    }

    static List<String> client(Random random) {
        List<String> client = new ArrayList<>(List.of(
                "var c := new C; var a := new Box<int>(1, null); var b := new Box<int>(2, a);",
                "var p := new Box<C>(c, null); var q := p; var w := new Box<Box<int>>(a, null);"));
        for (int i = random.nextInt(4); i > 0; i--) {
            client.add(statement(random, 1));
        }
        return client;
    }

    private static String statement(Random random, int depth) {
        Instance instance = pick(random, INSTANCES);
        String box = pick(random, instance.boxes);
        String other = pick(random, instance.boxes);
        String value = pick(random, instance.values);
        return switch (random.nextInt(depth == 0 ? 5 : 7)) {
            case 0 -> box + ".put(" + value + ");";
            case 1 -> box + " := new Box<" + instance.type + ">(" + value + ", " + other + ");";
            case 2 -> box + " := " + other + ".copy();";
            case 3 -> box + ".val := " + value + ";";
            case 4 -> pick(random, "c.v := c.v + 1;", box + ".next := " + other + ";");
            case 5 -> "if (" + box + ".val = " + other + ".val) { " + statement(random, 0) + " }";
            default ->
                "{ var k := 0; while (k < 2) invariant " + box + " != null; { " + statement(random, 0)
                        + " k := k + 1; } }";
        };
    }

    /** An assertion about the client's last state, which may be true or false. */
    static String claim(Random random) {
        Instance instance = pick(random, INSTANCES);
        String box = pick(random, instance.boxes);
        String other = pick(random, instance.boxes);
        String value = pick(
                random,
                instance.values.stream().filter(term -> !term.startsWith("new")).toList());
        String type = "Box<" + instance.type + ">";
        return pick(
                random,
                box + ".val = " + value,
                "holds(" + box + ", " + value + ") * a.next |-> _",
                box + ".next = " + pick(random, other, "null", box + ".next.next"),
                box + " = " + other,
                "|" + box + ".all| = " + random.nextInt(2),
                "c.v = 0",
                "region{" + box + ".*} !! region{a.*, p.*}",
                "filter{alloc, " + type + "} <= region{" + box + ".*, " + other + ".*}",
                "(exists e: " + type + " :: e != null && e != " + box + " && e.val = " + value + ")",
                "(forall e: C :: e = c)",
                "fresh(" + box + ".next)");
    }
}
