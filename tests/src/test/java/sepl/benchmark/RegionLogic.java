package sepl.benchmark;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import sepl.workspace.Workspace;

/** The time to verify each file under examples/ufrl, and two large inputs. */
final class RegionLogic {
    private static final int RUNS = 3;

    private RegionLogic() {}

    static void run() {
        Path folder = Path.of(System.getProperty("sepl.checkout"), "examples/ufrl");
        try (Stream<Path> found = Files.walk(folder)) {
            List<Path> files = found.filter(Files::isRegularFile).sorted().toList();
            for (Path file : files) {
                String verdict = file.getParent().equals(folder) ? "valid" : "invalid";
                measure(
                        "ufrl " + folder.relativize(file),
                        "expect " + verdict + ": ufrl {" + Files.readString(file) + "}");
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        String counter =
                "class C { var n: int; method add() requires this.n |-> ?v; ensures this.n |-> v + 1; { n := n + 1; } } var c := new C; ";
        measure(
                "ufrl: verify 200 calls",
                "expect valid: ufrl { " + counter + "c.add(); ".repeat(200) + "assert c.n = 200; }");
        measure(
                "ufrl: run 100,000 monitored calls",
                "expect ok: run ufrl { " + counter + "while (c.n < 100000) { c.add(); } }");
    }

    private static void measure(String what, String statement) {
        Workspace workspace = new Workspace();
        workspace.setTimeout(Duration.ofMinutes(2));
        Benchmark.report(what, Benchmark.times(RUNS, () -> Benchmark.last(workspace, statement)), "");
    }
}
