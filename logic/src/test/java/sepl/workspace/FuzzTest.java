package sepl.workspace;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import sepl.sl.testing.Generator;

/** Seeded damage to the examples of the help never gets more than a refusal. */
class FuzzTest {
    private static final List<String> PIECES = List.of(
            "(",
            ")",
            "{",
            "}",
            "[",
            "]",
            ",",
            ";",
            ".",
            "*",
            "-*",
            "|->",
            "_",
            "!",
            "=",
            ":=",
            "/",
            "mu X.",
            "X",
            "exists x.",
            "nil",
            "0",
            "-1",
            "'a",
            "\"",
            "\n",
            "\n ",
            "while",
            "done",
            "with",
            "wlp(",
            "|=",
            "let A =",
            "in",
            "x.1",
            "on",
            "as",
            "\uD83D\uDE00");

    @Test
    void damagedStatementsAreRefusedOrAnswered() {
        List<String> examples = Help.all().stream()
                .map(Help.Topic::example)
                .filter(text -> !text.startsWith(":") && !text.contains(" to \""))
                .toList();
        Generator.seeds(4000).forEach(seed -> {
            Random random = new Random(seed);
            List<String> words = new ArrayList<>(
                    List.of(examples.get(random.nextInt(examples.size())).split("(?<=[ (,])|(?=[),])", -1)));
            for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
                int at = random.nextInt(words.size());
                String piece = random.nextBoolean()
                        ? PIECES.get(random.nextInt(PIECES.size()))
                        : words.get(random.nextInt(words.size()));
                words.set(at, List.of("", piece, piece + " " + words.get(at)).get(random.nextInt(3)));
            }
            String text = String.join("", words);
            Conversation sepl = new Conversation().given(":set timeout 0.3");
            assertThat(sepl.say(text)).as(text).doesNotContain("fault of its own");
            Editor editor = sepl.workspace.editor();
            editor.isUnfinished(text);
            editor.highlight(text);
            editor.complete(text, random.nextInt(text.length() + 1));
        });
    }
}
