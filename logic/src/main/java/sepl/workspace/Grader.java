package sepl.workspace;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import sepl.document.Block;
import sepl.document.Finding;
import sepl.document.Verdict;
import sepl.text.TextFiles;
import sepl.workspace.exercises.Exercise;
import sepl.workspace.exercises.Sheet;
import sepl.workspace.grading.HandedIn;
import sepl.workspace.grading.Submission;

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

    /** What a file turned out to hold. */
    public enum Holding {
        /** At least one answer to the sheet, though perhaps one that cannot be read. */
        ANSWERS,
        NO_ANSWERS,
        /** Exercises, and no answers of a student's. */
        SHEET
    }

    /** A report, with the reasons why a person should look at the file before trusting its marks. */
    public record Review(Report report, Holding holding, List<String> doubts) {}

    private final Duration timeout;
    private final Sheet sheet;
    private final String sheetText;

    /** Each answer and each definition gets this time, and all of a submission's definitions three times as much. */
    public Grader(Path sheetFile, Duration timeout) throws IOException {
        this.timeout = timeout;
        this.sheet = reading(sheetFile, Submission::sheet);
        this.sheetText = reading(sheetFile, TextFiles::read);
    }

    /** What each exercise is worth, in the sheet's order. */
    public Map<String, Integer> exercises() {
        Map<String, Integer> worth = new LinkedHashMap<>();
        sheet.exercises().forEach(exercise -> worth.put(exercise.name(), exercise.marks()));
        return worth;
    }

    /** The exception's message says why the file cannot be marked at all. */
    public Report grade(Path submission) throws IOException {
        return review(submission, String.valueOf(submission.getFileName())).report();
    }

    /** The same, with what else was noticed. Feedback calls the file by this name. */
    public Review review(Path submission, String name) throws IOException {
        return reading(submission, file -> review(HandedIn.read(file, name), name));
    }

    private Review review(HandedIn file, String name) {
        Submission code = new Submission(sheet, timeout, name).read(file.statements("code"));
        // A raw cell is also how one switches a cell off, so raw cells count only where the code cells have no answer.
        boolean needsRaw =
                !file.statements("raw").isEmpty() && !sheet.exercises().stream().allMatch(code::answers);
        Submission all = needsRaw ? new Submission(sheet, timeout, name).read(file.statements("code", "raw")) : code;
        List<Mark> marks = new ArrayList<>();
        List<String> doubts = new ArrayList<>();
        boolean answered = false;
        boolean complete = true;
        for (Exercise exercise : sheet.exercises()) {
            Submission counting = code.answers(exercise) ? code : all;
            Finding found = counting.mark(exercise);
            marks.add(new Mark(exercise.name(), requireNonNull(found.verdict()), exercise.marks(), found.blocks()));
            boolean given = counting.answers(exercise) || counting.isUnread(exercise);
            String stray = given ? null : file.placeOfAnswer(exercise.name(), counting.hasStub(exercise));
            if (stray != null) {
                doubts.add(stray + " seems to answer `" + exercise.name()
                        + "`, but not as a statement, so it has no marks");
            }
            if (counting.isUnread(exercise) && file.isFormatted()) {
                doubts.add("its answer to `" + exercise.name() + "` cannot be read, perhaps because it is "
                        + file.kind().description());
            }
            answered |= given || stray != null;
            complete &= given;
        }
        Report report = new Report(marks, code.errors());
        if (file.isCopyOf(sheetText) || (!answered && file.setsExercises())) {
            return new Review(report, Holding.SHEET, List.of());
        }
        if (!answered) {
            file.content().requireSepl();
            doubts.add(
                    sheet.exercises().stream().anyMatch(all::hasStub)
                            ? "every answer in it is blank"
                            : "it has no answer to this sheet");
        }
        if (!complete && !all.strangers().isEmpty()) {
            doubts.add("it answers `" + all.strangers().iterator().next() + "`, which is not on the sheet");
        }
        return new Review(report, answered ? Holding.ANSWERS : Holding.NO_ANSWERS, doubts);
    }

    private static <T> T reading(Path file, Function<Path, T> work) throws IOException {
        List<T> result = new ArrayList<>();
        new Workspace().readingFiles(() -> result.add(work.apply(file)), file.toString());
        return result.get(0);
    }
}
