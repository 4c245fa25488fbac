package sepl.workspace;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sepl.document.Verdict;

/** Sheets, and answers to their exercises. */
class ExercisesTest {
    private static final String SHEET = """
            given pred pair(x) = exists n. x |-> _, n * n |-> _, nil
            pred secret(x) = (x = nil && emp) || exists n. x |-> 41, n * secret(n)
            exercise all: formula
              ask "A list at `x`" "of one number."
              means secret(x)
              hint "First."
              hint "Second."
            exercise before: formula
              ask "A wlp."
              means wlp(emp, dispose(x))
              forbid wlp, -*
            exercise both: formula
              ask "A pair at `x`, and a list at `y`."
              means pair(x) * list(y)
            exercise clear: program
              ask "Dispose of a list."
              proves {list(x)} answer {emp}
            exercise steps: outline
              ask "Prove it."
              proves {list(x)} while x != nil do t := x; x := t.2; dispose(t) done {emp}
            """;

    @TempDir
    Path folder;

    private final Conversation sepl = new Conversation();

    private String open(String sheet) throws IOException {
        return sepl.say(":sheet " + Files.writeString(folder.resolve("my sheet.sepl"), sheet));
    }

    @BeforeEach
    void openTheSheet() throws IOException {
        assertThat(open(SHEET)).contains("`all`, `before`", "defined for you: `pair`");
    }

    @Test
    void theSolutionIsNeverShown() throws IOException {
        String said =
                sepl.say("exercise all\n:sheet\n:defs\nanswer all: list(x)\nanswer all: emp\nanswer all: secre(x)");
        assertThat(said).contains("A list at `x` of one number.", "should not").doesNotContain("secret", "41");
        assertThat(sepl.last("answer all: secret(x)").verdict()).isEqualTo(Verdict.ERROR);
        assertThat(open(SHEET.replace("41, n", "41 n")))
                .contains("error at line 2")
                .doesNotContain("41 n");
        assertThat(open(SHEET.replace("means secret(x)", "means secret(x, 41)")) + sepl.say("answer all: emp"))
                .contains("the sheet cannot check this answer")
                .doesNotContain("x, 41");
    }

    @Test
    void theSheetKeepsItsOwnNames() {
        sepl.given("""
                expect right: answer both: list(y) * pair(x)
                pred secret(x) = x = nil && emp
                expect wrong: answer all: secret(x)
                pred list(x) = x = nil && emp
                expect wrong: answer both: pair(x) * list(y)
                expect right: answer both: pair(x) * ls(y, nil)
                pred pair(x) = emp
                expect wrong: answer both: pair(x) * ls(y, nil)
                pred secret(z) = (exists t. secret(t) * z |-> 41, t) || (emp && z = nil)
                expect right: answer all: secret(x)""");
    }

    @Test
    void aShortcutIsFoundThroughDefinitionsAndInAnySpelling() {
        sepl.given("formula f = WLP(emp, dispose(x))\nformula g = f && true");
        assertThat(sepl.say("answer before: g")).startsWith("wrong: your answer uses `wlp`, through `f`");
        assertThat(sepl.say("answer before: emp −∗ x ↦ _")).startsWith("wrong: your answer uses `-*`");
        sepl.given("expect right: answer before: x |-> _\nexpect blank: answer before: x |-> ...");
    }

    @Test
    void hintsComeOneAtATime() {
        assertThat(sepl.say("hint all")).isEqualTo("First.\n`hint all 2` says more.\n");
        assertThat(sepl.say("hint all 2")).isEqualTo("Second.\n");
        assertThat(sepl.say("hint all 3")).contains("has 2 hints");
    }

    @Test
    void aProgramThatNeverEndsIsWrong() {
        assertThat(sepl.say("answer clear: while x != nil do skip done")).startsWith("wrong: your program never ends");
        sepl.given("expect right: answer clear: while x != nil do n := x.2; dispose(x); x := n done");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '~',
            value = {
                "while x != nil invariant {list(x)} do t := x {t != nil && list(t)} x := t.2 {t |-> _, x * list(x)} dispose(t) done~right",
                "while x != nil invariant {list(x)} do t := x {list(t)} x := t.2 {t |-> _, x * list(x)} dispose(t) done~this step fails",
                "while x != nil do t := x {true} x := t.2 {true} dispose(t) done~needs an invariant",
                "while x != nil invariant {list(x)} do t := x; x := t.2; dispose(t) done~an assertion is missing",
                "while x != nil invariant {list(x)} do t := x {true} x := t.2 done~leaves out `dispose(t)`",
                "while true invariant {true} do skip done~where the program has `while x != nil`"
            })
    void anOutlineIsOfTheProgramAndHasEveryStep(String outline, String feedback) {
        assertThat(sepl.say("answer steps: " + outline)).contains(feedback);
    }

    @Test
    void anOutlineCallsTheProceduresOfTheSheet() throws IOException {
        open("""
                given proc drop(x) requires {x |-> _} ensures {emp} = dispose(x)
                exercise twice: outline
                  ask "Prove it."
                  proves {x |-> _ * y |-> _} drop(x); drop(y) {emp}
                """);
        sepl.given("""
                expect right: answer twice: drop(x) {y |-> _} drop(y)
                proc drop(x) requires {true} ensures {false} = drop(x)
                expect wrong: answer twice: drop(x) {false} drop(y)
                expect right: answer twice: drop(x) {y |-> _} drop(y)
                """);
    }

    @Test
    void anAnswerThatIsNotDecidedIsNeitherRightNorWrong() {
        sepl.given(":set timeout 0.5");
        sepl.given(
                "expect unknown: answer before: x |-> _ && forall n. n > 0 => mu X. n = 1 || (n % 2 = 0 && X[n/2/n]) || (n % 2 = 1 && X[3 * n + 1/n])");
    }

    @Test
    void aSavedWorkspaceHasItsSheet() {
        Path saved = folder.resolve("saved.sepl");
        sepl.given("formula mine = pair(x) * list(y)\n:save " + saved + "\n:reset\nexpect error: answer both: emp");
        sepl.given(":load " + saved + "\nexpect right: answer both: mine");
    }

    @Test
    void theNewWordsStillWorkAsNames() {
        sepl.given(
                "formula answer = hint = given\nexpect true: stack {hint: 1, given: 1} |= answer\nexercise > 0 |- exercise >= 0");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '~',
            value = {
                "exercise e: formul~formula, model",
                "exercise e: formula/ means emp~has no question",
                "exercise e: formula/ ask \"?\"~has no check",
                "exercise e: formula/ ask \"?\"/ mean emp~did you mean `means`?",
                "exercise e: model/ ask \"?\"/ means emp~cannot check this kind",
                "exercise e: model/ ask \"?\"/ expect true: empty |= emp~does not look at the answer",
                "exercise e: program/ ask \"?\"/ proves {emp} answer {lst(x)}~did you mean",
                "formula f = emp/given formula g = f~students do not get"
            })
    void aTeacherIsToldWhatIsWrongWithASheet(String lines, String message) {
        assertThat(new Conversation().say(lines.replace("/", "\n"))).contains("error: ", message);
    }
}
