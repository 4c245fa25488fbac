package sepl.benchmark;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import sepl.document.Answer;
import sepl.workspace.Workspace;

/** How soon sepl refuses what is too large, and how soon it stops what is too long. */
final class Strain {
    private Strain() {}

    /** Each limit at ten times its size, in a process with 512 MB of heap. */
    static void limits() throws IOException, InterruptedException {
        Path file = Files.createTempFile("sepl-benchmark", ".sepl");
        try (RandomAccessFile sparse = new RandomAccessFile(file.toFile(), "rw")) {
            sparse.setLength(2_560L << 20);
        }
        refuse("a file of 2,560 MB", file);
        refuse("nesting 100,000 deep", write(file, "empty |= ", "(", 100_000, "emp" + ")".repeat(100_000)));
        refuse("100 million cells in a literal", write(file, "model m = stack {x: [", "1,", 99_999_999, "1]}"));
        refuse(
                "100 million cells in a run",
                Files.writeString(
                        file, "run i := 0; while i < 100000000 do x := cons(0, 0); i := i + 1 done on empty"));
        refuse("an integer of 10 million digits", write(file, "empty |= 0 < ", "9", 10_000_000, ""));
        refuse(
                "10,000 fields",
                Files.writeString(
                        file,
                        IntStream.range(0, 10_000)
                                .mapToObj(i -> "f" + i)
                                .collect(Collectors.joining(", ", "fields ", ""))));
        for (Map.Entry<String, String> block : Map.of(
                        "ownership", "{ %s }", "regions", "%s", "restrict", "%s", "ufrl", "method m() requires %s { }")
                .entrySet()) {
            String nested = block.getValue().formatted("(".repeat(100_000) + "1" + ")".repeat(100_000));
            refuse(
                    "nesting 100,000 deep in " + block.getKey(),
                    Files.writeString(file, block.getKey() + " { " + nested + " }"));
        }
        Files.delete(file);
    }

    private static Path write(Path file, String start, String piece, int times, String end) throws IOException {
        try (Writer out = Files.newBufferedWriter(file)) {
            out.write(start);
            for (int i = 0; i < times; i++) {
                out.write(piece);
            }
            out.write(end);
        }
        return file;
    }

    private static void refuse(String what, Path file) throws IOException, InterruptedException {
        ProcessBuilder builder = new ProcessBuilder(Start.launcher(), "run", file.toString()).redirectErrorStream(true);
        builder.environment().put("SEPL_JAVA_OPTS", "-Xmx512m");
        long start = System.nanoTime();
        Process process = builder.start();
        List<String> said = process.inputReader(StandardCharsets.UTF_8).lines().toList();
        process.waitFor();
        String reason = said.get(said.get(0).equals("unknown") ? 1 : 0).strip().replace(file.toString(), "FILE");
        Benchmark.report(what, new double[] {(System.nanoTime() - start) / 1e6}, reason);
    }

    /** Each statement of {@code endless.txt} is interrupted at several moments, and also left to its time limit. */
    static void interrupts() throws IOException {
        for (String line : Files.readAllLines(Benchmark.CHECKOUT.resolve("tests/cases/endless.txt"))) {
            if (!line.startsWith("//")) {
                double[] delays = IntStream.of(2000, 150, 900)
                        .mapToDouble(millis -> afterInterrupt(line, millis))
                        .toArray();
                Workspace workspace = new Workspace();
                workspace.setTimeout(Duration.ofSeconds(1));
                Answer timed = workspace.execute(line).get(0);
                System.out.printf(
                        Locale.ROOT,
                        "%-60.60s interrupt %4.0f ms at most   time limit %+4.0f ms   %s%n",
                        line,
                        Arrays.stream(delays).max().orElseThrow(),
                        timed.millis() - 1000,
                        timed.finding().verdict() == null
                                ? ""
                                : timed.finding().verdict().word());
            }
        }
    }

    private static double afterInterrupt(String statement, int millis) {
        Workspace workspace = new Workspace();
        long start = System.nanoTime();
        CompletableFuture.delayedExecutor(millis, TimeUnit.MILLISECONDS).execute(workspace::interrupt);
        workspace.execute(statement);
        return (System.nanoTime() - start) / 1e6 - millis;
    }
}
