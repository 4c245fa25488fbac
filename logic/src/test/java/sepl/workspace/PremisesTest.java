package sepl.workspace;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayDeque;
import java.util.Deque;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import sepl.document.Block;
import sepl.document.Derivation;
import sepl.document.Verdict;

/** What sepl says of a premise that has no model, of one that leaves out a kind, and of a claim that it cannot settle. */
class PremisesTest {
    private final Conversation sepl = new Conversation().given(":set timeout 120");

    private String say(String statement) {
        return sepl.say(statement).replaceAll("\\s+", " ");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '@', textBlock = """
            verify {x |-> 1, 2 * x + 1 |-> 3, 4} dispose(x); dispose(x) {emp} @ `x + 1` is no location
            analyze dispose(x); dispose(x) from x |-> 1, 2 * x + 1 |-> 3, 4   @ `x + 1` is no location
            nil |-> 1, 2 |- emp                                               @ `nil` is no location
            x |-> 1, 2 * list(y) * x |-> 1, 3 |- emp                          @ both need the cell at `x`
            x |-> 1, 2 && x |-> 1, 3 |- emp                                   @ `x |-> 1, 2` and `x |-> 1, 3` contradict
            x |-> 1, 2 && y |-> 3, 4 |- emp                                   @ cannot describe the same heap
            x > 0 && list(y) && x < 0 |- emp                                  @ `x > 0` and `x < 0` contradict
            (exists a. a |-> _ * y |-> _ && a = y) |- emp                     @ `a |-> _`, `y |-> _` and `a = y`
            (x < x && emp) || 1 |-> _ |- x = 1                                @ none of its cases
            (mu X. exists n. x |-> _, n * X[n/x]) |- emp                      @ is false in every state
            """)
    void aPremiseWithoutAModelIsReportedWithItsCause(String statement, String cause) {
        assertThat(say(statement)).contains("has no model, so anything follows from it", cause);
    }

    @Test
    void soIsAContract() {
        sepl.given("pred endless(x) = exists n. x |-> _, n * endless(n)");
        sepl.given("proc p(x) requires {endless(x)} ensures {emp} = dispose(x); dispose(x)");
        assertThat(say("verify p")).contains("no heap satisfies `endless`", "valid");
    }

    @ParameterizedTest
    @ValueSource(strings = {"x |-> _ * x |-> _ |- false", "x |-> _ * x |-> _ -||- false", "list(x) |- true"})
    void noWarningWhereThatIsTheQuestion(String statement) {
        assertThat(say(statement)).isEqualTo("valid ");
    }

    @Test
    void aMissingKindIsNamedOnlyIfItMendsTheClaim() {
        assertThat(say("verify {x = n} x := x + 1 {x = n + 1}")).contains("x need not be an integer; with isint(x)");
        assertThat(say("verify {x |-> a, b} t := x.1; x.1 := t + 1 {x |-> a + 1, b}"))
                .contains("with isint(a) in");
        assertThat(say("true |- x + y = y + x")).contains("with isint(x) && isint(y) in the premise");
        assertThat(say("verify {x = n} x := x + 1 {x = n + 2}")).doesNotContain("need not");
    }

    @Test
    void theAdviceFitsTheQuestion() {
        assertThat(say("verify {list(x) && y ~> _} y.1 := 0 {list(x)}"))
                .contains("no countermodel", "`*` in place of `&&`")
                .doesNotContain("invariant", "time");
    }

    @Test
    void aProofStartsAtItsClaim() {
        assertThat(say("why x |-> 1, 2 * y |-> 3, 4 |- x != y"))
                .startsWith("valid x |-> 1, 2 * y |-> 3, 4 |- x != y [");
        assertThat(say("why x = y && y ~> 1, 2 |- x ~> _")).startsWith("valid x = y && y ~> 1, 2 |- x ~> _ [");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "!(x = x) |- !(x = 1)",
                "ls(x, y) * list(y) |- list(x)",
                "emp |- x = x => ls(x, x)",
                "x |-> y, z |- exists a. x |-> a, _ && !(a = w && w != y)"
            })
    void underPartialStacksEachLineOfAProofIsValid(String claim) {
        sepl.given(":set stacks partial");
        Deque<Derivation> lines = new ArrayDeque<>();
        for (Block block : sepl.last("why " + claim).blocks()) {
            if (block instanceof Block.Outline proof) {
                lines.addAll(proof.items());
            }
        }
        assertThat(lines).isNotEmpty();
        while (!lines.isEmpty()) {
            Derivation line = lines.pop();
            assertThat(sepl.last(line.claim().toString()).verdict())
                    .as(line.claim().toString())
                    .isEqualTo(Verdict.VALID);
            lines.addAll(line.premises());
        }
    }
}
