package sepl.workspace;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Collectors;
import sepl.document.Answer;
import sepl.document.Finding;
import sepl.render.TextRenderer;
import sepl.render.TextStyle;

/** A workspace, spoken to in text. */
final class Conversation {
    final Workspace workspace = new Workspace();

    /** What the statements print, in ASCII. */
    String say(String text) {
        TextRenderer renderer = new TextRenderer(TextStyle.PLAIN);
        return workspace.execute(text).stream().map(renderer::render).collect(Collectors.joining());
    }

    /** Runs statements, none of which may fail. */
    Conversation given(String text) {
        for (Answer answer : workspace.execute(text)) {
            assertThat(answer.failed())
                    .as(new TextRenderer(TextStyle.PLAIN).render(answer))
                    .isFalse();
        }
        return this;
    }

    Finding last(String text) {
        List<Answer> answers = workspace.execute(text);
        return answers.get(answers.size() - 1).finding();
    }
}
