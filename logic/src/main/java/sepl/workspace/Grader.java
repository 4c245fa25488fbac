package sepl.workspace;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import sepl.document.Block;
import sepl.document.Verdict;

/** Marks submissions against one sheet. A submission's statements can only define names and give answers. */
public final class Grader {
    /** One exercise of one submission. The verdict is {@code error} where the answer could not be read. */
    public record Mark(String exercise, Verdict verdict, int worth, List<Block> feedback) {
        public int earned() {
            return verdict == Verdict.RIGHT ? worth : 0;
        }
    }

    /** A mark for each exercise, in the sheet's order, and the errors of the submission's other statements. */
    public record Report(List<Mark> marks, List<Block> errors) {}

    private final Duration timeout;
    private final Sheet sheet;

    /** Each answer and each definition gets this time, and all of a submission's definitions three times as much. */
    public Grader(Path sheetFile, Duration timeout) throws IOException {
        this.timeout = timeout;
        this.sheet = reading(sheetFile, Submission::sheet);
    }

    /** What each exercise is worth, in the sheet's order. */
    public Map<String, Integer> exercises() {
        Map<String, Integer> worth = new LinkedHashMap<>();
        sheet.exercises().forEach(exercise -> worth.put(exercise.name(), exercise.marks()));
        return worth;
    }

    /** The exception's message says why the file cannot be marked at all. */
    public Report grade(Path submission) throws IOException {
        return reading(submission, new Submission(sheet, timeout)::mark);
    }

    private static <T> T reading(Path file, Function<Path, T> work) throws IOException {
        List<T> result = new ArrayList<>();
        new Workspace().readingFiles(() -> result.add(work.apply(file)), file.toString());
        return result.get(0);
    }
}
