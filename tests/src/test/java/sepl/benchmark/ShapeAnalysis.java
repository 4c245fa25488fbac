package sepl.benchmark;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import sepl.render.TextRenderer;
import sepl.render.TextStyle;
import sepl.workspace.Workspace;

/** {@code analyze} on the list programs of tests/cases/shapes.sepl and on long programs, and a large model in a shape. */
final class ShapeAnalysis {
    private static final int RUNS = 5;

    private static final List<String> SAFE = List.of(
            "create from isint(n)",
            "count from list(x)",
            "reverse from list(c)",
            "append from list(x) * list(y)",
            "copy from list(x)",
            "insert from ints(x) && isint(k)",
            "delete from list(x)",
            "free from list(c)");

    private static final List<String> BROKEN = List.of(
            "while c != nil do c := c.2; v := c.1 done from list(c)",
            "c := x; free; if x != nil then v := x.1 fi from list(x)",
            "append; c := x; free; c := y; free from list(x) * list(y)");

    /** Ten loops on two lists, with {@code #} where a copy may have variables of its own. */
    private static final List<String> LOOPS = List.of(
            "i# := 0; while i# < n do x := cons(i#, x); i# := i# + 1 done",
            "p# := nil; while x != nil do t# := x.2; x.2 := p#; p# := x; x := t# done; x := p#",
            "c# := x; while c# != nil do v# := c#.1; y := cons(v#, y); c# := c#.2 done",
            "c# := y; s# := 0; while c# != nil do v# := c#.1; s# := s# + v#; c# := c#.2 done",
            "if x = nil then x := y else c# := x; t# := c#.2; while t# != nil do c# := t#; t# := c#.2 done; c#.2 := y fi; y := nil",
            "p# := nil; c# := x; while c# != nil do v# := c#.1; t# := c#.2;"
                    + " if v# = 3 then if p# = nil then x := t# else p#.2 := t# fi; dispose(c#) else p# := c# fi; c# := t# done",
            "c# := x; while c# != nil do v# := c#.1; c#.1 := v# + 1; c# := c#.2 done",
            "c# := x; while c# != nil do v# := c#.1; if v# > 2 then y := cons(v#, y) fi; c# := c#.2 done",
            "while x != nil do t# := x; x := x.2; dispose(t#) done",
            "while y != nil do t# := y; y := y.2; dispose(t#) done");

    private static final String FILLER =
            "a# := cons(n, nil); b# := cons(1, a#); u# := b#.2; w# := u#.1; a#.1 := w# + 1; w# := b#.1;"
                    + " k := k + w#; b#.2 := x; u# := b#.2; b#.1 := k; w# := a#.1; k := k - 1; dispose(a#); dispose(b#); w# := 0";

    private ShapeAnalysis() {}

    static void run() throws IOException {
        Workspace workspace = new Workspace();
        workspace.execute(Path.of(System.getProperty("sepl.checkout"), "tests/cases/shapes.sepl"), answer -> true);
        SAFE.forEach(question -> measure(workspace, "analyze " + question, "analyze " + question));
        BROKEN.forEach(question -> measure(workspace, "analyze a broken program", "analyze " + question));
        for (boolean own : List.of(false, true)) {
            String program = IntStream.range(0, LOOPS.size())
                    .mapToObj(i -> (LOOPS.get(i) + "; " + FILLER).replace("#", own ? Integer.toString(i) : ""))
                    .collect(Collectors.joining("; "));
            measure(
                    workspace,
                    "215 commands, 10 loops, " + (own ? "64" : "14") + " variables",
                    "analyze x := nil; y := nil; k := 0; " + program + " from isint(n) && emp");
        }
        measure(
                workspace,
                "ten reversals of ten lists",
                "analyze "
                        + IntStream.range(0, 10)
                                .mapToObj(i -> "c := x" + i + "; reverse; x" + i + " := p")
                                .collect(Collectors.joining("; "))
                        + " from "
                        + IntStream.range(0, 10)
                                .mapToObj(i -> "list(x" + i + ")")
                                .collect(Collectors.joining(" * ")));
        Benchmark.last(workspace, "run create on stack {n: 1000000} as large");
        measure(workspace, "a million cells in shape list(x)", "large in shape list(x)");
    }

    private static void measure(Workspace workspace, String title, String statement) {
        String[] remark = {""};
        double[] times = Benchmark.times(RUNS, () -> {
            String text = new TextRenderer(TextStyle.PLAIN).render(Benchmark.last(workspace, statement));
            remark[0] = text.lines()
                    .filter(line -> !line.matches("warning: `.*|  .*"))
                    .findFirst()
                    .orElse("");
        });
        Benchmark.report(title, times, remark[0]);
    }
}
