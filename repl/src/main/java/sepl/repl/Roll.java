package sepl.repl;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import sepl.repl.GradingWorker.Result;
import sepl.repl.Intake.Item;
import sepl.repl.Students.Evidence;
import sepl.repl.Students.Student;
import sepl.text.FileKind;
import sepl.text.Spelling;
import sepl.workspace.Grader.Holding;

/** Looks at a class's marked files together: which of them get no row, and which students sent several. */
final class Roll {
    private static final Set<FileKind> BY_PRODUCTS = Set.of(FileKind.SVG, FileKind.DOT, FileKind.BINARY);
    private static final int MOST_NAMED = 3;

    /** A file, and how marking it went. */
    record Marked(Item item, Result result) {
        boolean hasAnswers() {
            return result.holding() == Holding.ANSWERS;
        }
    }

    private final Students students;
    private final Map<Student, List<Marked>> files = new HashMap<>();

    Roll(List<Marked> all) {
        students = new Students(all.stream()
                .filter(Marked::hasAnswers)
                .map(marked -> marked.item.place())
                .toList());
        for (Marked marked : all) {
            files.computeIfAbsent(student(marked), student -> new ArrayList<>()).add(marked);
        }
    }

    private Student student(Marked marked) {
        return students.of(marked.item.place());
    }

    private List<Marked> siblings(Marked marked) {
        return Objects.requireNonNull(files.get(student(marked))).stream()
                .filter(other -> !other.equals(marked))
                .toList();
    }

    /** Why a file gets no row; null if it gets one. A file is dropped for another only on more than a guess. */
    @Nullable
    String reasonToLeaveOut(Marked marked) {
        if (marked.result.holding() == Holding.SHEET) {
            return "it is a copy of a sheet, with no answers of its own";
        }
        boolean empty = marked.result.holding() == Holding.NO_ANSWERS;
        if (empty
                && Students.isReceipt(marked.item.place())
                && !siblings(marked).isEmpty()) {
            return "it is Blackboard's note of an attempt";
        }
        boolean spare = (empty || BY_PRODUCTS.contains(marked.item.kind())) && !isLooseWork(marked.item);
        if (spare && student(marked).evidence() != Evidence.GUESS) {
            for (Marked other : siblings(marked)) {
                if (other.hasAnswers()) {
                    return "it has no answer to this sheet; those are in " + other.item.name();
                }
            }
        }
        return null;
    }

    /** A notebook or a .sepl file outside any zip always has a row. */
    private static boolean isLooseWork(Item item) {
        return item.hasOwnExtension() && item.place().folders().stream().noneMatch(Intake.Folder::isZip);
    }

    /** The result for the table. Some other text that has no answers in it is not given a zero. */
    Result row(Marked marked) {
        Result result = marked.result;
        if (result.holding() == Holding.NO_ANSWERS
                && marked.item.kind() != FileKind.NOTEBOOK
                && !marked.item.hasOwnExtension()) {
            result = new Result(List.of(), result.problem(), result.holding());
        }
        Student student = student(marked);
        List<String> others = siblings(marked).stream()
                .filter(other -> other.hasAnswers()
                        || (marked.hasAnswers() && other.result.holding() == null && reasonToLeaveOut(other) == null))
                .map(other -> other.item.name())
                .toList();
        if (others.isEmpty()) {
            return result;
        }
        List<String> named = new ArrayList<>(others.subList(0, Math.min(others.size(), MOST_NAMED)));
        if (others.size() > MOST_NAMED) {
            named.add(others.size() - MOST_NAMED + " more");
        }
        String opening = student.evidence() == Evidence.CERTAIN
                ? "the same student also sent "
                : "the same student may also have sent ";
        return result.noting(opening + Spelling.list(named, "and"));
    }
}
