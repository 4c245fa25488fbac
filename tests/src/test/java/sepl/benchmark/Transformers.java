package sepl.benchmark;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import sepl.document.Answer;
import sepl.render.TextRenderer;
import sepl.render.TextStyle;
import sepl.workspace.Workspace;

/** wlp and sp of long programs, computed, simplified and printed. */
final class Transformers {
    private static final int RUNS = 5;

    private Transformers() {}

    static void run() {
        List<String> commands = List.of(
                "x := cons(i, y)",
                "t := y.1",
                "x.1 := t + i",
                "i := i + 1",
                "z := y.2",
                "y.2 := x",
                "w := z.2",
                "dispose(z)",
                "x.2 := w",
                "y := w");
        measure("1,000 heap commands", 1000, i -> commands.get(i % commands.size()));
        measure("1,000 assignments", 1000, i -> "v" + i % 40 + " := v" + (i * 7 + 3) % 40 + " - v" + (i * 11 + 5) % 37);
        measure("30 ifs on integers", 30, i -> "if v" + i + " > i then i := i + v" + i + " else j := j - " + i + " fi");
        measure(
                "30 ifs on the heap",
                30,
                i -> "if p" + i + " = nil then y.1 := " + i + " else t := p" + i + ".2; y.2 := t fi");
    }

    private static void measure(String title, int length, IntFunction<String> command) {
        Workspace workspace = new Workspace();
        Benchmark.last(
                workspace,
                "program p = " + IntStream.range(0, length).mapToObj(command).collect(Collectors.joining("; ")));
        for (String transformer : List.of("wlp", "sp")) {
            int[] bytes = {0};
            double[] times = Benchmark.times(RUNS, () -> {
                Answer answer =
                        Benchmark.last(workspace, "show " + transformer + "(i < j && v0 < v1 && list(y) * true, p)");
                bytes[0] = new TextRenderer(new TextStyle(true, false, 100))
                        .render(answer)
                        .getBytes(StandardCharsets.UTF_8)
                        .length;
            });
            Benchmark.report(
                    transformer + " of " + title, times, String.format(Locale.ROOT, "%.1f kB", bytes[0] / 1000.0));
        }
    }
}
