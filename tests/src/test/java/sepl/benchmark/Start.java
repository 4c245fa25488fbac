package sepl.benchmark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Whole processes, started through the launcher. */
final class Start {
    private static final int RUNS = 11;

    private Start() {}

    static void run() {
        Benchmark.report(
                "sepl -e, a small question",
                Benchmark.times(RUNS, () -> launch("-e", "stack {x: [1, 2]} |= list(x)")),
                "");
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

    private static void launch(String... arguments) {
        List<String> command = new ArrayList<>(List.of(launcher()));
        command.addAll(List.of(arguments));
        try {
            Process process = new ProcessBuilder(command)
                    .redirectOutput(ProcessBuilder.Redirect.DISCARD)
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
