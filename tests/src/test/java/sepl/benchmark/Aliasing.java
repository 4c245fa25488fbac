package sepl.benchmark;

import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import sepl.render.TextRenderer;
import sepl.render.TextStyle;
import sepl.workspace.Workspace;

/** Long programs under {@code regions} and {@code restrict}: read, checked and printed, at two sizes. */
final class Aliasing {
    private static final int RUNS = 9;
    private static final int LINES = 10_000;
    private static final int RESTRICTS = 100;

    private Aliasing() {}

    static void run() {
        measure("regions, tables", lines -> program("regions", "let h = {d = {v = 0}, n = 0} in\n", lines, """
                let rec grow#(t, k) = if k > 0 then (t.d <- {v = t.d.v + k}; grow#(t, k - 1)) in
                let a# = h.d in
                let w# = {inner = a#, count = h.n} in
                let t# = {d = {v = w#.inner.v}, n = #} in
                if a#.v > 0 then h.d <- {v = a#.v} else a#.v <- 1;
                while t#.n > 0 do t#.n <- t#.n - 1; t#.d <- {v = t#.n} done;
                grow#(h, 2);
                h.{d <- t#.d}, t#.{d <- h.d};
                let b# = if h.n = 0 then t#.d else {v = 2} in
                h.n <- h.n + b#.v;
                """, "h.n"));
        measure(
                "regions, shared types",
                lines -> program(
                        "regions",
                        "let x0 = {v = 0} in let y0 = {v = 1} in\n",
                        lines,
                        """
                let x# = {l = x@, r = x@} in
                let y# = {l = y@, r = y@} in
                """,
                        "let h = {d = x$} in h.d <- y$; h"));
        measure(
                "regions, arrays and polymorphism",
                lines -> program("regions", "let h = {d = [0], n = 0} in\n", lines, """
                let set#(c, x) = c.d <- x in
                let sum#(t) = t.p[0] + t.q[0] in
                let a# = createArray(2 * length(h.d)) in
                a#[0] <- sum#({p = h.d, q = h.d});
                set#(h, a#); set#({d = true}, false);
                """, "h.n"));
        for (String logic : List.of("restrict", "restrict(poly)", "restrict(poly, mod)")) {
            measure(logic + ", " + RESTRICTS + " restricts", lines -> pointers(logic, lines, lines / RESTRICTS));
        }
        measure("restrict, a restrict in 5 lines", lines -> pointers("restrict", lines, 5));
        measure("restrict(poly), a restrict in 5 lines", lines -> pointers("restrict(poly)", lines, 5));
        measure(
                "restrict, shared types",
                lines -> program("restrict", "let x0 = ref 0 in\n", lines, """
                let x# = fun f -> f x@ x@ in
                """, "restrict p = x0 in x$"));
        measure(
                "restrict, C with locks",
                lines -> program("restrict", "lock a[8]; int total;\n", lines, """
                void f#(int n) {
                  for (int i = 0; i < n; i++) { lock *restrict l = &a[i];
                    spin_lock(l); if (i % 2) total += i; spin_unlock(l); }
                }
                f#(3);
                """, "total;"));
        measure(
                "restrict, a lock and a branch in two lines",
                lines -> program("restrict", "int total;\n", lines, """
                lock m#;
                if (total) { lock(&m#); total++; unlock(&m#); }
                """, "total;"));
    }

    /** Each function calls the one before it, so effects run through the whole program. */
    private static String pointers(String logic, int lines, int linesPerRestrict) {
        String text = program(logic, "let total = ref 0 in let f0 p = *p in\n", lines, """
                let c# = ref # in
                let f# p = (total := *total + *c#; f@ p) in
                let slot# = ref (fun n -> n + *c#) in
                let d# = ref 0 in slot# := (fun n -> f# c# + n);
                (let p# = d# in p# := (*slot#) 1);
                """, "*total");
        Matcher copies = Pattern.compile("\\(let p(\\d+)").matcher(text);
        return copies.replaceAll(
                copy -> Integer.parseInt(copy.group(1)) % (linesPerRestrict / 5) == 0 ? "(restrict p$1" : "$0");
    }

    /** In the repeated part {@code #} is its number and {@code @} the one before. In the end {@code $} is the last. */
    private static String program(String logic, String start, int lines, String repeated, String end) {
        int times = lines / (int) repeated.lines().count();
        return logic + " {\n" + start
                + IntStream.rangeClosed(1, times)
                        .mapToObj(i -> repeated.replace("#", "" + i).replace("@", "" + (i - 1)))
                        .collect(Collectors.joining())
                + end.replace("$", "" + times) + "\n}";
    }

    /** The time of one run in milliseconds, with and without the pauses of the garbage collector. */
    private record Time(double wall, double working) {}

    /**
     * The two sizes take turns, so that both meet the same machine, and each ratio is the median of theirs. The short
     * program fits in the young generation, so only the long one pays for collections.
     */
    private static void measure(String title, IntFunction<String> program) {
        String shortText = program.apply(LINES);
        String longText = program.apply(10 * LINES);
        double[] small = new double[RUNS];
        double[] large = new double[RUNS];
        double[] ratios = new double[RUNS];
        double[] workingRatios = new double[RUNS];
        for (int i = 0; i < RUNS; i++) {
            Time one = time(shortText);
            Time ten = time(longText);
            small[i] = one.wall;
            large[i] = ten.wall;
            ratios[i] = ten.wall / one.wall;
            workingRatios[i] = ten.working / one.working;
        }
        Benchmark.report(
                title,
                small,
                String.format(
                        Locale.ROOT,
                        "ten times the lines %.0f ms, x%.1f, or x%.1f without collections",
                        Benchmark.median(large),
                        Benchmark.median(ratios),
                        Benchmark.median(workingRatios)));
    }

    private static Time time(String program) {
        Workspace workspace = new Workspace();
        workspace.setTimeout(Duration.ofMinutes(1));
        System.gc();
        long start = System.nanoTime();
        double working = workingMillis();
        new TextRenderer(TextStyle.PLAIN).render(Benchmark.last(workspace, "expect accepted: " + program));
        return new Time((System.nanoTime() - start) / 1e6, workingMillis() - working);
    }

    private static double workingMillis() {
        return System.nanoTime() / 1e6
                - ManagementFactory.getGarbageCollectorMXBeans().stream()
                        .mapToLong(GarbageCollectorMXBean::getCollectionTime)
                        .sum();
    }
}
