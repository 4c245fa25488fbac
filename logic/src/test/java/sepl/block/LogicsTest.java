package sepl.block;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import sepl.document.Answer;
import sepl.document.Problem;
import sepl.render.TextRenderer;
import sepl.render.TextStyle;
import sepl.sl.testing.Trials;
import sepl.workspace.Workspace;

/** What every logic with a language of its own must do alike. */
class LogicsTest {
    private static Answer answer(String statement, Duration timeout) {
        Workspace workspace = new Workspace();
        workspace.setTimeout(timeout);
        return workspace.execute(statement).get(0);
    }

    private static String say(String statement) {
        return new TextRenderer(TextStyle.PLAIN).render(answer(statement, Trials.AMPLE));
    }

    @ParameterizedTest
    @ValueSource(strings = {"run regions { 1%s }", "run restrict { 1%s }", "run ufrl { var x := 1%s; }"})
    void aLongIntegerIsShownByItsSize(String statement) {
        assertThat(say(statement.replace("%s", "0".repeat(400))))
                .contains("(an integer of 1,")
                .doesNotContain("000000");
    }

    @ParameterizedTest
    @CsvSource({"ownership, /*, */", "regions, /*, */", "regions, (*, *)", "restrict, /*, */", "ufrl, /*, */"})
    void aCommentThatIsNeverClosedIsCalledSo(String logic, String open, String close) {
        Problem problem = answer("%%" + logic + "\n" + open + " one\ntwo", Trials.AMPLE)
                .finding()
                .refusal();
        assertThat(problem.message()).isEqualTo("this comment is never closed");
        assertThat(problem.place().text()).isEqualTo(open);
        assertThat(problem.mend()).contains(close);
    }

    @Test
    void aMendOffersOnlySymbolsOfTheLanguage() {
        assertThat(say("empty |= true | true")).contains("did you mean `||`, `|=` or `|->`?");
        assertThat(say("regions { true | true }")).contains("did you mean `||` or `|->`?");
        assertThat(say("restrict { 1 | 1 }")).contains("means nothing here").doesNotContain("did you mean");
    }

    @Test
    void aWarningHasItsPlace() {
        assertThat(answer("ownership { { let p = null in { 1 = 2; *p } } }", Trials.AMPLE)
                        .finding()
                        .blocks())
                .filteredOn(Problem.class::isInstance)
                .extracting(block -> ((Problem) block).place().text())
                .containsExactly("1 = 2", "*p");
    }

    @Test
    void theTimeoutThatIsAdvisedFollowsTheOneThatRanOut() {
        String hard = "ufrl(effort = 1000) { method m(a: int, b: int, c: int) requires a > 0 && b > 0 && c > 0; pure;"
                + " { assert (a*a*a*a*a) + (b*b*b*b*b) != (c*c*c*c*c) + 4; } }";
        assertThat(answer(hard, Duration.ofMillis(500)).finding().reason()).contains("`:set timeout 3`");
    }
}
