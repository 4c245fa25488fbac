package sepl.workspace;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import sepl.document.Answer;
import sepl.document.Verdict;

/** Bad and endless input gets a clear message, and loses nothing. */
class LimitsTest {
    private final Conversation sepl = new Conversation().given("formula kept = true");

    @AfterEach
    void definitionsSurvive() {
        sepl.given(":set timeout 60\nexpect true: empty |= kept");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '~',
            value = {"(~true~)", "!~true~", "exists x. ~true~", "true => ~true~", "mu X. ~true~"})
    void formulasNestToTheLimitAndNoFurther(String open, String middle, String close) {
        String end = close == null ? "" : close;
        sepl.given(":set timeout 60\nexpect true: empty |= " + open.repeat(9990) + " " + middle + end.repeat(9990));
        assertThat(sepl.say("empty |= " + open.repeat(100_000) + " " + middle + end.repeat(100_000)))
                .contains("limit of 10,000 levels");
    }

    @Test
    void longChainsAreNotNesting() {
        sepl.given(":set timeout 60\nexpect true: empty |= emp" + " * emp".repeat(50_000));
        sepl.given("expect true: empty |= 0" + " + 1".repeat(50_000) + " = 50000");
        sepl.given("expect true: stack {x: 0} |= wlp(x = 20000, skip" + "; x := x + 1".repeat(20_000) + ")");
    }

    @Test
    void integersHaveAtMostAMillionDigits() {
        assertThat(sepl.say("empty |= 1 < " + "9".repeat(1_000_001))).contains("a million digits");
        assertThat(sepl.say(":set timeout 60\nrun while true do x := x * x done on stack {x: 2}"))
                .contains("a million digits");
    }

    @Test
    void anEndlessProgramIsUnknown() {
        assertThat(sepl.last("run while true do x := 1 - x done on stack {x: 0}")
                        .reason())
                .contains("never ends");
        sepl.given(":set timeout 0.2");
        assertThat(sepl.last("run while true do x := x + 1 done on stack {x: 0}")
                        .reason())
                .contains("time ran out", ":set timeout");
        assertThat(sepl.last("stack {x: 0} |= wlp(false, while true do x := x + 1 done)")
                        .verdict())
                .isEqualTo(Verdict.UNKNOWN);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "run while true do x := x + 1 done on stack {x: 0}",
                "empty |= forall a, b, c. a > 0 && b > 0 && c > 0 => (a * a * a * a * a) + (b * b * b * b * b) != (c * c * c * c * c) + 4"
            })
    void anInterruptStopsTheStatementAndTheRestOfItsInput(String endless) {
        sepl.given(":set timeout 1000");
        List<Answer> answers = new ArrayList<>();
        sepl.workspace.execute("input", "empty |= true\n" + endless + "\nformula kept = false", answer -> {
            if (answers.isEmpty()) {
                CompletableFuture.delayedExecutor(700, TimeUnit.MILLISECONDS).execute(sepl.workspace::interrupt);
            }
            return answers.add(answer);
        });
        assertThat(answers).hasSize(2);
        assertThat(answers.get(1).finding().reason()).startsWith("interrupted");
    }

    @Test
    void usersTextCannotControlTheTerminal() {
        assertThat(sepl.say("empty |= x = \u001B[2J\u202E"))
                .doesNotContain("\u001B", "\u202E")
                .contains("U+001B");
    }
}
