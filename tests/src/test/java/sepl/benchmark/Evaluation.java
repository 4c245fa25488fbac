package sepl.benchmark;

import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import sepl.budget.Budget;
import sepl.sl.model.Model;
import sepl.sl.model.ModelParser;
import sepl.sl.syntax.ast.Fields;
import sepl.sl.syntax.parse.Spellings;
import sepl.text.Cursor;
import sepl.text.Source;
import sepl.text.Spelling;
import sepl.text.Tokens;
import sepl.workspace.Workspace;

/** The evaluator on large heaps. */
final class Evaluation {
    private static final int RUNS = 11;
    private static final String DLL = "pred dll(x, p) = (x = nil && emp) || exists n. x |-> p, n * dll(n, x)\n";

    private Evaluation() {}

    static void run() {
        measure("list(x)", Evaluation::list, Checkers::list);
        measure("tree(x)", Evaluation::tree, Checkers::tree);
        measure("dll(x, nil)", Evaluation::doublyLinked, Checkers::doublyLinked);
        measure("nclist(x)", Evaluation::list, Checkers::list);
    }

    /** wlp on a model, against running the program and evaluating the postcondition where it ends. */
    static void runWlp() {
        measureWlp("reversal", "list(p)", "p := nil; while x != nil do n := x.2; x.2 := p; p := x; x := n done");
        measureWlp("disposal", "emp", "while x != nil do n := x.2; dispose(x); x := n done");
        measureWlp(
                "moving",
                "list(p)",
                "p := nil; while x != nil do v := x.1; n := x.2; dispose(x); p := cons(v, p); x := n done");
    }

    private static void measureWlp(String title, String post, String program) {
        for (int cells : new int[] {10_000, 100_000}) {
            Workspace workspace = new Workspace();
            Benchmark.last(workspace, "model m = " + list(cells, true) + "\nprogram c = " + program);
            Benchmark.compare(
                    "wlp of " + title + ", " + Spelling.count(cells, "cell"),
                    RUNS,
                    () -> Benchmark.last(workspace, "expect true: m |= wlp(" + post + ", c)"),
                    "run and evaluate",
                    () -> Benchmark.last(workspace, "run c on m as end\nexpect true: end |= " + post));
        }
    }

    private static void measure(
            String formula, BiFunction<Integer, Boolean, String> model, java.util.function.Predicate<Model> checker) {
        for (boolean truth : new boolean[] {true, false}) {
            String literal = model.apply(1_000_000, truth);
            Workspace workspace = new Workspace();
            Benchmark.last(
                    workspace, DLL + "model large = " + literal + "\nmodel small = " + model.apply(100_000, truth));
            Tokens tokens = Tokens.of(new Source("model", literal), Spellings.LEXICON);
            Model large = new ModelParser(new Cursor(tokens, Budget.unlimited()), Fields.PAIR).literal();
            String question = "expect " + truth + ": %s |= " + formula + "\n";
            Runnable onLarge = () -> Benchmark.last(workspace, question.formatted("large"));
            String title = formula + ", " + truth + ", 1,000,000 cells";
            Benchmark.compare(title, RUNS, onLarge, "a checker in Java", () -> {
                if (checker.test(large) != truth) {
                    throw new IllegalStateException("the checker disagrees on " + title);
                }
            });
            Benchmark.compare(
                    "  the same",
                    RUNS,
                    onLarge,
                    "ten times on 100,000 cells",
                    () -> Benchmark.last(workspace, question.formatted("small").repeat(10)));
        }
    }

    static String doublyLinked(int cells, boolean whole) {
        return heap(
                cells,
                i -> (i == 1 ? "nil" : "c" + (i - 1)) + ", " + (i < cells ? "c" + (i + 1) : whole ? "nil" : "gone"));
    }

    /** A damaged list ends in a dangling pointer, so the whole of it must be walked to find out. */
    static String list(int cells, boolean whole) {
        return heap(cells, i -> i + ", " + (i < cells ? "c" + (i + 1) : whole ? "nil" : "gone"));
    }

    /** A balanced tree. In a damaged one the leaf that is visited last has a dangling pointer. */
    static String tree(int cells, boolean whole) {
        IntFunction<String> child = i -> i <= cells ? "c" + i : "nil";
        int rightmost = Integer.highestOneBit(cells + 1) - 1;
        return heap(
                cells, i -> child.apply(2 * i) + ", " + (i == rightmost && !whole ? "gone" : child.apply(2 * i + 1)));
    }

    private static String heap(int cells, IntFunction<String> contents) {
        return IntStream.rangeClosed(1, cells)
                .mapToObj(i -> "c" + i + ": (" + contents.apply(i) + ")")
                .collect(Collectors.joining(", ", "stack {x: c1} heap {", "}"));
    }
}
