package sepl.benchmark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Map;
import java.util.stream.Stream;
import sepl.kernel.Installer;
import sepl.product.KernelClient;

/** The kernel, over the wire protocol. */
final class Kernel {
    private Kernel() {}

    static void run() throws IOException, InterruptedException {
        Path folder = Files.createTempDirectory("sepl-benchmark");
        Path installed = new Installer(Path.of(System.getProperty("sepl.checkout"), "repl/target/sepl.jar"), Map.of())
                .install(folder);
        double[] starts = new double[5];
        for (int i = 0; i < starts.length; i++) {
            long start = System.nanoTime();
            try (KernelClient kernel = new KernelClient(installed, folder)) {
                starts[i] = (System.nanoTime() - start) / 1e6;
                if (i == 0) {
                    Thread.sleep(3000);
                    measure(kernel);
                }
            }
        }
        Benchmark.report("kernel ready", starts, "");
        try (Stream<Path> files = Files.walk(folder)) {
            files.sorted(Comparator.reverseOrder())
                    .forEach(file -> file.toFile().delete());
        }
    }

    private static void measure(KernelClient kernel) throws IOException {
        Benchmark.report("a small cell", Benchmark.times(21, () -> kernel.execute("stack {x: [1, 2]} |= list(x)")), "");
        Benchmark.report(
                "a picture of a list of 50 cells",
                Benchmark.times(21, () -> kernel.execute("draw " + Evaluation.list(50, true))),
                "");
        Benchmark.report(
                "a picture of a tree of 50 cells",
                Benchmark.times(21, () -> kernel.execute("draw " + Evaluation.tree(50, true))),
                "");
        Path status = Path.of("/proc", Long.toString(kernel.process.pid()), "status");
        if (Files.exists(status)) {
            Files.readAllLines(status).stream()
                    .filter(line -> line.startsWith("VmRSS"))
                    .forEach(line -> System.out.println("idle kernel after those, resident: "
                            + Long.parseLong(line.replaceAll("\\D", "")) / 1024 + " MB"));
        }
        kernel.execute("model m = stack {x: [" + "1, ".repeat(999_999) + "1]}");
        Benchmark.report("a picture of 1,000,000 cells", Benchmark.times(5, () -> kernel.execute("draw m")), "");
    }
}
