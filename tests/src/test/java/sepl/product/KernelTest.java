package sepl.product;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The kernel over the real wire protocol, with nothing but Java. */
@Order(7)
class KernelTest {
    @TempDir
    static Path folder;

    private static Path installed;
    private static KernelClient kernel;

    /** The jar that installs the kernel is then removed, as if the checkout had been cleaned. */
    @BeforeAll
    static void install() throws IOException {
        Path jar = Files.copy(Checkout.ROOT.resolve("repl/target/sepl.jar"), folder.resolve("gone.jar"));
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        ProcessBuilder builder = new ProcessBuilder(
                java,
                "-jar",
                jar.toString(),
                "install-kernel",
                "--prefix",
                folder.resolve("my python").toString());
        builder.environment().putAll(Map.of("PATH", "", "SEPL_JAVA_OPTS", "-Xmx160m"));
        assertThat(Checkout.run(builder, "").status()).isZero();
        Files.delete(jar);
        installed = folder.resolve("my python/share/jupyter/kernels/sepl");
        kernel = new KernelClient(installed, folder);
        kernel.execute("formula kept = true\n%set timeout 600");
    }

    @AfterEach
    void definitionsSurvive() {
        assertThat(kernel.execute("expect true: empty |= kept").reply().get("status"))
                .isEqualTo("ok");
    }

    @AfterAll
    static void stop() {
        kernel.close();
    }

    private static String plain(KernelClient.Exchange exchange) {
        return exchange.outputs().stream()
                .filter(output -> output.type().equals("display_data"))
                .map(output -> output.form("text/plain"))
                .collect(Collectors.joining("\n"));
    }

    @Test
    void describesItself() throws IOException {
        KernelClient.Message info = kernel.ask("kernel_info_request", Map.of());
        assertThat(info.get("status")).isEqualTo("ok");
        assertThat(info.content().getAsJsonObject("language_info").toString())
                .contains("\"name\":\"sepl\"", "codemirror_mode", ".sepl");
        assertThat(Files.readString(installed.resolve("kernel.json"))).contains("\"interrupt_mode\": \"message\"");
        kernel.heartbeat.send("ping");
        assertThat(kernel.heartbeat.recvStr()).isEqualTo("ping");
    }

    @Test
    void showsFormulasAndPicturesInSeveralForms() {
        List<KernelClient.Message> outputs =
                kernel.execute("show x ↦ y, z\ndraw stack {x: [1]}").outputs();
        assertThat(outputs.get(0).form("text/plain")).isEqualTo("x ↦ y, z");
        assertThat(outputs.get(0).form("text/html")).contains("<i>x</i> ↦ <i>y</i>, <i>z</i>");
        assertThat(outputs.get(0).form("text/latex")).contains("$x \\mapsto y, z$");
        assertThat(outputs.get(1).form("image/svg+xml")).startsWith("<svg");
        assertThat(outputs.get(1).form("text/plain")).contains("│ 1 │ nil │");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '~',
            value = {"empty |= lst(x)~no predicate `lst`", "expect true: empty |= false~expected true"})
    void aFailureIsAnErrorInSeplsOwnWords(String code, String message) {
        KernelClient.Exchange exchange = kernel.execute(code + "\nshow emp");
        assertThat(exchange.reply().get("status")).isEqualTo("error");
        assertThat(exchange.reply().get("evalue")).contains(message);
        assertThat(exchange.reply().content().toString()).contains("^").doesNotContain(".java");
        assertThat(exchange.outputs())
                .filteredOn(output -> output.type().equals("error"))
                .hasSize(1);
        assertThat(plain(exchange)).endsWith("emp");
        assertThat(kernel.execute("expect error: empty |= lst(x)").reply().get("status"))
                .isEqualTo("ok");
    }

    @Test
    void aSilentRequestShowsAndCountsNothing() {
        String before = kernel.execute("").reply().get("execution_count");
        KernelClient.Exchange silent = kernel.finish(kernel.start("formula quiet = true\nshow quiet", true, true));
        assertThat(silent.outputs()).isEmpty();
        assertThat(silent.reply().get("execution_count")).isEqualTo(before);
        assertThat(plain(kernel.execute("empty |= quiet"))).isEqualTo("true");
    }

