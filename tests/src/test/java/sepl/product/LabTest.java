package sepl.product;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** JupyterLab in a real browser: the program that {@code -Dsepl.lab} names, or else the one on the path. */
@Order(5)
class LabTest {
    private static final String PANEL = "jupyterapp.shell.currentWidget";
    private static final String IDLE =
            "window.jupyterapp && " + PANEL + "?.sessionContext?.session?.kernel?.status == 'idle'";

    @TempDir
    static Path folder;

    private static NotebookServer server;
    private static Browser browser;

    @BeforeAll
    static void start() throws IOException {
        Optional<Path> program = Optional.ofNullable(System.getProperty("sepl.lab"))
                .map(Path::of)
                .or(() -> Checkout.find("jupyter-lab"));
        Assumptions.assumeTrue(program.isPresent(), "JupyterLab is not installed");
        server = new NotebookServer(
                folder,
                program.orElseThrow(),
                "--expose-app-in-browser",
                "--LabApp.news_url=None",
                "--LabApp.extension_manager=readonly",
                "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate");
        browser = server.browser;
    }

    @AfterAll
    static void stop() {
        if (server != null) {
            server.close();
        }
    }

    private static void command(String name) {
        browser.script("return jupyterapp.commands.execute(arguments[0]).then(() => true)", name);
    }

    private static void open(String notebook) {
        browser.script("jupyterapp.commands.execute('docmanager:open', {path: arguments[0]})", notebook);
        browser.waitFor(IDLE + " && " + PANEL + ".context.path == '" + notebook + "'");
    }

    private static void close() {
        command("docmanager:save");
        browser.script(PANEL + ".dispose()");
    }

    private static void sees(String selector, int count) {
        Checkout.eventually(
                () -> browser.count(selector),
                seen -> assertThat(seen).as(selector).isEqualTo(count));
    }

    private static void stepperWorks() {
        sees(".sepl-step svg", 1);
        browser.waitFor("document.querySelector('.sepl-step mjx-container')");
        browser.click(".sepl-next");
        assertThat(browser.text(".sepl-stepper")).contains("2. assign").doesNotContain("1. mutate", "\\mapsto", "┌");
        browser.click(".sepl-toggle");
        sees(".sepl-step", 2);
    }

    @Test
    void aTypedCellWorksFreshAndAfterReopeningAndDegradesUntrusted() throws IOException {
        browser.open(server.address("/lab"));
        browser.waitFor("window.jupyterapp && " + PANEL + " && !document.querySelector('#jupyterlab-splash')");
        server.writeEmptyNotebook("new.ipynb");
        open("new.ipynb");
        browser.click(".jp-Notebook .cm-content");
        browser.type("steps wlp(y ~> 4, _, y := x; y.1 := 4) on stack {x: [1]}" + Browser.SHIFT_ENTER);
        stepperWorks();
        close();
        open("new.ipynb");
        stepperWorks();
        browser.screenshot(Checkout.ROOT.resolve("tests/target/lab.png"));
        close();

        String saved = Files.readString(server.file("new.ipynb"));
        Files.writeString(server.file("stranger.ipynb"), saved.replace("y := x", "y  := x"));
        open("stranger.ipynb");
        Checkout.eventually(
                () -> browser.text(".jp-OutputArea"),
                text -> assertThat(text)
                        .containsSubsequence("1. mutate", "┌", "2. assign")
                        .doesNotContain("next ▶", "all steps", "display:", "\\mapsto"));
    }
}
