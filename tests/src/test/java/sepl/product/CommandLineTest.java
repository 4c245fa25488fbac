package sepl.product;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.File;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The launcher and the command line, as processes. */
class CommandLineTest {
    @TempDir
    Path folder;

    private static Checkout.Ended sepl(String... arguments) {
        return Checkout.run(Checkout.sepl(arguments), "");
    }

    @Test
    void theLauncherWorksThroughALinkAndBuildsOnlyOnce() throws IOException {
        Path link = Files.createSymbolicLink(
                Files.createDirectory(folder.resolve("my bin")).resolve("sepl"), Checkout.LAUNCHER);
        Files.writeString(folder.resolve("a b.sepl"), "empty |= emp");
        ProcessBuilder builder = new ProcessBuilder(link.toString(), "run", "a b.sepl").directory(folder.toFile());
        assertThat(Checkout.run(builder, "").out()).isEqualTo("true\n");
        assertThat(Checkout.run(builder, "")).isEqualTo(new Checkout.Ended(0, "true\n", ""));
    }

    @Test
    void aFalseVerdictIsNotAFailure() {
        assertThat(sepl("-e", "empty |= false")).isEqualTo(new Checkout.Ended(0, "false\n", ""));
    }

    @Test
    void allStatementsRunAfterOneFails() {
        Checkout.Ended ended =
                Checkout.run(Checkout.sepl(), "empty |= (true\nexpect true: empty |= false\nempty |= true\n");
        assertThat(ended.status()).isEqualTo(1);
        assertThat(ended.out()).isEqualTo("false\ntrue\n");
        assertThat(ended.err()).contains("never closed", "stdin:1:10", "expected true, but the verdict is false");
    }

    @ParameterizedTest
    @ValueSource(strings = {"run missing.sepl", "run", "--bogus", "--timeout soon -e true", "run ."})
    void aWrongCallExitsWithTwo(String call) {
        Checkout.Ended ended = sepl(call.split(" "));
        assertThat(ended.status()).isEqualTo(2);
        assertThat(ended.err()).startsWith("error: ").doesNotContain("Exception", "\tat ");
    }

    @Test
    void symbolsRoundTripUnderAnAsciiLocale() throws IOException {
        Path script =
                Files.writeString(folder.resolve("call.sh"), "\"$1\" -e 'show x ↦ y, z' | sed 's/^/show /' | \"$1\"");
        ProcessBuilder builder = new ProcessBuilder("sh", script.toString(), Checkout.LAUNCHER.toString());
        builder.environment().put("LC_ALL", "C");
        assertThat(Checkout.run(builder, "").out()).isEqualTo("x ↦ y, z\n");
    }

    @Test
    void jsonHasOneObjectForEachStatement() {
        String text =
                "model m = stack {x: [1]}\nexpect ok: run x.1 := 2\nshow wlp(emp, dispose(x))\nsteps sp(emp, skip)\n\nm |= lst(x)\n:set timeout 0.1\nrun while true do i := i + 1 done on stack {i: 0}";
        List<JsonObject> lines = sepl("--json", "-e", text)
                .out()
                .lines()
                .map(line -> JsonParser.parseString(line).getAsJsonObject())
                .toList();
        assertThat(lines)
                .hasSize(7)
                .allSatisfy(line -> assertThat(line.keySet()).contains("file", "line", "kind", "text", "ms"));
        assertThat(lines.get(1).get("passed").getAsBoolean()).isTrue();
        assertThat(lines.get(1).get("model").getAsString()).isEqualTo("stack {x: l1} heap {l1: (2, nil)}");
        assertThat(lines.get(2).get("formula").getAsString()).isEqualTo("x |-> _");
        assertThat(lines.get(3).get("steps").toString())
                .isEqualTo("[{\"rule\":\"skip\",\"command\":\"skip\",\"raw\":\"emp\",\"formula\":\"emp\"}]");
        assertThat(lines.get(4).get("verdict").getAsString()).isEqualTo("error");
        assertThat(lines.get(4).get("error").toString()).contains("\"line\":6,\"column\":6");
        assertThat(lines.get(6).get("reason").getAsString()).contains("time ran out");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "-e 'show emp'",
                "--json run tests/cases/transformers.sepl",
                "smt tests/cases/segments.smt2",
                "--help",
                "--version",
                "completion"
            })
    void outputThatCannotBeWrittenIsAFailure(String call) {
        Assumptions.assumeTrue(Files.exists(Path.of("/dev/full")));
        Checkout.Ended ended = Checkout.run(
                new ProcessBuilder("sh", "-c", "./sepl " + call + " >/dev/full").directory(Checkout.ROOT.toFile()), "");
        assertThat(ended.status()).isEqualTo(2);
        assertThat(ended.err()).contains("cannot write to standard output: no space left");
    }

    @Test
    void aTildeIsHomeAndATimeZoneKeepsTheClassArchive() {
        sepl("--version");
        File archives = Checkout.ROOT.resolve("repl/target/archives").toFile();
        String[] before = archives.list();
        ProcessBuilder builder = Checkout.sepl("-e", ":save ~/mine.sepl");
        builder.environment().putAll(Map.of("HOME", folder.toString(), "TZ", "XYZ-13:30"));
        assertThat(Checkout.run(builder, "").status()).isZero();
        assertThat(folder.resolve("mine.sepl")).exists();
        assertThat(archives.list()).containsExactlyInAnyOrder(before);
    }

    @Test
    void jsonEscapesWhatWouldActOnATerminal() {
        String name = "a\u202E\u009B\u2066\u007F";
        String out = Checkout.run(Checkout.sepl("--json"), ":load " + name).out();
        assertThat(out).matches("[ -~]*\n");
        assertThat(JsonParser.parseString(out)
                        .getAsJsonObject()
                        .getAsJsonObject("error")
                        .get("message")
                        .getAsString())
                .contains(name);
    }

    @Test
    void aNotebooksOutputsNeedNoMemoryAndItsNameDoesNotMatter() throws IOException {
        Path file = folder.resolve("hw.ipynb.json");
        try (Writer text = Files.newBufferedWriter(file)) {
            text.write("{\"cells\": [{\"cell_type\": \"code\", \"outputs\": [{\"text\": \"");
            for (int i = 0; i < 50; i++) {
                text.write("x".repeat(1 << 20));
            }
            text.write("\"}], \"source\": [\"empty \", \"|= emp\"]}]}");
        }
        ProcessBuilder builder = Checkout.sepl("run", file.toString());
        builder.environment().put("SEPL_JAVA_OPTS", "-Xmx32m");
        assertThat(Checkout.run(builder, "")).isEqualTo(new Checkout.Ended(0, "true\n", ""));
    }

    @Test
    void definitionsSurviveAFullHeap() {
        ProcessBuilder builder = Checkout.sepl("--timeout", "200");
        builder.environment().put("SEPL_JAVA_OPTS", "-Xmx64m");
        Checkout.Ended ended = Checkout.run(
                builder,
                "formula kept = true\nrun while true do x := cons(1, x) done on stack {x: nil}\nexpect true: empty |= kept");
        assertThat(ended.out()).contains("unknown", "memory ran out", "true, as expected");
        assertThat(ended.err()).isEmpty();
    }
}
