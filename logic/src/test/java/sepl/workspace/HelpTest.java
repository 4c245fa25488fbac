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

class HelpTest {
    @Test
    void everyStatementHasATopic() {
        assertThat(Help.topics())
                .containsAll(Statements.words())
                .containsAll(ColonCommands.NAMES)
                .doesNotHaveDuplicates();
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
