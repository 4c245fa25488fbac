package sepl.product;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code sepl grade}, as a process. */
class GradingTest {
    private static final String SHEET = """
            given pred one(x) = x |-> _
            exercise two: formula
              ask "Two cells & <nothing> else."
              means one(x) * one(y)
              marks 3
            exercise open: formula
              ask "Whether each walk ends."
              means isint(x) && x > 0 && emp
            """;

    @TempDir
    Path folder;

    private Path handed;

    @BeforeEach
    void sheet() throws IOException {
        Files.writeString(folder.resolve("sheet.sepl"), SHEET);
        handed = Files.createDirectory(folder.resolve("handed in"));
    }

    private Checkout.Ended grade() {
        return Checkout.run(
                Checkout.sepl("grade", "--timeout", "2", "sheet.sepl", "handed in")
                        .directory(folder.toFile()),
                "");
    }

    @Test
    void everySubmissionGetsARowAndAPage() throws IOException {
        Files.writeString(
                handed.resolve("a.sepl"), ":sheet elsewhere.sepl\nanswer two: emp\nanswer two: one(y) * x |-> _");
        Files.writeString(handed.resolve("=1+1 \"<b>\".sepl"), "pred one(x) = emp\nanswer two: one(x) * one(y)");
        Files.writeString(handed.resolve("broken.ipynb"), "{\"cells\": ");
        Files.writeString(handed.resolve("collatz.sepl"), """
                answer open: x > 0 && emp && mu X. x = 1 || (x % 2 = 0 && X[x/2/x]) || (x % 2 = 1 && X[3 * x + 1/x])""");
        Files.writeString(handed.resolve("files.sepl"), """
                :save sheet.sepl
                :load sheet.sepl
                :set timeout 9999
                run skip on empty as m to "out.svg"
                run skip on empty as m to "out.svg" to "out2.svg"
                draw empty to "out.svg"
                run while true do i := i + 1 done on stack {i: 0}
                run while true do i := i + 1 done on stack {i: 0} as m
                exercise two: formula
                  ask "Mine."
                  means emp
                answer two: emp
                :quit
                answer open: x >= 1 && emp""");
        Files.createSymbolicLink(handed.resolve("link.sepl"), folder.resolve("sheet.sepl"));
        Files.writeString(
                Files.createDirectory(handed.resolve(".ipynb_checkpoints")).resolve("a.sepl"), "");
        Checkout.Ended ended = grade();
        assertThat(ended.status()).as(ended.err()).isZero();
        assertThat(ended.out()).contains("marked 4 submissions, and 2 could not be marked; 1 undecided answer");
        assertThat(Files.readAllLines(folder.resolve("marks/marks.csv")))
                .containsExactly(
                        "\uFEFF\"submission\",\"marks\",\"out of\",\"undecided\",\"two\",\"open\",\"problem\",\"feedback\"",
                        "\"'=1+1 \"\"<b>\"\".sepl\",0,4,0,0,0,\"\",\"feedback/1-1-b.html\"",
                        "\"a.sepl\",3,4,0,3,0,\"\",\"feedback/a.html\"",
                        "\"broken.ipynb\",,4,,,,\"cannot read broken.ipynb: it is not a notebook, or it is damaged\",\"feedback/broken.html\"",
                        "\"collatz.sepl\",0,4,1,0,\"undecided\",\"\",\"feedback/collatz.html\"",
                        "\"files.sepl\",1,4,0,0,1,\"\",\"feedback/files.html\"",
                        "\"link.sepl\",,4,,,,\"it is a link or a device, not a file\",\"feedback/link.html\"");
        assertThat(folder.toFile().list()).containsExactlyInAnyOrder("sheet.sepl", "handed in", "marks");
        assertThat(folder.resolve("sheet.sepl")).hasContent(SHEET);
        assertThat(Files.readString(folder.resolve("marks/feedback/1-1-b.html")))
                .contains("&lt;b&gt;", "&amp; &lt;nothing&gt;", "holds on this heap and should not")
                .doesNotContain("<b>\"", "<nothing>");
    }

    @Test
    void aFaultySheetStopsTheRunBeforeItStarts() throws IOException {
        Files.writeString(folder.resolve("sheet.sepl"), SHEET.replace("one(y)", "onee(y)"));
        Files.writeString(handed.resolve("a.sepl"), "");
        Checkout.Ended ended = grade();
        assertThat(ended.status()).isEqualTo(2);
        assertThat(ended.err()).contains("sheet.sepl:4:", "did you mean `one`?");
        assertThat(folder.resolve("marks")).doesNotExist();
    }
}
