package sepl.product;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.Gson;
import com.google.gson.JsonArray;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * JupyterLab and Notebook 7 in a real browser, on one server: the program that {@code -Dsepl.lab} names, or else the one
 * on the path. Screenshots are left in tests/target.
 */
@Order(5)
class LabTest {
    private static final String PANEL = "jupyterapp.shell.currentWidget";
    private static final String IDLE = PANEL + "?.sessionContext?.session?.kernel?.status == 'idle'";
    private static final String NEXT = ".sepl-bar .sepl-key + .sepl-key";
    private static final String BACK = ".sepl-bar .sepl-key";

    /** Where each front end shows a notebook. */
    enum FrontEnd {
        LAB("/lab/tree/"),
        NOTEBOOK("/notebooks/");

        final String path;

        FrontEnd(String path) {
            this.path = path;
        }
    }

    @TempDir
    static Path folder;

    private static NotebookServer server;
    private static Browser browser;
    private static boolean hasNotebook;
    private static int outputs;

    @BeforeAll
    static void start() throws IOException {
        Optional<Path> program = Optional.ofNullable(System.getProperty("sepl.lab"))
                .map(Path::of)
                .or(() -> Checkout.find("jupyter-lab"));
        Assumptions.assumeTrue(program.isPresent(), "JupyterLab is not installed");
        hasNotebook = Files.exists(program.orElseThrow().resolveSibling("jupyter-notebook"));
        set("apputils-extension/notification", "{\"fetchNews\": \"false\"}");
        set("notebook-extension/tracker", "{\"windowingMode\": \"none\", \"maxNumberOutputs\": 1000}");
        server = new NotebookServer(
                folder,
                program.orElseThrow(),
                "--expose-app-in-browser",
                "--JupyterNotebookApp.expose_app_in_browser=True",
                "--LabApp.news_url=None",
                "--LabApp.extension_manager=readonly",
                "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate");
        browser = server.browser;
        server.awaitStart();
        writeAllOutputs();
    }

    private static void set(String plugin, String settings) throws IOException {
        Path file = folder.resolve("config/lab/user-settings/@jupyterlab/" + plugin + ".jupyterlab-settings");
        Files.createDirectories(file.getParent());
        Files.writeString(file, settings);
    }