    @ParameterizedTest
    @CsvSource({"true,aborted", "false,ok"})
    void requestsBehindAnErrorAreAbortedOnRequest(boolean stopOnError, String status) {
        String failing = kernel.start(
                "run while i < 3000000 do i := i + 1 done on stack {i: 0}\nwrong wrong", false, stopOnError);
        String waiting = kernel.start("empty |= true", false, true);
        assertThat(kernel.finish(failing).reply().get("status")).isEqualTo("error");
        assertThat(kernel.finish(waiting).reply().get("status")).isEqualTo(status);
    }

    @Test
    void headersHaveTheKernelsOwnSessionAndAFullDate() {
        KernelClient.Message comms = kernel.ask("comm_info_request", Map.of());
        assertThat(comms.content().toString()).isEqualTo("{\"status\":\"ok\",\"comms\":{}}");
        assertThat(comms.header().get("date").getAsString())
                .matches("\\d{4}-\\d\\d-\\d\\dT\\d\\d:\\d\\d:\\d\\d\\.\\d{6}Z");
        assertThat(comms.header().get("session").getAsString())
                .isNotEqualTo("test")
                .isEqualTo(kernel.execute("show emp")
                        .outputs()
                        .get(0)
                        .header()
                        .get("session")
                        .getAsString());
    }

    @Test
    void aBareRequestIsCountedAndStopsOnAnError() {
        int before = Integer.parseInt(kernel.execute("").reply().get("execution_count"));
        String failing = kernel.send(
                kernel.shell,
                "execute_request",
                Map.of("code", "run while i < 3000000 do i := i + 1 done on stack {i: 0}\nwrong wrong"));
        String waiting = kernel.start("empty |= true", false, true);
        assertThat(kernel.finish(failing).reply().get("execution_count")).isEqualTo(Integer.toString(before + 1));
        assertThat(kernel.finish(waiting).reply().get("status")).isEqualTo("aborted");
    }

    @Test
    void userExpressionsAreAnsweredAfterTheCell() {
        KernelClient.Exchange exchange = kernel.finish(kernel.send(
                kernel.shell,
                "execute_request",
                Map.of(
                        "code",
                        "formula asked = emp",
                        "silent",
                        true,
                        "user_expressions",
                        Map.of("a", "empty |= asked", "b", "lst(x)"))));
        JsonObject values = exchange.reply().content().getAsJsonObject("user_expressions");
        assertThat(values.get("a").toString()).contains("\"status\":\"ok\"", "\"text/plain\":\"true\"");
        assertThat(values.get("b").toString()).contains("\"status\":\"error\"", "no predicate `lst`");
        assertThat(exchange.reply().get("status")).isEqualTo("ok");
        assertThat(exchange.outputs()).isEmpty();
    }

    @Test
    void aMalformedRequestGetsAnErrorAndAnUnknownCommIsClosed() {
        assertThat(kernel.ask("complete_request", Map.of("code", Map.of())).get("status"))
                .isEqualTo("error");
        String open = kernel.send(kernel.shell, "comm_open", Map.of("comm_id", "c", "target_name", "widgets"));
        assertThat(kernel.nextOutput(open).type()).isEqualTo("comm_close");
    }

    /** On Windows the variable holds a handle, which is no process id. */
    @ParameterizedTest
    @ValueSource(strings = {"$$", "999999999"})
    void endsWithJupyter(String parent) throws IOException {
        List<String> jupyter = List.of("sh", "-c", "JPY_PARENT_PID=" + parent + " \"$@\"; true", "sh");
        try (KernelClient other = new KernelClient(installed, folder, jupyter)) {
            ProcessHandle java = other.process.children().findFirst().orElseThrow();
            try {
                other.process.destroyForcibly();
                // Where nothing reaps an orphan it stays listed, but without its command.
                Checkout.eventually(
                        () -> java.info().command(),
                        command -> assertThat(command).isEmpty());
            } finally {
                java.destroyForcibly();
            }
        }
    }

