package sepl.workspace;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import sepl.document.Answer;
import sepl.sl.syntax.parse.Spellings;
import sepl.workspace.editor.Help;
import sepl.workspace.script.ColonWord;
import sepl.workspace.script.StatementWord;

class HelpTest {
    @Test
    void everyStatementHasATopic() {
        assertThat(Help.topics())
                .containsAll(StatementWord.spellings())
                .containsAll(ColonWord.spellings())
                .doesNotHaveDuplicates();
    }

    @Test
    void everySymbolThatIsNoPunctuationHasATopicInEachSpelling() {
        Conversation sepl = new Conversation();
        Spellings.ESCAPES.forEach((name, symbol) -> sepl.given(":help " + name).given(":help " + symbol));
        for (String symbol : "|-> ~> * -* && || ! => <=> |= |- -||- = != < <= > >= + - / % := ; _".split(" ", -1)) {
            sepl.given(":help " + symbol);
        }
    }

    @Test
    void anIdeaIsFoundByItsUsualNames() {
        Conversation sepl = new Conversation();
        for (String name : List.of("wand", "magic wand", "the wand", "wands", "-*", "−∗")) {
            assertThat(sepl.say(":help " + name)).startsWith("wand: separating implication");
        }
        assertThat(sepl.say(":help frame")).startsWith("frame: the frame rule").contains(":help effects");
        assertThat(sepl.say(":help points to")).startsWith("points-to:");
        assertThat(sepl.say(":help")).contains("wand, frame");
        assertThat(sepl.say(":help wnad")).contains("there is no help on `wnad`", "wand");
    }

    @TestFactory
    Stream<DynamicTest> everyExampleRuns(@TempDir Path folder) {
        return Help.all().stream()
                .map(topic -> dynamicTest(topic.names().get(0), () -> {
                    List<Answer> answers = new ArrayList<>();
                    new Workspace()
                            .execute(Files.writeString(folder.resolve("example.sepl"), topic.example()), answers::add);
                    assertThat(answers).isNotEmpty().noneMatch(Answer::failed);
                }));
    }
}
