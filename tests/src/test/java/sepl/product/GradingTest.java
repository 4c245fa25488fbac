package sepl.product;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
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

    private Checkout.Ended grade(int seconds) {
        return Checkout.run(
                Checkout.sepl("grade", "--timeout", Integer.toString(seconds), "sheet.sepl", "handed in")
                        .directory(folder.toFile()),
                "");
    }

    @Test
    void everySubmissionGetsARowAndAPage() throws IOException {
        Files.writeString(
                handed.resolve("a.sepl"), ":sheet elsewhere.sepl\nanswer two: emp\nanswer two: one(y) * x |-> _");
        Files.writeString(handed.resolve("=1+1 \"<b>\".sepl"), "pred one(x) = emp\nanswer two: one(x) * one(y)");
        Files.writeString(handed.resolve("broken.ipynb"), "{\"cells\": ");
        Files.writeString(handed.resolve("files.sepl"), """
                :save sheet.sepl
                :load sheet.sepl
                :set timeout 9999
                run skip on empty as m to "out.svg"
                run skip on empty as m to "out.svg" to "out2.svg"
                draw empty to "out.svg"
                run while true do i := i + 1 done on stack {i: 0}
                exercise two: formula
                  ask "Mine."
                  means emp
                answer two: emp
                :quit
                answer open: x >= 1 && emp""");
        Files.createSymbolicLink(handed.resolve("link.sepl"), folder.resolve("sheet.sepl"));
        Files.writeString(
                Files.createDirectory(handed.resolve(".ipynb_checkpoints")).resolve("a.sepl"), "");
        Checkout.Ended ended = grade(60);
        assertThat(ended.status()).as(ended.err()).isZero();
        assertThat(ended.out()).contains("marked 3 submissions, and 2 could not be marked; see");
        assertThat(Files.readAllLines(folder.resolve("marks/marks.csv")))
                .containsExactly(
                        "\uFEFF\"submission\",\"marks\",\"out of\",\"undecided\",\"two\",\"open\",\"problem\",\"feedback\"",
                        "\"'=1+1 \"\"<b>\"\".sepl\",0,4,0,0,0,\"\",\"feedback/1-1-b.html\"",
                        "\"a.sepl\",3,4,0,3,0,\"\",\"feedback/a.html\"",
                        "\"broken.ipynb\",,4,,,,\"cannot read broken.ipynb: it is not a notebook, or it is damaged\",\"feedback/broken.html\"",
                        "\"files.sepl\",1,4,0,0,1,\"\",\"feedback/files.html\"",
                        "\"link.sepl\",,4,,,,\"it is a link or a device, not a file\",\"feedback/link.html\"");
        assertThat(folder.toFile().list()).containsExactlyInAnyOrder("sheet.sepl", "handed in", "marks");
        assertThat(folder.resolve("sheet.sepl")).hasContent(SHEET);
        assertThat(Files.readString(folder.resolve("marks/feedback/1-1-b.html")))
                .contains("&lt;b&gt;", "&amp; &lt;nothing&gt;", "holds on this heap and should not")
                .doesNotContain("<b>\"", "<nothing>");
    }

    /** Apart from the others, so that no answer that can be decided has to be decided in this short time. */
    @Test
    void whatRunsOutOfTimeIsUndecided() throws IOException {
        Files.writeString(handed.resolve("collatz.sepl"), """
                run while true do i := i + 1 done on stack {i: 0} as m
                answer open: x > 0 && emp && mu X. x = 1 || (x % 2 = 0 && X[x/2/x]) || (x % 2 = 1 && X[3 * x + 1/x])""");
        assertThat(grade(2).out()).contains("marked 1 submission; 1 undecided answer");
        assertThat(Files.readAllLines(folder.resolve("marks/marks.csv")))
                .contains("\"collatz.sepl\",0,4,1,0,\"undecided\",\"\",\"feedback/collatz.html\"");
    }

    private static byte[] bytes(Object content) {
        return content instanceof byte[] raw ? raw : content.toString().getBytes(StandardCharsets.UTF_8);
    }

    /** From a name and a content for each entry. */
    private static byte[] zip(Charset names, Object... entries) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes, names)) {
            for (int i = 0; i < entries.length; i += 2) {
                zip.putNextEntry(new ZipEntry((String) entries[i]));
                zip.write(bytes(entries[i + 1]));
            }
        }
        return bytes.toByteArray();
    }

    private static byte[] zip(Object... entries) throws IOException {
        return zip(StandardCharsets.UTF_8, entries);
    }

    /** Of each row the name, the total and the problem. */
    private List<String> rows() throws IOException {
        return Files.readAllLines(folder.resolve("marks/marks.csv")).stream()
                .skip(1)
                .map(row -> row.replaceAll("^\"(.*?)\",(\\d*),4,\\d*,\\d*,\\d*,\"(.*)\",\"feedback/.*", "$1|$2|$3"))
                .toList();
    }

    @Test
    void everyFileOfAPlatformsDownloadIsAccountedFor() throws IOException {
        String right = "answer two: one(x) * one(y)";
        String attempt = "HW_cy_attempt_2026-03-01-10-00-00";
        Files.write(
                handed.resolve("download"),
                zip(
                        "Ann_1_assignsubmission_file_/hw.zip",
                        zip(
                                "hw/hw.sepl.txt", right,
                                "hw/sheet.sepl", SHEET,
                                "hw/notes.sepl", "empty |= emp",
                                "hw/.DS_Store", "",
                                "__MACOSX/hw/._hw.sepl.txt", "",
                                "__MACOSX/._hw", ""),
                        "bo_22_3301_hw.sepl",
                        "answer two: emp",
                        "bo_LATE_22_3309_hw-1.sepl",
                        right,
                        attempt + ".txt",
                        "Name: cy\nFiles:\n",
                        attempt + "_hw.pdf",
                        "%PDF-1.7",
                        "di.zip",
                        zip(Charset.forName("IBM437"), "übung\\a.txt", right),
                        "ed.zip",
                        Arrays.copyOf(zip("a.sepl", right), 40),
                        "fay.zip",
                        zip("2.zip", zip("3.zip", zip("4.zip", zip("a.sepl", right)))),
                        "../../gus\u202E\u009B.sepl",
                        right,
                        "Hal_7_assignsubmission_file_hw.sepl",
                        right,
                        "Hal_7_assignsubmission_onlinetext_onlinetext.html",
                        "<p>answer two: emp</p>",
                        "readme.txt",
                        "Hello"));
        Checkout.Ended ended = Checkout.run(
                Checkout.sepl("grade", "--timeout", "60", "sheet.sepl", "handed in/download")
                        .directory(folder.toFile()),
                "");
        assertThat(ended.status()).as(ended.err()).isZero();
        assertThat(rows())
                .containsExactly(
                        "../../gus  .sepl|3|",
                        "Ann_1_assignsubmission_file_/hw.zip/hw/hw.sepl.txt|3|",
                        attempt + "_hw.pdf||it is a PDF, so sepl cannot read answers in it",
                        "Hal_7_assignsubmission_file_hw.sepl|3|the same student also sent Hal_7_assignsubmission_onlinetext_onlinetext.html",
                        "Hal_7_assignsubmission_onlinetext_onlinetext.html|0|the same student also sent Hal_7_assignsubmission_file_hw.sepl",
                        "bo_22_3301_hw.sepl|0|the same student may also have sent bo_LATE_22_3309_hw-1.sepl",
                        "bo_LATE_22_3309_hw-1.sepl|3|the same student may also have sent bo_22_3301_hw.sepl",
                        "di.zip/übung/a.txt|3|",
                        "ed.zip||it is a zip that is damaged, or packed in a way that sepl cannot read",
                        "fay.zip/2.zip/3.zip/4.zip||it is a zip inside 4 others, which is past the limit",
                        "readme.txt||it has no answer to this sheet");
        String ann = "left out Ann_1_assignsubmission_file_/hw.zip/";
        List<String> lines = Files.readAllLines(folder.resolve("marks/left-out.txt"));
        assertThat(lines)
                .containsExactly(
                        ann + "__MACOSX: macOS or Windows added it",
                        ann + "hw/.DS_Store: macOS or Windows added it",
                        ann + "hw/notes.sepl: it has no answer to this sheet; those are in " + ann.substring(9)
                                + "hw/hw.sepl.txt",
                        ann + "hw/sheet.sepl: it is a copy of a sheet, with no answers of its own",
                        "left out " + attempt + ".txt: it is Blackboard's note of an attempt");
        assertThat(ended.err()).contains(lines);
        assertThat(folder.toFile().list()).containsExactlyInAnyOrder("sheet.sepl", "handed in", "marks");
        assertThat(folder.resolve("marks").toFile().list())
                .containsExactlyInAnyOrder("marks.csv", "left-out.txt", "feedback");
        assertThat(folder.resolve("marks/feedback").toFile().list()).hasSize(11);
    }

    @Test
    void twoFilesOfOneStudentAreFlaggedAndEarlierResultsAreNotMarked() throws IOException {
        for (String name :
                List.of("al.sepl", "al (1).txt", "bo/a.sepl", "bo/old/b.sepl", "lab/1", "lab/2", "lab/3", "lab/4")) {
            Files.createDirectories(handed.resolve(name).getParent());
            Files.writeString(handed.resolve(name), "answer two: emp");
        }
        for (int i = 0; i < 7; i++) {
            Files.writeString(handed.resolve("cs_101_200" + i + "_hw.sepl"), "answer two: emp");
        }
        // A name in Latin-1, as unpacking a zip from Windows can leave. Not every file system takes one.
        boolean latin = Checkout.run(
                                new ProcessBuilder("sh", "-c", "cp lab/1 \"$(printf 'cs_\\351.sepl')\"")
                                        .directory(handed.toFile()),
                                "")
                        .status()
                == 0;
        Object[] crowd = IntStream.range(0, 2 * 5001).mapToObj(i -> "file" + i).toArray();
        Files.write(handed.resolve("many.zip"), zip("in.zip", zip(crowd)));
        Files.writeString(
                Files.createDirectories(folder.resolve("marks/feedback")).resolve("old.html"), "<p>answer two: emp");
        Checkout.Ended ended = Checkout.run(
                Checkout.sepl("grade", "--timeout", "60", "sheet.sepl", ".").directory(folder.toFile()), "");
        assertThat(ended.err())
                .contains("left out marks/feedback: it holds the results", "left out sheet.sepl: it is the sheet");
        assertThat(rows())
                .filteredOn(row -> row.contains("cs_"))
                .hasSize(latin ? 8 : 7)
                .allMatch(row -> row.endsWith("|0|"));
        assertThat(rows().stream().filter(row -> !row.contains("cs_")).map(row -> row.replace("handed in/", "")))
                .containsExactly(
                        "al (1).txt|0|the same student may also have sent al.sepl",
                        "al.sepl|0|the same student may also have sent al (1).txt",
                        "bo/a.sepl|0|the same student may also have sent bo/old/b.sepl",
                        "bo/old/b.sepl|0|the same student may also have sent bo/a.sepl",
                        "lab/1|0|",
                        "lab/2|0|",
                        "lab/3|0|",
                        "lab/4|0|",
                        "many.zip/in.zip||unpacking it would pass the limit of 512 MB or 5000 files; unpack it yourself");
    }

    @Test
    void aFaultySheetStopsTheRunBeforeItStarts() throws IOException {
        Files.writeString(folder.resolve("sheet.sepl"), SHEET.replace("one(y)", "onee(y)"));
        Files.writeString(handed.resolve("a.sepl"), "");
        Checkout.Ended ended = grade(60);
        assertThat(ended.status()).isEqualTo(2);
        assertThat(ended.err()).contains("sheet.sepl:4:", "did you mean `one`?");
        assertThat(folder.resolve("marks")).doesNotExist();
    }
}
