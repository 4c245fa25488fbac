package sepl.benchmark;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import sepl.document.Answer;
import sepl.workspace.Workspace;

/** The slowest statement of each of some files under tests/cases, once the files have run before. */
final class Cases {
    private static final int RUNS = 3;

    private Cases() {}

    static void run(String... names) {
        for (String name : names) {
            Path file = Path.of(System.getProperty("sepl.checkout"), "tests/cases", name + ".sepl");
            double[] slowest = new double[RUNS];
            Arrays.setAll(slowest, run -> slowest(file));
            Benchmark.report("the slowest of " + file.getFileName(), slowest, "");
        }
    }

    private static double slowest(Path file) {
        List<Answer> answers = new ArrayList<>();
        try {
            new Workspace().execute(file, answers::add);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        if (answers.stream().anyMatch(Answer::failed)) {
            throw new IllegalStateException("a statement of " + file + " failed");
        }
        return answers.stream().mapToDouble(Answer::millis).max().orElseThrow();
    }
}
