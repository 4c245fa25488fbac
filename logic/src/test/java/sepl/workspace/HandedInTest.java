package sepl.workspace;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.gson.Gson;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** One student's file, in the forms in which students hand them in. */
class HandedInTest {
    private static final String SHEET = """
            exercise one: formula
              ask "One cell."
              means x |-> _
            exercise code: restrict
              ask "Read it."
              expect accepted: restrict { let q = ref 0 in answer }
            """;
    private static final String BOTH = "pred p(y) = y |-> _\nanswer one: p(x)\nanswer code: restrict { *q }\n";

    @TempDir
    Path folder;

    private Grader grader;

    @BeforeEach
    void sheet() throws IOException {
        grader = new Grader(Files.writeString(folder.resolve("sheet.sepl"), SHEET), Duration.ofMinutes(1));
    }

    private Grader.Review review(String name, String text) throws IOException {
        return grader.review(Files.writeString(folder.resolve(name), text), name);
    }

    /** The verdicts, and then any doubts. */
    private static String summary(Grader.Review review) {
        return review.report().marks().stream()
                        .map(mark -> mark.verdict().word())
                        .collect(Collectors.joining(" "))
                + review.doubts().stream().map(doubt -> "; " + doubt).collect(Collectors.joining());
    }

    /** From a type and a source for each cell. */
    private static String notebook(String language, String... cells) {
        List<Map<String, String>> list = new ArrayList<>();
        for (int i = 0; i < cells.length; i += 2) {
            list.add(Map.of("cell_type", cells[i], "source", cells[i + 1]));
        }
        return new Gson().toJson(Map.of("cells", list, "metadata", Map.of("kernelspec", Map.of("language", language))));
    }

