package sepl.product;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import sepl.document.Answer;
import sepl.document.Verdict;
import sepl.render.TextRenderer;
import sepl.render.TextStyle;
import sepl.workspace.Grader;
import sepl.workspace.Workspace;

/** The exercises of the lessons, against the solutions and the wrong answers under tests/course. */
class CourseTest {
    private static final TextRenderer TEXT = new TextRenderer(TextStyle.PLAIN);

    private static List<Path> sheets() throws IOException {
        return Checkout.files("notebooks/sheets", ".sepl");
    }

    private static List<String> names(String pattern, String text) {
        return Pattern.compile(pattern, Pattern.MULTILINE)
                .matcher(text)
                .results()
                .map(match -> match.group(1))
                .distinct()
                .toList();
    }

    private static List<Answer> run(Path file) throws IOException {
        List<Answer> answers = new ArrayList<>();
        Workspace workspace = new Workspace();
        workspace.setTimeout(Duration.ofMinutes(1));
        workspace.execute(file, answers::add);
        assertThat(answers)
                .allSatisfy(answer ->
                        assertThat(answer.failed()).as(TEXT.render(answer)).isFalse());
        return answers;
    }

    @ParameterizedTest
    @MethodSource("sheets")
    void solutionsPassAndWrongAnswersGetTheirFeedback(Path sheet) throws IOException {
        run(sheet);
        List<String> exercises = names("^exercise (\\w+):", Files.readString(sheet));
        Path answers = Checkout.ROOT.resolve("tests/course").resolve(sheet.getFileName());
        assertThat(exercises)
                .hasSizeBetween(4, 8)
                .isEqualTo(names("^expect right: answer (\\w+):", Files.readString(answers)))
                .isEqualTo(names("^expect wrong: answer (\\w+):.* // ", Files.readString(answers)));
        List<String> lines = Files.readAllLines(answers);
        for (Answer answer : run(answers)) {
            if (answer.finding().verdict() == Verdict.WRONG) {
                assertThat(TEXT.render(answer).replaceAll("\\s+", " "))
                        .contains(lines.get(answer.line() - 1).split(" // ")[1]);
            }
        }
    }

    @ParameterizedTest
    @MethodSource("sheets")
    void theLessonAsItIsHandedOutEarnsNoMarks(Path sheet) throws IOException {
        Path lesson = Checkout.ROOT
                .resolve("notebooks")
                .resolve(sheet.getFileName().toString().replace(".sepl", ".ipynb"));
        assertThat(names("\"answer (\\w+):", Files.readString(lesson)))
                .isEqualTo(names("^exercise (\\w+):", Files.readString(sheet)));
        Grader.Report report = new Grader(sheet, Duration.ofMinutes(1)).grade(lesson);
        assertThat(report.marks()).allMatch(mark -> mark.verdict() == Verdict.BLANK);
        assertThat(report.errors()).isEmpty();
    }
}
