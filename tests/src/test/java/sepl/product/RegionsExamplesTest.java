package sepl.product;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sepl.document.Answer;
import sepl.document.Verdict;
import sepl.render.TextRenderer;
import sepl.render.TextStyle;
import sepl.workspace.Workspace;

/** The files under examples/regions, and the advice that rejections give. */
class RegionsExamplesTest {
    private static String example(String name) throws IOException {
        return Files.readString(Checkout.ROOT.resolve("examples/regions/" + name + ".regions"));
    }

    private static String expect(Verdict verdict, String mode, String program) {
        Workspace workspace = new Workspace();
        workspace.setTimeout(Duration.ofMinutes(2));
        Answer answer = workspace.execute(mode + " regions {" + program + "}").get(0);
        String text = new TextRenderer(new TextStyle(false, false, 1000)).render(answer);
        assertThat(answer.finding().verdict()).as(text).isEqualTo(verdict);
        assertThat(text).doesNotContain("has no model");
        return text;
    }

    @Test
    void theHashTableIsVerifiedAndRuns() throws IOException {
        expect(Verdict.VALID, "verify", example("hashtable"));
        assertThat(expect(Verdict.OK, "run", example("hashtable"))).contains("[0, 0, 0, 3, 11, 0, 0, 7]");
        assertThat(expect(Verdict.ACCEPTED, "why", example("hashtable"))).contains("T-Get", "T-Set", "T-Length");
    }

    @Test
    void aResizeThatDoesNotRehashIsInvalid() throws IOException {
        assertThat(expect(Verdict.INVALID, "verify", example("broken/hashtable")))
                .contains("an invariant fails", "`chained(b)` is false");
    }

    @Test
    void theOldArrayIsRetired() throws IOException {
        assertThat(expect(Verdict.REJECTED, "", example("broken/stale"))).contains("`a` is used after it was retired");
        expect(Verdict.FAULT, "run", example("broken/stale"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            let t = x.p in x.p <- y.p; y.p <- t                           | x.p[0] = 3 && y.p[0] = 1
            let t = x.p in x.p <- x.q; x.q <- t                           | x.p[0] = 2 && x.q[0] = 1
            let a = x.p in let b = y.p in x.p <- b; a.length; y.p <- a    |
            let a = x.q in let b = y.p in x.q <- b; x.p[0] <- 0; y.p <- a | x.q[0] = 3 && y.p[0] = 2
            let t = x.p in x.p <- x.q; x.q <- y.p; y.p <- t               | x.p[0] = 2 && x.q[0] = 3 && y.p[0] = 1
            x.p <- y.p; y.p <- [4]                                        |
            """)
    void aSwapIsToldTheParallelAssignmentThatDoesIt(String swap, String outcome) {
        String start = "let x = {p = [1], q = [2]} in let y = {p = [3]} in ";
        Matcher advice =
                Pattern.compile("one parallel assignment: `(.*)`").matcher(expect(Verdict.REJECTED, "", start + swap));
        assertThat(advice.find()).isEqualTo(outcome != null);
        if (outcome != null) {
            expect(Verdict.VALID, "verify", start + advice.group(1) + "; assert(" + outcome + ")");
        }
    }

    @Test
    void aTypeThatIsExponentialAsATreeCanBePassed() {
        StringBuilder program = new StringBuilder("let id(x) = x in let x0 = {v = id(0)} in ");
        for (int i = 1; i <= 200; i++) {
            program.append("let x%d = {l = x%d, r = x%d} in ".formatted(i, i - 1, i - 1));
        }
        expect(Verdict.VALID, "verify", program + "id(x200)" + ".l.r".repeat(100) + ".v <- 1; assert(x0.v = 1)");
    }
}