    @Test
    void cursorsCountCodePoints() {
        String code = "𝑥𝑦 = 1 && nctr";
        KernelClient.Message completion =
                kernel.ask("complete_request", Map.of("code", code + " && emp", "cursor_pos", 14));
        assertThat(completion.content().toString())
                .contains("[\"nctree\"]", "\"cursor_start\":10", "\"cursor_end\":14");
        KernelClient.Message inspection = kernel.ask(
                "inspect_request", Map.of("code", "𝑥𝑦𝑥𝑦 = 1 && ls(a, b)", "cursor_pos", 13, "detail_level", 0));
        assertThat(inspection.form("text/plain")).startsWith("pred ls(x, y) =");
        assertThat(kernel.ask("inspect_request", Map.of("code", "zzz", "cursor_pos", 1, "detail_level", 0))
                        .get("found"))
                .isEqualTo("false");
    }

    @Test
    void knowsWhenACellIsComplete() {
        assertThat(kernel.ask("is_complete_request", Map.of("code", "empty |= (true"))
                        .get("status"))
                .isEqualTo("incomplete");
        assertThat(kernel.ask("is_complete_request", Map.of("code", "empty |= (true)"))
                        .get("status"))
                .isEqualTo("complete");
    }

    @Test
    void remembersItsCells() {
        int number = Integer.parseInt(kernel.execute("show 41 < 42").reply().get("execution_count"));
        for (Map<String, ?> request : List.of(
                Map.of("hist_access_type", "tail", "n", 1),
                Map.of("hist_access_type", "search", "pattern", "*41 ? 42"),
                Map.of("hist_access_type", "range", "session", 0, "start", number, "stop", number + 1))) {
            assertThat(kernel.ask("history_request", request)
                            .content()
                            .get("history")
                            .toString())
                    .isEqualTo("[[1," + number + ",\"show 41 < 42\"]]");
        }
    }

    /** Whatever it stops, an interrupt is told of once. */
    @ParameterizedTest
    @ValueSource(strings = {"", "expect ok: ", ":sheet ", ":load "})
    void eachStatementIsShownAsItFinishesAndAnInterruptStopsTheCell(String opening) throws IOException {
        String endless = "run while true do i := i + 1 done on stack {i: 0}";
        String statement = opening
                + (opening.startsWith(":") ? Files.writeString(folder.resolve("endless.sepl"), endless) : endless);
        String request = kernel.start("show emp\n" + statement + "\nformula kept = false", false, true);
        assertThat(kernel.nextOutput(request).form("text/plain")).isEqualTo("emp");
        kernel.send(kernel.control, "interrupt_request", Map.of());
        assertThat(kernel.receive(kernel.control).get("status")).isEqualTo("ok");
        KernelClient.Exchange rest = kernel.finish(request);
        assertThat(rest.reply().get("ename")).isEqualTo("Interrupted");
        assertThat(rest.outputs()).extracting(KernelClient.Message::type).containsExactly("error");
    }

    @Test
    void survivesAFullHeapAndAFullStack() {
        assertThat(plain(kernel.execute("run while true do x := cons(1, x) done on stack {x: nil}")))
                .contains("memory ran out");
        assertThat(kernel.execute("empty |= " + "(".repeat(200_000) + "true")
                        .reply()
                        .get("evalue"))
                .contains("nested");
    }

    @Test
    void dropsAMessageWithABadSignature() {
        kernel.send(kernel.shell, "execute_request", Map.of("code", "formula kept = false"), "another key");
        assertThat(plain(kernel.execute("empty |= kept"))).isEqualTo("true");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void shutsDownEvenWhileBusy(boolean restart) throws IOException {
        try (KernelClient other = new KernelClient(installed, folder)) {
            other.nextOutput(
                    other.start(":set timeout 600\nrun while true do i := i + 1 done on stack {i: 0}", false, true));
            other.send(other.control, "shutdown_request", Map.of("restart", restart));
            assertThat(other.receive(other.control).content().toString())
                    .isEqualTo("{\"status\":\"ok\",\"restart\":" + restart + "}");
            assertThat(other.process
                            .onExit()
                            .orTimeout(1, TimeUnit.MINUTES)
                            .join()
                            .exitValue())
                    .isZero();
        }
    }
}
