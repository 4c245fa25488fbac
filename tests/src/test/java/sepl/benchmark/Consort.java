package sepl.benchmark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import sepl.document.Answer;
import sepl.document.Verdict;
import sepl.workspace.Workspace;

/** The {@code .imp} files of a folder, against the verdicts and the paper's times in its {@code expected.tsv}. */
final class Consort {
    private static final int SECONDS = Integer.getInteger("sepl.seconds", 60);

    private record Row(String file, boolean safe, String options, String paperSeconds, boolean failsAtRandom) {}

    private Consort() {}

    /** Runs the files whose paths contain a match of the pattern. */
    static void run(Path folder, String pattern) throws IOException {
        List<Row> rows = Files.readAllLines(folder.resolve("expected.tsv")).stream()
                .map(line -> line.split("\t", -1))
                .filter(row -> row[0].endsWith(".imp")
                        && Pattern.compile(pattern).matcher(row[0]).find())
                .map(row -> new Row(
                        row[0],
                        row[1].equals("safe"),
                        row[2].equals("-") ? "" : row[2],
                        row[4],
                        !row[5].equals("none")))
                .toList();
        Benchmark.last(
                new Workspace(), "ownership { f(p) { p := *p + 1 } { let p = mkref 0 in { f(p); assert(*p = 1) } } }");
        List<Double> proofs = new ArrayList<>();
        List<String> wrong = new ArrayList<>();
        int found = 0;
        for (Row row : rows) {
            Answer answer = check(folder.resolve(row.file), row.options);
            Verdict verdict = answer.finding().verdict();
            System.out.printf(
                    Locale.ROOT,
                    "%-66s %-8s %-8s %6.2f s   paper %s%n",
                    row.file,
                    row.safe ? "safe" : "not safe",
                    verdict.word(),
                    answer.millis() / 1000,
                    row.paperSeconds);
            if (verdict == Verdict.ERROR || verdict == (row.safe ? Verdict.UNSAFE : Verdict.SAFE)) {
                wrong.add(row.file);
            } else if (verdict == Verdict.SAFE) {
                proofs.add(answer.millis());
            }
            found += row.failsAtRandom && verdict == Verdict.UNSAFE ? 1 : 0;
        }
        System.out.printf(
                Locale.ROOT,
                "%d of %d safe programs proved, median %.0f ms; %d of %d whose random runs fail found unsafe; wrong: %s%n",
                proofs.size(),
                rows.stream().filter(Row::safe).count(),
                proofs.isEmpty()
                        ? 0
                        : Benchmark.median(
                                proofs.stream().mapToDouble(Double::doubleValue).toArray()),
                found,
                rows.stream().filter(Row::failsAtRandom).count(),
                wrong);
    }

    private static Answer check(Path file, String options) throws IOException {
        Workspace workspace = new Workspace();
        workspace.setTimeout(Duration.ofSeconds(SECONDS));
        return workspace
                .execute("ownership(" + options + ") {" + Files.readString(file) + "\n}")
                .get(0);
    }
}
