package sepl.workspace;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

/** The edges of {@code why} and {@code steps}. */
class ExplainingTest {
    private final Conversation sepl = new Conversation();

    @Test
    void thePartsThatAreNotToldAreCounted() {
        assertThat(sepl.say("why stack {x: 1} |= x > 0" + " && x > 0".repeat(6)))
                .endsWith("and the same goes for 1 more part\n");
        assertThat(sepl.say("why stack {x: 1} |= x < 0" + " || x < 0".repeat(7)))
                .endsWith("and the same goes for 2 more parts\n");
    }

    @Test
    void thePictureComesBeforeALongListOfUnfoldings() {
        assertThat(sepl.say("why stack {x: [1, 2, 3, 4, 5, 6, 7, 8]} |= list(x)"))
                .containsSubsequence("true", "[A] list(x)", "unfold list(l1)");
        assertThat(sepl.say("why stack {x: [1]} |= list(x)")).containsSubsequence("unfold list(l1)", "[A] list(x)");
    }

    @Test
    void theLegendHasTheArgumentsPutIn() {
        assertThat(sepl.say("why stack {x: 1, y: [2]} |= (x |-> 2, nil * x != nil)[y/x]"))
                .contains("[A] y |-> 2, nil")
                .doesNotContain("x |->", "x is");
    }

    @Test
    void aSymbolicArgumentKeepsTheNameUnderWhichItWasChosen() {
        sepl.given("pred between(k) = k > 3 && k < 4");
        assertThat(sepl.say("why stack {k: 1} |= exists j. between(j)"))
                .contains("unfold between(j): suppose j > 3; then j < 4 is false");
    }

    @Test
    void aFieldOfAParameterIsAFieldOfTheArgument() {
        sepl.given("pred small(x) = x.1 < 3");
        assertThat(sepl.say("why stack {x: 1, y: [7]} |= small(y)")).contains("y.1 < 3 is false: y.1 is 7");
    }

    @Test
    void aProgramOfAssertionsHasNoSteps() {
        assertThat(sepl.say("step wlp(true, {true})")).isEqualTo("backwards from the postcondition true\n");
        assertThat(sepl.say("step sp(emp, {true}; {emp})")).isEqualTo("forwards from the precondition emp\n");
    }
}
