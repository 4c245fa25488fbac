package sepl.product;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import sepl.document.Answer;
import sepl.document.Verdict;
import sepl.render.TextRenderer;
import sepl.render.TextStyle;
import sepl.workspace.Workspace;

/** The files under examples/ufrl. In a broken one, a comment {@code // fails: KIND} marks each line to be reported. */
class UfrlExamplesTest {
    private static final Pattern MARK = Pattern.compile("// fails: (\\w+)");
    private static final Pattern REPORT = Pattern.compile("(?s)this can fail: (\\w+):.*?\n  (\\d+) \\| ");

    private static List<Path> sound() throws IOException {
        return Checkout.files("examples/ufrl", ".ufrl");
    }

    private static List<Path> broken() throws IOException {
        return Checkout.files("examples/ufrl/broken", ".ufrl");
    }

    private static String expect(Verdict verdict, String mode, Path file) throws IOException {
        Workspace workspace = new Workspace();
        workspace.setTimeout(Duration.ofMinutes(2));
        Answer answer = workspace
                .execute(mode + " ufrl {" + Files.readString(file) + "}")
                .get(0);
        String text = new TextRenderer(new TextStyle(false, false, 1000)).render(answer);
        assertThat(answer.finding().verdict()).as(text).isEqualTo(verdict);
        assertThat(text).doesNotContain("has no model");
        return text;
    }

    @ParameterizedTest
    @MethodSource("sound")
    void isVerifiedAndRunsUnderTheMonitor(Path file) throws IOException {
        expect(Verdict.VALID, "", file);
        expect(Verdict.OK, "run", file);
    }

    @ParameterizedTest
    @MethodSource("broken")
    void isReportedAtTheMarkedObligations(Path file) throws IOException {
        List<String> lines = Files.readAllLines(file);
        List<String> marked = new ArrayList<>();
        for (int i = 0; i < lines.size(); i++) {
            Matcher mark = MARK.matcher(lines.get(i));
            if (mark.find()) {
                marked.add(mark.group(1) + " in line " + (i + 1));
            }
        }
        assertThat(REPORT.matcher(expect(Verdict.INVALID, "", file))
                        .results()
                        .map(report -> report.group(1) + " in line " + report.group(2)))
                .containsExactlyElementsOf(marked);
    }

    @Test
    void theMonitorStopsDagMarkingAsPrinted() throws IOException {
        assertThat(expect(Verdict.FAULT, "run", Checkout.ROOT.resolve("examples/ufrl/broken/dag.ufrl")))
                .contains("at the call of `mark`, the precondition");
    }

    @Test
    void eachJudgementIsDerived() throws IOException {
        assertThat(expect(Verdict.VALID, "why", Checkout.ROOT.resolve("examples/ufrl/judgements.ufrl")))
                .contains("[WHILE]", "[FRM 1]", "in UFRL: [reads region{z.f}]")
                .doesNotContain("No derivation", "not derived");
    }

    @Test
    void theSmallExamplesHaveDerivations() throws IOException {
        for (String name : List.of("rules", "recell")) {
            assertThat(expect(Verdict.VALID, "why", Checkout.ROOT.resolve("examples/ufrl/" + name + ".ufrl")))
                    .contains("[SEQ1]", "FRM]", "is immune from", "[CALL]")
                    .doesNotContain("No derivation");
        }
    }
}