    @ParameterizedTest
    @ValueSource(strings = {"hw.sepl", "hw.ipynb", "hw.ipynb.json", "hw.sepl.txt", "hw", "hw.pdf"})
    void theNameDoesNotMatter(String name) throws IOException {
        assertThat(summary(review(name, BOTH))).isEqualTo("right right");
        assertThat(summary(review(name, notebook("sepl", "code", BOTH)))).isEqualTo("right right");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                """
                $ sepl
                sepl 0.1.0. Type :help for help, and :quit or Ctrl-D to leave.
                sepl> pred p(y) =
                  ...   y |-> _
                defined pred p
                sepl> :help pred
                pred p(y) = emp
                sepl> answer one: emp
                wrong: your formula holds on this heap and should not
                  emp holds (
                sepl> answer one: p(x)
                right
                  and an indented remark
                \u001B[1msepl>\u001B[0m answer code: restrict {
                  ... *q
                  ... }
                right
                sepl>""",
                "    sepl> answer one: x |-> _\n    right\n\nanswer code: restrict {\n*q }\n",
                "In [1]: answer one:\n   ...:   x |-> _\nright\n\nIn [2]: answer code: restrict { *q }\nright",
                "# Homework\n\nThe first (I think):\n\n```sepl\nanswer one: x |-> _\n```\n\n```\nanswer code: restrict { *q }\n```\n",
                "answer one: x |-> _ // or ...\n  && true # …\nanswer code: restrict {\n  // first ... then\n  *q }",
                """
                {\\rtf1\\ansi\\ansicpg1252\\cocoartf2761
                {\\fonttbl\\f0\\fswiss\\fcharset0 Helvetica;}{\\colortbl;\\red255\\green255\\blue255;}{\\*\\expandedcolortbl;;}
                \\pard\\tx566\\pardirnatural
                \\f0\\fs24 \\cf0 pred caf\\'e9(y) = y \\uc0\\u8614  _\\
                answer one: caf\\u233 (x)\\
                answer code: restrict \\{ *q \\}}""",
                """
                {\\rtf1\\ansi\\deff0{\\fonttbl{\\f0\\fnil\\fcharset0 Calibri;}{\\f1\\fnil\\fcharset161 Calibri;}}\r
                {\\*\\generator Riched20 10.0}\\viewkind4\\uc1\\pard\\f0 Answer one: \\f1\\'ec\\f0  X. {\\b x}\\par\r
                \\tab\\u8614? _{\\deleted  * false}\\par\r
                answer code: restrict \\{ *q \\}\\par\r
                }\r
                \0""",
                """
                <!DOCTYPE html><html><head><title>answer one: emp</title><style>p > b {}</style></head><body>
                <p dir="ltr">answer one: x
                |-&gt; _ &amp;&amp;<br>&nbsp; <b>true</b> &and; 1 &#60; 2</p><!-- a > b -->
                <pre>answer code: restrict {
                  *q }</pre></body></html>"""
            })
    void transcriptsAndFormattedTextEarnTheirMarks(String text) throws IOException {
        assertThat(summary(review("hw.sepl", text))).isEqualTo("right right");
    }

    private Grader.Review document(Map<String, String> entries) throws IOException {
        Path file = folder.resolve("document");
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(file))) {
            for (Map.Entry<String, String> entry : entries.entrySet()) {
                zip.putNextEntry(new ZipEntry(entry.getKey()));
                zip.write(entry.getValue().getBytes(StandardCharsets.UTF_8));
            }
        }
        return grader.review(file, "hw");
    }

    @Test
    void aWordProcessorsDocumentIsReadButAnEquationIsNotGuessedAt() throws IOException {
        String word = """
                <w:document><w:p><w:pPr><w:tabs><w:tab/></w:tabs></w:pPr><w:r><w:t>Ans</w:t></w:r><w:r><w:t>wer one: x</w:t><w:br/><w:tab/>
                <w:t>|-&gt; _</w:t></w:r><w:del><w:r><w:delText> * false</w:delText></w:r></w:del>%s</w:p>
                <w:p><w:r><w:t>answer code: restrict { *q }</w:t></w:r></w:p></w:document>""";
        assertThat(summary(document(Map.of("word/document.xml", word.replace("%s", "")))))
                .isEqualTo("right right");
        assertThat(summary(
                        document(Map.of("word/document.xml", word.replace("%s", "<m:oMath><m:t>*y</m:t></m:oMath>")))))
                .isEqualTo("error right; its answer to `one` cannot be read, perhaps because it is a Word document");
        String open =
                "<office:text><text:p>answer one:</text:p><text:p><text:s/>x <text:span>↦</text:span> _</text:p></office:text>";
        assertThat(summary(document(Map.of("mimetype", "", "content.xml", open))))
                .isEqualTo("right blank");
        assertThatThrownBy(() -> document(Map.of("word/document.xml", "<w:doc")))
                .hasMessageContaining("damaged");
    }

    @Test
    void rawCellsCountOnlyWhereCodeCellsHaveNoAnswer() throws IOException {
        String text = notebook(
                "sepl",
                "code",
                "pred p(y) = y |-> _\nanswer code: restrict { ... }",
                "raw",
                "pred p(y) = emp",
                "code",
                "answer one: p(x)",
                "raw",
                "answer one: emp\nanswer code: restrict { *q }");
        assertThat(summary(review("hw.ipynb", text))).isEqualTo("right right");
    }

    @Test
    void anAnswerThatGetsNoMarksForWhereItStandsIsPointedOut() throws IOException {
        String text = notebook(
                "sepl",
                "code",
                "answer one: ...\n// answer code: restrict { 1 }",
                "markdown",
                "So `answer one: x |-> _`");
        assertThat(summary(review("hw.ipynb", text)))
                .startsWith("blank blank; markdown cell 2 seems to answer `one`")
                .doesNotContain("`code`");
        assertThat(summary(review("hw.txt", "Mine\n1. answer one: x |-> _"))).contains("line 2 seems to answer `one`");
        assertThat(summary(review("hw.txt", "answer uno: x |-> _\nanswer code: restrict { *q }")))
                .isEqualTo("blank right; it answers `uno`, which is not on the sheet");
        assertThat(summary(review("hw.txt", "answer one:\n  …\nanswer code: restrict { let a = ... in a }")))
                .isEqualTo("blank blank; every answer in it is blank");
        assertThat(summary(review("hw.sepl", ""))).isEqualTo("blank blank; it has no answer to this sheet");
    }

    @Test
    void smallDamageIsMendedOrNamed() throws IOException {
        String edited = "// Mine\n"
                + notebook("sepl", " Code.", "answer one: x |-> _", "other", "answer code: restrict { *q }");
        assertThat(summary(review("hw.ipynb", edited))).isEqualTo("right right");
        assertThat(summary(review("hw.sepl", BOTH + "\0".repeat(400)))).isEqualTo("right right");
        assertThatThrownBy(() -> review("hw.sepl", BOTH.replace("p(x)", "p(x)\0")))
                .hasMessageContaining("line 2 has the character U+0000");
        assertThatThrownBy(() -> review("hw.sepl", "\0".repeat(400))).hasMessageContaining("not a text file");
    }

    @Test
    void aNotebookForAnotherKernelIsMarkedIfItHasAnswers() throws IOException {
        assertThat(summary(review("hw.ipynb", notebook("python", "code", BOTH))))
                .isEqualTo("right right");
        assertThatThrownBy(() -> review("hw.ipynb", notebook("python", "code", "print(1)")))
                .hasMessageContaining("for python");
    }

    @Test
    void aSheetIsNoSubmissionUnlessAnswersWereAdded() throws IOException {
        assertThat(review("a.sepl", SHEET.replace("means x |-> _", "expect false: empty |= answer"))
                        .holding())
                .isEqualTo(Grader.Holding.SHEET);
        assertThat(summary(review("a.sepl", SHEET + BOTH))).isEqualTo("right right");
        String tested = SHEET + "expect right: answer one: x |-> _\n";
        grader = new Grader(Files.writeString(folder.resolve("sheet.sepl"), tested), Duration.ofMinutes(1));
        assertThat(review("a.sepl", tested.replace("\n", "\r\n")).holding()).isEqualTo(Grader.Holding.SHEET);
    }
}
