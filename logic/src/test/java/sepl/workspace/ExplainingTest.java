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
    void aProgramOfAssertionsHasNoSteps() {
        assertThat(sepl.say("step wlp(true, {true})")).isEqualTo("backwards from the postcondition true\n");
        assertThat(sepl.say("step sp(emp, {true}; {emp})")).isEqualTo("forwards from the precondition emp\n");
    }
}
