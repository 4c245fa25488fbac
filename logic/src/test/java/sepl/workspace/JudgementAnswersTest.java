package sepl.workspace;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import sepl.document.Finding;

/** What the statements about all states show, besides their verdicts. */
class JudgementAnswersTest {
    private static final List<String> QUESTIONS = List.of(
            "why ls(x, y) * list(y) |- list(x)",
            "ls(x, y) * ls(y, z) |- ls(x, z)",
            "models tree(x)",
            "sat x |-> a, b * y |-> c, d && a > c + 3",
            "verify {list(x)} while x != nil do t := x.2; dispose(x); x := t done {emp}",
            "verify {list(x)} while x != nil do dispose(x); x := x.2 done {emp}",
            "stack {x: a, y: g} heap {a: (1, g)} |= list(y) -* list(x)");

    private final Conversation talk = new Conversation();

    @Test
    void anAnswerDoesNotDependOnEarlierQuestions() {
        Map<String, String> alone =
                QUESTIONS.stream().collect(Collectors.toMap(text -> text, text -> new Conversation().say(text)));
        Random random = new Random(1);
        for (int i = 0; i < 3 * QUESTIONS.size(); i++) {
            String question = QUESTIONS.get(random.nextInt(QUESTIONS.size()));
            assertThat(talk.say(question)).isEqualTo(alone.get(question)).doesNotStartWith("unknown");
        }
    }

    @Test
    void aProofShowsNoNameThatTheSearchMadeUp() {
        assertThat(talk.say("why exists y. x |-> _, y * ls(y, x) |- exists y. ls(x, y) * y |-> _, x"))
                .startsWith("valid")
                .doesNotContainPattern("[A-Za-z][0-9]");
    }

    @Test
    void aProofNamesItsRulesAndHasShortNames() {
        assertThat(talk.say(QUESTIONS.get(0)))
                .contains(
                        "induction: unfold ls on the left",
                        "x |-> _, n * ls(n, y)",
                        "induction hypothesis",
                        "match the cell at x");
    }

    @Test
    void aCountermodelReadsBackAndRefutesTheClaim() {
        String model = talk.workspace.execute(QUESTIONS.get(1)).get(0).finding().part(Finding.Part.MODEL);
        assertThat(talk.say(model + " |= ls(x, y) * ls(y, z) && !ls(x, z) && !(!emp * !emp * !emp)"))
                .isEqualTo("true\n");
    }

    @Test
    void aFailingRunCanBeReplayed() {
        String command = "x := cons(1, 2); dispose(x); y := cons(3, 4)";
        Finding found = talk.workspace
                .execute("verify {emp} " + command + " {x != y}")
                .get(0)
                .finding();
        talk.say("run " + command + " on " + found.part(Finding.Part.MODEL) + " allocating "
                + found.part(Finding.Part.ALLOCATING) + " as end");
        assertThat(talk.say("end |= x = y")).isEqualTo("true\n");
    }

    @Test
    void anInferredOutlineIsItselfAProof() {
        String outline = talk.say(
                "verify {list(c)} p := nil; while c != nil do n := c.2; c.2 := p; p := c; c := n done {list(p)}");
        assertThat(outline).contains("invariant {list(c) * list(p)}");
        assertThat(talk.say("verify" + outline.substring("valid".length()).replace("\n", "\n  ")))
                .startsWith("valid");
    }

    @Test
    void aWeakInvariantComesWithItsObligation() {
        assertThat(
                        talk.say(
                                "verify {list(x)} while x != nil invariant {list(x) * true} do t := x.2; dispose(x); x := t done {emp}"))
                .startsWith("unknown")
                .contains("is too weak", "{list(x) * true} assume x = nil {emp}", "left over");
    }

    @Test
    void theFirstWrongStepOfAnOutlineIsNamed() {
        assertThat(talk.say("verify {x |-> 1, 2} y := x.1; {x |-> 1, 2 && y = 2} x.2 := y {x |-> 1, 1}"))
                .startsWith("invalid")
                .contains("this step fails: {x |-> 1, 2} y := x.1 {", "y = 2 is false: y is 1");
    }

    @Test
    void anOpenQuestionSaysWhatWasTried() {
        talk.say(
                ":set timeout 1\npred c(x, n) = (n = 1 && emp) || exists y. x |-> n, y * (n % 2 = 0 && c(y, n / 2) || n % 2 = 1 && c(y, 3 * n + 1))");
        assertThat(talk.say("sat c(x, 27)")).startsWith("unknown").contains("found no proof");
    }

    @Test
    void theBranchesOfAConditionalAreNoTriple() {
        assertThat(talk.given("program p = if b then {x = 1} else {x = 1} fi").say("verify p"))
                .contains("`verify` takes a triple or a procedure");
    }
}
