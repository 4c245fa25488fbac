package sepl.benchmark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import sepl.kernel.Installer;
import sepl.product.KernelClient;

/** The kernel, over the wire protocol. */
final class Kernel {
    private Kernel() {}

    static void run() throws IOException, InterruptedException {
        Path folder = Files.createTempDirectory("sepl-benchmark");
        Path installed = install(folder, "");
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
        Benchmark.delete(folder);
    }

    private static Path install(Path folder, String options) throws IOException {
        return new Installer(Benchmark.CHECKOUT.resolve("repl/target/sepl.jar"), Map.of("SEPL_JAVA_OPTS", options))
                .install(folder);
    }

    /** Ten thousand statements in one kernel: those of one file of cases, again and again. */
    static void leaks() throws IOException {
        Path folder = Files.createTempDirectory("sepl-benchmark");
        Path scratch = Files.createDirectory(folder.resolve("tmp"));
        List<String> statements = Files.readAllLines(Benchmark.CHECKOUT.resolve("tests/cases/mixed.sepl")).stream()
                .filter(line -> !line.isBlank() && !line.startsWith("//"))
                .toList();
        try (KernelClient kernel = new KernelClient(install(folder, "-Xmx512m -Djava.io.tmpdir=" + scratch), folder)) {
            for (int done = 1; done <= 10_000; done++) {
                String statement = statements.get((done - 1) % statements.size());
                if (!kernel.execute(statement).reply().get("status").equals("ok")) {
                    throw new IllegalStateException(statement + " failed");
                }
                if (done % 2_000 == 0) {
                    String pid = Long.toString(kernel.process.pid());
                    Process count = new ProcessBuilder(
                                    Benchmark.JAVA.replaceAll("java$", "jcmd"), pid, "GC.class_histogram")
                            .start();
                    String total = count.inputReader().lines().reduce("0", (before, line) -> line);
                    System.out.printf(
                            Locale.ROOT,
                            "after %,6d statements: %s, live objects %,d kB%n",
                            done,
                            resident(kernel),
                            Long.parseLong(total.replaceAll(".*\\s", "")) / 1024);
                }
            }
            kernel.shutDown();
        }
        try (Stream<Path> left = Files.list(scratch)) {
            System.out.println("temporary files left: " + left.count());
        }
        Benchmark.delete(folder);
    }

    private static String resident(KernelClient kernel) throws IOException {
        long own = residentMegabytes(kernel.process.toHandle());
        long children = 0;
        for (ProcessHandle child : kernel.process.descendants().toList()) {
            children += residentMegabytes(child);
        }
        return own == 0
                ? "resident memory unknown"
                : "resident " + (own + children) + " MB, of which Z3's processes have " + children;
    }

    /** 0 where the system does not tell. */
    private static long residentMegabytes(ProcessHandle process) throws IOException {
        Path status = Path.of("/proc", Long.toString(process.pid()), "status");
        if (!Files.exists(status)) {
            return 0;
        }
        return Files.readAllLines(status).stream()
                .filter(line -> line.startsWith("VmRSS"))
                .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")) / 1024)
                .sum();
    }

    private static void measure(KernelClient kernel) throws IOException {
        long start = System.nanoTime();
        kernel.execute(Start.FOR_Z3);
        Benchmark.report("the first question for Z3", new double[] {(System.nanoTime() - start) / 1e6}, "");
        Benchmark.report("a question for Z3", Benchmark.times(21, () -> kernel.execute(Start.FOR_Z3)), "");
        Benchmark.report("a small cell", Benchmark.times(21, () -> kernel.execute("stack {x: [1, 2]} |= list(x)")), "");
        Benchmark.report(
                "a picture of a list of 50 cells",
                Benchmark.times(21, () -> kernel.execute("draw " + Evaluation.list(50, true))),
                "");
        Benchmark.report(
                "a picture of a tree of 50 cells",
                Benchmark.times(21, () -> kernel.execute("draw " + Evaluation.tree(50, true))),
                "");
        System.out.println("idle kernel and child after those: " + resident(kernel));
        kernel.execute("model m = stack {x: [" + "1, ".repeat(999_999) + "1]}");
        Benchmark.report("a picture of 1,000,000 cells", Benchmark.times(5, () -> kernel.execute("draw m")), "");
    }
}
