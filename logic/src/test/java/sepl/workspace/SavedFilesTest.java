package sepl.workspace;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Isolated;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sepl.render.TextRenderer;
import sepl.render.TextStyle;

/** Each kind of file gives the same answers however it was saved, and whatever the locale is. */
@Isolated("It changes the default locale")
class SavedFilesTest {
    private static final Map<String, String> SAMPLES = Map.of(
            ".sepl",
            """
            // café
            pred len(x, n) = (x = nil && n = 0 && emp)
              || exists x'. x |-> _, x' * len(x', n - 1)
            stack {x: [1, -2], é: 'red} |= len(x, 2) && é = 'red && (emp -* x.2.1 = -2)
            run IF i > 0 THEN i := i - 1 fi on stack {i: 1}
            exercise one: formula
              ask "Say it."
              means emp
            answer one: emp
            """,
            ".imp",
            "// café\nless(n) { n - 1 }\n{\n  let u = mkref 0 in { u := less(*u);\n  assert(*u = -1) }\n}\n",
            ".regions",
            "// café\nlet x' = {first = -1} in\n  x'.first <- x'.first - 1; x'.first\n",
            ".restrict",
            "// café\nlet x' = ref 1 in\n  restrict p = x' in (fun n -> p := n - 1) 2\n",
            ".smt2",
            "; café\n(declare-sort L 0)\n(declare-heap (L Int))\n(declare-const x L)\n(assert (pto x (- 1)))\n(check-sat)\n",
            ".ipynb",
            "{\"cells\": [\n  {\"cell_type\": \"code\", \"source\": \"stack {é: -1} |= é = 0 - 1\"}]}\n");

    private static final List<UnaryOperator<String>> TYPINGS = List.of(
            text -> text.replace("\n", "\r\n"),
            text -> text.replace("\n", "\r"),
            text -> text.replace("  ", "\t"),
            String::strip,
            text -> text.replaceAll("(?<=[=0]) ", "\u00A0"),
            text -> text.replaceAll("(?<![a-z|<])-(?!>)", "−"),
            text -> text.replaceAll("(?<![a-z|<])-(?!>)", "–"),
            text -> text.replace("x'", "x′"),
            text -> text.replace("x'", "x’").replace("'red", "‘red").replace("\"Say it.\"", "“Say it.”"),
            text -> text.replace("fi", "ﬁ"),
            text -> text.replace("é", "e\u0301"));

    @TempDir
    Path folder;

    private List<String> answers(String ending, byte[] bytes) throws IOException {
        Path file = Files.write(folder.resolve("my file" + ending), bytes);
        List<String> answers = new ArrayList<>();
        Workspace.Listener listener = answer -> answers.add(
                answer.failed()
                        ? new TextRenderer(TextStyle.PLAIN).render(answer)
                        : "" + answer.finding().verdict());
        Workspace workspace = new Workspace();
        workspace.setTimeout(Duration.ofMinutes(1));
        if (ending.equals(".smt2")) {
            workspace.executeSmt(file, listener);
        } else {
            workspace.execute(file, listener);
        }
        return answers;
    }

    @ParameterizedTest
    @ValueSource(strings = {".sepl", ".imp", ".regions", ".restrict", ".smt2", ".ipynb"})
    void theAnswersAreThoseOfACleanFile(String ending) throws IOException {
        String text = SAMPLES.get(ending);
        List<String> clean = answers(ending, text.getBytes(StandardCharsets.UTF_8));
        assertThat(clean).last().isIn("TRUE", "RIGHT", "SAFE", "ACCEPTED", "SAT");
        for (String encoding : List.of("UTF-8", "UTF-16LE", "UTF-16BE", "windows-1252")) {
            for (String mark : encoding.startsWith("UTF") ? List.of("", "\uFEFF") : List.of("")) {
                assertThat(answers(ending, (mark + text).getBytes(Charset.forName(encoding))))
                        .as(encoding)
                        .isEqualTo(clean);
            }
        }
        for (UnaryOperator<String> typing : TYPINGS) {
            String typed = typing.apply(text);
            assertThat(answers(ending, typed.getBytes(StandardCharsets.UTF_8)))
                    .as(typed)
                    .isEqualTo(clean);
        }
        Locale usual = Locale.getDefault();
        try {
            for (String tag : List.of("tr-TR", "ar-EG")) {
                Locale.setDefault(Locale.forLanguageTag(tag));
                assertThat(answers(ending, text.getBytes(StandardCharsets.UTF_8)))
                        .as(tag)
                        .isEqualTo(clean);
            }
        } finally {
            Locale.setDefault(usual);
        }
    }
}
