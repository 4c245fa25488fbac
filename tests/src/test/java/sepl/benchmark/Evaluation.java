package sepl.benchmark;

import java.util.Locale;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import sepl.workspace.Workspace;

/** The evaluator on large heaps. */
final class Evaluation {
    private static final int RUNS = 11;

    private Evaluation() {}

    static void run() {
        measure("list(x)", Evaluation::list);
        measure("tree(x)", Evaluation::tree);
        measure("nclist(x)", Evaluation::list);
        Workspace workspace = new Workspace();
        Benchmark.last(workspace, "model m = " + list(10_000, true));
        String question =
                "expect true: m |= wlp(list(p), p := nil; while x != nil do n := x.2; x.2 := p; p := x; x := n done)";
        Benchmark.report(
                "wlp of reversal, 10,000 cells", Benchmark.times(RUNS, () -> Benchmark.last(workspace, question)), "");
    }

    /** The two sizes take turns, and the small one is asked ten times a turn, so that both meet the same machine. */
    private static void measure(String formula, BiFunction<Integer, Boolean, String> model) {
        for (boolean truth : new boolean[] {true, false}) {
            Workspace workspace = new Workspace();
            Benchmark.last(
                    workspace,
                    "model large = " + model.apply(1_000_000, truth) + "\nmodel small = "
                            + model.apply(100_000, truth));
            String question = "expect " + truth + ": %s |= " + formula + "\n";
            double[] large = new double[RUNS];
            double[] ratios = new double[RUNS];
            for (int i = 0; i < RUNS; i++) {
                large[i] = Benchmark.times(1, () -> Benchmark.last(workspace, question.formatted("large")))[0];
                ratios[i] = 10
                        * large[i]
                        / Benchmark.times(
                                1,
                                () -> Benchmark.last(
                                        workspace, question.formatted("small").repeat(10)))[0];
            }
            String growth = String.format(Locale.ROOT, "%.1f times 100,000 cells", Benchmark.median(ratios));
            Benchmark.report(formula + ", " + truth + ", 1,000,000 cells", large, growth);
        }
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