    /** One notebook with a cell for each lesson, which holds all of its outputs. That opens far sooner than they all do. */
    private static void writeAllOutputs() throws IOException {
        List<Map<String, ?>> cells = new ArrayList<>();
        for (Path lesson : Lessons.all()) {
            JsonArray own = Lessons.outputs(lesson);
            outputs += own.size();
            cells.add(Map.of(
                    "cell_type", "code", "source", "", "metadata", Map.of(), "execution_count", 1, "outputs", own));
        }
        Map<String, ?> kernel = Map.of("kernelspec", Map.of("name", "sepl", "display_name", "sepl"));
        Map<String, ?> notebook = Map.of("nbformat", 4, "nbformat_minor", 4, "metadata", kernel, "cells", cells);
        Files.writeString(server.file("outputs.ipynb"), new Gson().toJson(notebook));
        server.trust("outputs.ipynb");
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

    private static void open(FrontEnd frontEnd, String notebook) {
        Checkout.require(frontEnd == FrontEnd.LAB || hasNotebook, "Notebook 7 beside JupyterLab");
        browser.screen(1280, 720, 1.5);
        browser.open(server.address(frontEnd.path + notebook) + "&reset");
        waitUntilOpen(notebook);
    }

    private static void waitUntilOpen(String notebook) {
        browser.waitFor("window.jupyterapp && " + IDLE + " && " + PANEL + ".context.path == '" + notebook
                + "' && !document.querySelector('#jupyterlab-splash')");
    }

    /** Saves and closes the notebook, and opens one in the same JupyterLab. */
    private static void switchTo(String notebook) {
        command("docmanager:save");
        browser.script(PANEL + ".dispose()");
        browser.script("jupyterapp.commands.execute('docmanager:open', {path: arguments[0]})", notebook);
        waitUntilOpen(notebook);
    }

    private static void sees(String selector, int count) {
        Checkout.eventually(
                () -> browser.count(selector),
                seen -> assertThat(seen).as(selector).isEqualTo(count));
    }

    /** Where each stepper is, such as {@code 2 of 3}. */
    private static void areAt(String... places) {
        String shown = "return [...document.querySelectorAll('.sepl-bar > span:not(.sepl-key)')]"
                + ".filter(place => place.checkVisibility()).map(place => place.textContent)";
        Checkout.eventually(
                () -> new Gson().fromJson(browser.script(shown), String[].class),
                seen -> assertThat(seen).containsExactly(places));
    }

    private static void enter(FrontEnd frontEnd, String name, String code) throws IOException {
        server.writeEmptyNotebook(name);
        open(frontEnd, name);
        browser.click(".jp-Notebook .cm-content");
        browser.type(code + Browser.SHIFT_ENTER);
        sees(".sepl-step svg", 1);
    }

    @ParameterizedTest
    @EnumSource
    void noOutputOfAnyLessonOverflowsSideways(FrontEnd frontEnd) throws IOException {
        open(frontEnd, "outputs.ipynb");
        sees(".jp-OutputArea-output", outputs);
        browser.waitFor("[...document.images].every(image => image.complete)");
        assertThat(browser.count(".sepl-bar")).isGreaterThan(10);
        for (int width : List.of(420, 670, 930)) {
            assertThat(browser.script(Lessons.overflow() + """
                            document.querySelectorAll('.jp-OutputArea details').forEach(folded => folded.open = true);
                            const outputs = [...document.querySelectorAll('.jp-OutputArea-output')];
                            for (const output of outputs) {
                              output.style.cssText = `display: block; flex: none; box-sizing: border-box; width: ${arguments[0]}px`;
                            }
                            return outputs.flatMap(output => atEachStep(output, sideways))""", width).getAsJsonArray())
                    .as("at %d px", width)
                    .isEmpty();
        }
    }

    @ParameterizedTest
    @EnumSource
    void keysStepAndAPastedStepperWorksAlone(FrontEnd frontEnd) throws IOException {
        enter(frontEnd, frontEnd + ".ipynb", "steps wlp(y ~> 4, _, z := x; y := z; y.1 := 4) on stack {x: [1]}");
        assertThat(browser.text(".sepl-stepper")).contains("PgUp").doesNotContain("stack {", "┌");
        browser.clickAt(".sepl-step b");
        browser.press(Browser.RIGHT);
        areAt("2 of 3");
        browser.press(Browser.PAGE_DOWN, Browser.PAGE_DOWN);
        areAt("3 of 3");
        browser.clickAt(BACK);
        browser.press(Browser.PAGE_UP, Browser.LEFT);
        areAt("1 of 3");
        browser.clickAt(NEXT);
        areAt("2 of 3");

        command("notebook:copy-cell");
        command("notebook:paste-cell-below");
        sees(".sepl-stepper", 2);
        areAt("2 of 3", "1 of 3");
        browser.script("document.querySelectorAll('.sepl-stepper')[1].classList.add('copy')");
        browser.clickAt(".copy " + NEXT);
        browser.press(Browser.RIGHT);
        areAt("2 of 3", "3 of 3");
        browser.clickAt(BACK);
        areAt("1 of 3", "3 of 3");
        browser.clickAt(".copy .sepl-toggle");
        sees(".sepl-step", 4);
        browser.type(Browser.SHIFT_ENTER);
        areAt("1 of 3", "1 of 3");
        command("docmanager:save");
    }

    @Test
    void aStepWithItsHeapFitsAProjectorAlsoAfterReopeningAndIsListedUntrusted() throws IOException {
        enter(
                FrontEnd.LAB,
                "new.ipynb",
                "steps wlp(list(p), while c != nil do n := c.2; c.2 := p; p := c; c := n done) on stack {c: [1, 2], p: nil}");
        switchTo("new.ipynb");
        sees(".sepl-step svg", 1);
        browser.script("jupyterapp.shell.collapseLeft()");
        browser.clickAt(".sepl-step b");
        for (int step = 1; step <= 5; step++) {
            areAt(step + " of 5");
            browser.waitFor(
                    "document.querySelector('.sepl-stepper').offsetHeight <= " + PANEL + ".content.node.offsetHeight");
            browser.press(Browser.PAGE_DOWN);
        }
        browser.screenshot(Checkout.ROOT.resolve("tests/target/lab.png"));

        String saved = Files.readString(server.file("new.ipynb"));
        Files.writeString(server.file("stranger.ipynb"), saved.replace("p := c", "p  := c"));
        switchTo("stranger.ipynb");
        Checkout.eventually(
                () -> browser.text(".jp-OutputArea"),
                text -> assertThat(text)
                        .containsSubsequence(
                                "1. assign", "X(c, p) stands for", "X(c, p)[n/c]", "┌", "3. mutate", "↦", "5. while")
                        .doesNotContain("next ▶", "PgUp", "display:"));
        assertThat(browser.count(".jp-OutputArea input")).isZero();
        browser.screenshot(Checkout.ROOT.resolve("tests/target/lab-untrusted.png"));
    }

    /** Leaves tests/target/tour.png, of which docs/tour.png is a copy. */
    @Test
    void theTourStepsThroughALoop() throws IOException {
        open(FrontEnd.LAB, "00-tour.ipynb");
        browser.screen(1280, 1010, 1.25);
        browser.script("jupyterapp.shell.collapseLeft()");
        command("notebook:run-all-cells");
        browser.waitFor(PANEL + ".content.widgets.findLast(cell => cell.outputArea).model.executionCount && " + IDLE);
        sees(".sepl-stepper", 3);
        browser.script("document.querySelectorAll('.sepl-stepper')[2].closest('.jp-Cell').classList.add('loop')");
        browser.clickAt(".loop .sepl-step b");
        browser.press(Browser.RIGHT, Browser.RIGHT);
        assertThat(browser.text(".loop .sepl-stepper")).contains("3. mutate", "X(c, p) stands for");
        browser.script("document.querySelector('.loop').scrollIntoView({block: 'end'})");
        browser.screenshot(Checkout.ROOT.resolve("tests/target/tour.png"));
        command("docmanager:save");
    }
}
