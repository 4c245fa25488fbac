package sepl.benchmark;

import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Pattern;
import sepl.document.Answer;
import sepl.workspace.Workspace;

/** The SL-COMP files of a folder, against the answers in its {@code expected.tsv}. */
final class Competition {
    private static final int SECONDS = 10;
    private static final String PEER_DIVISION = "qf_bsl_sat";

    private record Result(String answer, double millis) {}

    private Competition() {}

    /** Runs the files whose paths contain a match of the pattern. */
    static void run(Path folder, String pattern) throws IOException {
        Map<String, Map<Path, String>> divisions = new TreeMap<>();
        for (String line : Files.readAllLines(folder.resolve("expected.tsv"))) {
            String[] row = line.split("\t", -1);
            if (row[0].endsWith(".smt2")
                    && Pattern.compile(pattern).matcher(row[0]).find()) {
                divisions
                        .computeIfAbsent(row[0].substring(0, row[0].indexOf('/')), name -> new TreeMap<>())
                        .put(folder.resolve(row[0]), row[1]);
            }
        }
        divisions.forEach((name, files) -> {
            score(name, files, Competition::sepl);
            if (name.equals(PEER_DIVISION) && hasPeer()) {
                score(name + ", cvc5", files, Competition::peer);
            }
        });
    }

    private static void score(String title, Map<Path, String> files, Function<Path, Result> solver) {
        List<String> wrong = new ArrayList<>();
        List<String> open = new ArrayList<>();
        double[] times = new double[files.size()];
        int done = 0;
        for (Map.Entry<Path, String> file : files.entrySet()) {
            System.err.printf(Locale.ROOT, "%s: %d of %d\r", title, done, files.size());
            Result result = solver.apply(file.getKey());
            times[done++] = result.millis;
            if (!result.answer.equals(file.getValue())) {
                (result.answer.matches("sat|unsat") ? wrong : open)
                        .add(file.getKey().getFileName().toString());
            }
        }
        int solved = files.size() - wrong.size() - open.size();
        System.out.printf(
                Locale.ROOT,
                "%-20s %3d of %3d solved (%3d%%)   median %6.1f ms   wrong: %s   open: %s%n",
                title,
                solved,
                files.size(),
                100 * solved / files.size(),
                Benchmark.median(times),
                wrong,
                open);
    }

    /** The last check-sat counts. The time is that of the whole file. */
    private static Result sepl(Path file) {
        Workspace workspace = new Workspace();
        workspace.setTimeout(Duration.ofSeconds(SECONDS));
        List<Answer> answers = new ArrayList<>();
        long start = System.nanoTime();
        try {
            workspace.executeSmt(file, answers::add);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return new Result(
                answers.get(answers.size() - 1).finding().verdict().word(), (System.nanoTime() - start) / 1e6);
    }

    private static boolean hasPeer() {
        return Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
                .anyMatch(folder -> Files.isExecutable(Path.of(folder, "cvc5")));
    }

    /** cvc5 has its own names for the logic, the empty heap and nil, and takes one question. */
    private static Result peer(Path file) {
        try {
            String script = Files.readString(file, StandardCharsets.ISO_8859_1)
                    .replaceAll("\\(set-logic \\w+\\)", "(set-logic QF_ALL)")
                    .replaceAll("\\(set-info :status \\w+\\)|\\(check-sat\\)", "")
                    .replaceAll("\\(_ emp \\w+ \\w+\\)", "sep.emp")
                    .replace("(as nil ", "(as sep.nil ");
            long start = System.nanoTime();
            Process process = new ProcessBuilder("cvc5", "--lang=smt2", "--tlimit=" + SECONDS * 1000)
                    .redirectError(ProcessBuilder.Redirect.DISCARD)
                    .start();
            try (OutputStream in = process.getOutputStream()) {
                in.write((script + "\n(check-sat)\n").getBytes(StandardCharsets.ISO_8859_1));
            }
            String answer = new String(process.getInputStream().readAllBytes(), StandardCharsets.ISO_8859_1).strip();
            return new Result(answer, (System.nanoTime() - start) / 1e6);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
