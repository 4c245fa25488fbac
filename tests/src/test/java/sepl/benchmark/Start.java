package sepl.benchmark;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Whole processes, started through the launcher. */
final class Start {
    static final String FOR_Z3 = "x > y && y > 3 |- x > 4";

    private static final int RUNS = 41;

    private Start() {}

    static void run() {
        Runnable empty = () -> await(new ProcessBuilder(Benchmark.JAVA, "-cp", classes(), Nothing.class.getName()));
        Benchmark.compare(
                "sepl -e, a small question",
                RUNS,
                () -> launch("-e", "stack {x: [1, 2]} |= list(x)"),
                "an empty Java program",
                empty);
        Benchmark.report("sepl -e, a question for Z3", Benchmark.times(RUNS, () -> launch("-e", FOR_Z3)), "");
        if (Files.isExecutable(Path.of("/usr/bin/script"))) {
            double[] times = new double[RUNS];
            Arrays.setAll(times, run -> untilPrompt());
            Benchmark.report("until the prompt", times, "");
        }
    }

    /** The baseline. */
    static final class Nothing {
        public static void main(String[] arguments) {}
    }

    private static String classes() {
        return Path.of(URI.create(Start.class
                        .getProtectionDomain()
                        .getCodeSource()
                        .getLocation()
                        .toString()))
                .toString();
    }

    /** The program {@code script} gives it a terminal. */
    private static double untilPrompt() {
        try {
            ProcessBuilder builder = new ProcessBuilder("script", "-qec", "exec \"$SEPL\"", "/dev/null");
            builder.environment().putAll(Map.of("SEPL", launcher(), "TERM", "xterm"));
            long start = System.nanoTime();
            Process process = builder.start();
            for (StringBuilder shown = new StringBuilder(); shown.indexOf("sepl> ") < 0; ) {
                int next = process.getInputStream().read();
                if (next < 0) {
                    throw new IllegalStateException("there was no prompt: " + shown);
                }
                shown.append((char) next);
            }
            double millis = (System.nanoTime() - start) / 1e6;
            process.outputWriter().append(":quit\r").flush();
            process.waitFor();
            return millis;
        } catch (IOException | InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Runs all the .sepl files of a folder in one process. Every expect in them must pass. */
    static void files(Path folder) throws IOException {
        List<String> arguments = new ArrayList<>(List.of("run"));
        try (Stream<Path> files = Files.list(folder)) {
            files.map(Path::toString)
                    .filter(name -> name.endsWith(".sepl"))
                    .sorted()
                    .forEach(arguments::add);
        }
        Benchmark.report(
                "sepl run, " + (arguments.size() - 1) + " files",
                Benchmark.times(3, () -> launch(arguments.toArray(new String[0]))),
                "all passed");
    }

    static String launcher() {
        return Path.of(System.getProperty("sepl.checkout"), "sepl").toString();
    }

    static void launch(String... arguments) {
        List<String> command = new ArrayList<>(List.of(launcher()));
        command.addAll(List.of(arguments));
        await(new ProcessBuilder(command));
    }

    private static void await(ProcessBuilder builder) {
        try {
            Process process = builder.redirectOutput(ProcessBuilder.Redirect.DISCARD)
                    .redirectError(ProcessBuilder.Redirect.INHERIT)
                    .start();
            if (process.waitFor() != 0) {
                throw new IllegalStateException("sepl failed");
            }
        } catch (IOException | InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }
}
