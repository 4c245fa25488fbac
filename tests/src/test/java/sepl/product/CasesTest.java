package sepl.product;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.TestFactory;
import sepl.document.Answer;
import sepl.document.Finding;
import sepl.document.Problem;
import sepl.render.TextRenderer;
import sepl.render.TextStyle;
import sepl.workspace.Workspace;

/** The tests that are written in sepl itself, under tests/cases. */
@Order(4)
class CasesTest {
    private static final TextRenderer TEXT = new TextRenderer(TextStyle.PLAIN);

    @TestFactory
    Stream<DynamicTest> everyExpectPasses() throws IOException {
        List<Answer> answers = new ArrayList<>();
        for (Path file : Checkout.files("tests/cases", ".sepl")) {
            Workspace workspace = new Workspace();
            workspace.setTimeout(Duration.ofMinutes(1));
            workspace.execute(file, answers::add);
        }
        return answers.stream()
                .filter(answer -> answer.passed() != null || answer.failed())
                .map(answer -> dynamicTest(
                        Path.of(answer.file()).getFileName() + ":" + answer.line(),
                        () -> assertThat(answer.failed())
                                .as("%s:%d%n%s", answer.file(), answer.line(), TEXT.render(answer))
                                .isFalse()));
    }

    private static Stream<String[]> rows(String file) throws IOException {
        return Files.readAllLines(Checkout.ROOT.resolve("tests/cases").resolve(file)).stream()
                .filter(line -> !line.startsWith("#"))
                .map(line -> line.split("\t", -1));
    }

    private static String[] symbols(String formula) {
        return formula.replaceAll("\\b[a-z]\\b'*", "v").split("[ (),]+");
    }

    /** The same symbols, up to their order and the names of variables. The property tests hold the meaning. */
    @TestFactory
    Stream<DynamicTest> simplifiedFormulasAreShort() throws IOException {
        return rows("simplify.tsv")
                .map(row -> dynamicTest(row[0], () -> {
                    String shown = new Workspace()
                            .execute("show " + row[0])
                            .get(0)
                            .finding()
                            .part(Finding.Part.FORMULA);
                    assertThat(symbols(shown)).as(shown).containsExactlyInAnyOrder(symbols(row[1]));
                }));
    }

    @TestFactory
    Stream<DynamicTest> errorsShowThePlaceAndTheMend() throws IOException {
        return rows("errors.tsv")
                .map(row -> dynamicTest(row[0], () -> {
                    Problem problem =
                            new Workspace().execute(row[0]).get(0).finding().refusal();
                    assertThat(problem.place().text()).isEqualTo(row[1]);
                    assertThat(problem.message() + " / " + problem.mend()).contains(row[2]);
                }));
    }

    @TestFactory
    Stream<DynamicTest> explanationsNameTheCause() throws IOException {
        return rows("why.tsv")
                .map(row -> dynamicTest(row[0], () -> {
                    String text = TEXT.render(
                                    new Workspace().execute("why " + row[0]).get(0))
                            .replaceAll("\\s+", " ");
                    assertThat(text).contains(Arrays.copyOfRange(row, 1, row.length));
                }));
    }
}
