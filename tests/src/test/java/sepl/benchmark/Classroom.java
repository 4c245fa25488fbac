package sepl.benchmark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** {@code sepl grade} on a class whose students mix the course's solutions with its typical wrong answers. */
final class Classroom {
    private static final int STUDENTS = 200;
    private static final List<String> LESSONS = List.of("04-fixpoints", "07-triples");
    private static final int EXERCISES = 10;

    private Classroom() {}

    static void run() throws IOException {
        StringBuilder sheet = new StringBuilder();
        List<String> lines = new ArrayList<>();
        for (String lesson : LESSONS) {
            sheet.append(Files.readString(Benchmark.CHECKOUT.resolve("notebooks/sheets/" + lesson + ".sepl")));
            lines.addAll(Files.readAllLines(Benchmark.CHECKOUT.resolve("tests/course/" + lesson + ".sepl")));
        }
        List<String> parts = List.of(sheet.toString().split("(?m)^(?=exercise )", -1));
        Path folder = Files.createTempDirectory("sepl-benchmark");
        Files.writeString(
                folder.resolve("sheet.sepl"),
                parts.get(0) + String.join("", parts.subList(parts.size() - EXERCISES, parts.size())));
        Path submissions = Files.createDirectory(folder.resolve("submissions"));
        Random random = new Random(1);
        for (int student = 0; student < STUDENTS; student++) {
            Files.write(
                    submissions.resolve("student" + student + ".sepl"),
                    lines.stream()
                            .filter(line -> !line.startsWith("expect wrong") || random.nextInt(3) == 0)
                            .toList());
        }
        Path out = folder.resolve("marks");
        double[] times = Benchmark.times(
                1,
                () -> Start.launch(
                        "grade",
                        "--out",
                        out.toString(),
                        folder.resolve("sheet.sepl").toString(),
                        submissions.toString()));
        long undecided = Files.readAllLines(out.resolve("marks.csv")).stream()
                .skip(1)
                .filter(row -> row.contains("undecided"))
                .count();
        Benchmark.report(
                STUDENTS + " submissions of " + EXERCISES + " exercises",
                times,
                undecided + " with an undecided answer");
        Benchmark.delete(folder);
    }
}
