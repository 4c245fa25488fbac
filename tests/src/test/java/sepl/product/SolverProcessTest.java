package sepl.product;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Z3's process, as a user of the command line meets it. */
class SolverProcessTest {
    static final String SMALL = "x > 0 |- x + 1 > 1";
    static final String ENDLESS = "empty |= forall a, b, c. a > 0 && b > 0 && c > 0 => (a*a*a) + (b*b*b) != (c*c*c)";

    @TempDir
    Path folder;

    /** Starts sepl on a question that Z3 never finishes, and waits until Z3 is at work on it. */
    private Process stuck() throws IOException {
        Process sepl = Checkout.sepl("--timeout", "600", "-e", ENDLESS + "\n" + SMALL)
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve("out").toFile())
                .start();
        Checkout.eventually(() -> busy(sepl), found -> assertThat(found).hasSize(1));
        return sepl;
    }

    private static List<ProcessHandle> busy(Process sepl) {
        return sepl.descendants()
                .filter(child -> child.info().commandLine().orElse("").contains("Z3Server"))
                .filter(child ->
                        child.info().totalCpuDuration().orElse(Duration.ZERO).toMillis() > 800)
                .toList();
    }

    /** An orphan that has ended stays a zombie until the system collects it, but has no command. */
    private static void awaitEnd(ProcessHandle child) {
        Checkout.eventually(
                () -> child.info().command(), command -> assertThat(command).isEmpty());
    }

    @Test
    void theChildEndsWhenSeplIsKilled() throws IOException {
        Process sepl = stuck();
        ProcessHandle child = busy(sepl).get(0);
        sepl.destroyForcibly();
        awaitEnd(child);
    }

    @Test
    void soDoAGradingWorkerAndItsChild() throws IOException {
        Files.writeString(folder.resolve("sheet.sepl"), "exercise hard: formula\n  ask \"Nothing.\"\n  means emp\n");
        Files.writeString(
                Files.createDirectory(folder.resolve("handed")).resolve("one.sepl"),
                "answer hard: emp && (" + ENDLESS.replace("empty |= ", "") + ")\n");
        Process sepl = Checkout.sepl("grade", "--timeout", "600", "sheet.sepl", "handed")
                .directory(folder.toFile())
                .start();
        try {
            Checkout.eventually(() -> busy(sepl), found -> assertThat(found).isNotEmpty());
            List<ProcessHandle> descendants = sepl.descendants().toList();
            sepl.destroyForcibly();
            descendants.forEach(SolverProcessTest::awaitEnd);
        } finally {
            sepl.destroyForcibly();
        }
    }

    @Test
    void aRunThatIsEndedPrintsNoAnswerOfZ3() throws IOException, InterruptedException {
        Process sepl = stuck();
        ProcessHandle child = busy(sepl).get(0);
        sepl.destroy();
        assertThat(sepl.waitFor()).isEqualTo(143);
        awaitEnd(child);
        assertThat(folder.resolve("out")).isEmptyFile();
    }

    @Test
    void aCrashCostsOneUnknown() throws IOException, InterruptedException {
        Process sepl = stuck();
        busy(sepl).get(0).destroyForcibly();
        sepl.waitFor();
        assertThat(folder.resolve("out"))
                .content()
                .startsWith("unknown\n  the solver Z3 crashed")
                .endsWith("\nvalid\n");
    }

    @Test
    void theMemoryCapCostsOneUnknownAndIsSaved() {
        Path saved = folder.resolve("saved.sepl");
        String squares = "verify {x > 1} " + "x := x * x; ".repeat(29) + "x := x * x {x > 0}";
        String text = String.join("\n", ":set memory 64", squares, SMALL, ":save " + saved);
        assertThat(Checkout.run(Checkout.sepl("--timeout", "600", "-e", text), "")
                        .out())
                .containsSubsequence("unknown", "ran out of memory at 64 MB", "`:set memory 256`", "\nvalid\n");
        assertThat(saved).content().contains(":set memory 64\n");
    }

    @Test
    void aDamagedOrMissingCacheCostsNoAnswerAndNoFileIsLeft() throws IOException {
        Path temporary = Files.createDirectory(folder.resolve("tmp"));
        ProcessBuilder sepl = Checkout.sepl("--timeout", "600", "-e", SMALL);
        sepl.environment().put("SEPL_JAVA_OPTS", "-Djava.io.tmpdir=" + temporary);
        sepl.environment().put("XDG_CACHE_HOME", folder.resolve("cache").toString());
        assertThat(Checkout.run(sepl, "")).isEqualTo(new Checkout.Ended(0, "valid\n", ""));
        try (Stream<Path> files = Files.walk(folder.resolve("cache"))) {
            Path library = files.filter(file -> file.endsWith(System.mapLibraryName("z3")))
                    .findAny()
                    .orElseThrow();
            Files.writeString(library, "damaged");
        }
        assertThat(Checkout.run(sepl, "")).isEqualTo(new Checkout.Ended(0, "valid\n", ""));
        assertThat(temporary).isEmptyDirectory();
    }
}
