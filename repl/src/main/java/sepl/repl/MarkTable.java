package sepl.repl;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import sepl.document.Verdict;
import sepl.repl.GradingWorker.Result;
import sepl.text.Spelling;

/** The marks of a class, as CSV that a spreadsheet opens as it is. */
final class MarkTable {
    private final List<String> names;
    private final List<Integer> worth;
    private final StringBuilder rows = new StringBuilder();
    private int count;
    private int broken;
    private int undecided;
    private int doubtful;

    MarkTable(Map<String, Integer> exercises) {
        this.names = List.copyOf(exercises.keySet());
        this.worth = List.copyOf(exercises.values());
    }

    int exercises() {
        return names.size();
    }

    /** A submission that could not be marked has no total, and neither is it given a zero. */
    void add(String name, Path page, Result result) {
        List<String> marks = new ArrayList<>(Collections.nCopies(names.size(), ""));
        int total = 0;
        int open = 0;
        for (int i = 0; i < result.verdicts().size(); i++) {
            Verdict verdict = result.verdicts().get(i);
            int earned = verdict == Verdict.RIGHT ? worth.get(i) : 0;
            marks.set(i, verdict == Verdict.UNKNOWN ? text("undecided") : Integer.toString(earned));
            total += earned;
            open += verdict == Verdict.UNKNOWN ? 1 : 0;
        }
        boolean marked = !result.verdicts().isEmpty();
        List<String> row = new ArrayList<>(List.of(
                text(name),
                marked ? Integer.toString(total) : "",
                Integer.toString(worth.stream().mapToInt(each -> each).sum()),
                marked ? Integer.toString(open) : ""));
        row.addAll(marks);
        row.addAll(List.of(text(result.problem()), text(page.toString())));
        rows.append(String.join(",", row)).append("\r\n");
        count++;
        broken += marked ? 0 : 1;
        undecided += open;
        doubtful += marked && !result.problem().isEmpty() ? 1 : 0;
    }

    /** The byte-order mark tells Excel that this is UTF-8. */
    String csv() {
        return Stream.of(List.of("submission", "marks", "out of", "undecided"), names, List.of("problem", "feedback"))
                        .flatMap(List::stream)
                        .map(MarkTable::text)
                        .collect(Collectors.joining(",", "\uFEFF", "\r\n"))
                + rows;
    }

    /** An apostrophe keeps a spreadsheet from taking a name for a formula, a number or a date. */
    private static String text(String value) {
        String line = Names.inert(value);
        boolean misread = line.matches("\\s*[=+\\-@＝＋－＠].*|[\\d\\s.,:/eE%+-]+");
        return "\"" + (misread ? "'" : "") + line.replace("\"", "\"\"") + "\"";
    }

    String summary() {
        return "marked " + Spelling.count(count - broken, "submission")
                + (broken == 0 ? "" : ", and " + broken + " could not be marked")
                + (undecided == 0 ? "" : "; " + Spelling.count(undecided, "undecided answer") + " to look at")
                + (doubtful == 0
                        ? ""
                        : "; " + Spelling.count(doubtful, "marked submission") + " with a note under `problem`");
    }
}
