package sepl.product;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Jupyter Notebook 6 as {@code sepl notebook} starts it, in a real browser. Screenshots are left in tests/target. */
@Order(1)
class BrowserTest {
    private static final String IDLE =
            "window.Jupyter && Jupyter.notebook && Jupyter.notebook.kernel && Jupyter.notebook.kernel.info_reply.status && !Jupyter.notebook.kernel_busy";
    private static final String TYPESET = "MathJax.Hub.queue.pending + MathJax.Hub.queue.running == 0";

    @TempDir
    static Path folder;

    private static NotebookServer server;
    private static Browser browser;

    @BeforeAll
    static void start() throws IOException {
        Path program = Path.of(Checkout.tool("jupyter-notebook"));
        Checkout.require(Checkout.find("jupyter-lab").isEmpty(), "Notebook without JupyterLab");
        server = new NotebookServer(folder, program);
        browser = server.browser;
        server.awaitStart();
        browser.open(server.address("/tree"));
    }

    @AfterAll
    static void stop() {
        if (server != null) {
            server.close();
        }
    }

    private static void open(String notebook) {
        browser.script("window.onbeforeunload = null");
        browser.open(server.address("/notebooks/" + notebook));
        browser.waitFor(IDLE + " && " + TYPESET);
    }

    private static void enter(String code) {
        browser.script("Jupyter.notebook.insert_cell_at_bottom('code').element.addClass('fresh')");
        browser.click(".fresh .CodeMirror");
        browser.type(code + Browser.SHIFT_ENTER);
        browser.waitFor("/\\d/.test($('.fresh .input_prompt').text()) && " + IDLE + " && " + TYPESET);
        browser.script("$('.fresh').removeClass('fresh')");
    }

    private static void shoot(String name, String selector) throws IOException {
        browser.script("document.querySelector(arguments[0]).scrollIntoView()", selector);
        browser.screenshot(Checkout.ROOT.resolve("tests/target/" + name + ".png"));
    }

    private static void stepperWorks() {
        Checkout.eventually(
                () -> browser.count(".sepl-step .sepl-math"),
                count -> assertThat(count).isPositive());
        assertThat(browser.count(".sepl-step")).isEqualTo(2);
        assertThat(browser.count(".sepl-step svg")).isEqualTo(1);
        assertThat(browser.count(".sepl-answer > .sepl-picture svg")).isEqualTo(1);
        browser.clickAt(".sepl-bar .sepl-key + .sepl-key");
        assertThat(browser.text(".sepl-stepper"))
                .contains("2. assign", "1. cons")
                .doesNotContain("1. mutate", "\\mapsto", "┌");
        browser.press(Browser.LEFT);
        assertThat(browser.text(".sepl-stepper")).contains("1. mutate").doesNotContain("2. assign");
        browser.clickAt(".sepl-toggle");
        assertThat(browser.count(".sepl-step")).isEqualTo(3);
    }

    @Test
    void typedCellsWorkFreshAndAfterReopening() throws IOException {
        server.writeEmptyNotebook("new.ipynb");
        open("new.ipynb");
        enter("steps wlp(y ~> 4, _, y := x; y.1 := 4) on stack {x: [1]}");
        enter("steps sp(emp, x := cons(1, 2); dispose(x))");
        enter("draw stack {größe_1: ['a_b]} // while");
        enter("expect error: :load $x$<b>y</b>\\(z\\)");
        assertThat(browser.text(".output_area")).contains("$x$<b>y</b>\\(z\\)");
        assertThat(browser.count(".cm-comment")).isEqualTo(1);
        stepperWorks();
        shoot("fresh", ".cell");
        browser.script("Jupyter.notebook.save_notebook()");
        browser.waitFor("!Jupyter.notebook.dirty");
        open("new.ipynb");
        stepperWorks();
    }

    @Test
    void theTourOpensWithItsSteppersAndRuns() throws IOException {
        open("00-tour.ipynb");
        assertThat(browser.count(".sepl-bar")).isEqualTo(3);
        browser.script("Jupyter.notebook.clear_all_output(); Jupyter.notebook.execute_all_cells()");
        browser.waitFor("$('.output_area').text().includes('digraph') && " + IDLE + " && " + TYPESET);
        assertThat(browser.count(".output_error, .MathJax_Error, .merror, .noError"))
                .isZero();
        browser.script(
                "$('.cell').has('.sepl-stepper').eq(1).attr('id', 'wlp'); $('.cell').has('.sepl-answer > .sepl-picture').eq(2).attr('id', 'why')");
        shoot("tour-why", "#why");
        shoot("tour-steps", "#wlp");
    }

    @Test
    void anUntrustedNotebookDegradesToAList() throws IOException {
        server.writeUntrustedTour("stranger.ipynb");
        open("stranger.ipynb");
        assertThat(browser.script("return Jupyter.notebook.trusted").getAsBoolean())
                .isFalse();
        assertThat(browser.text(".output_area"))
                .containsSubsequence("1. mutate", "┌", "2. assign", "3. cons")
                .doesNotContain("next ▶", "PgUp", "display:", "\\mathsf{emp}");
        assertThat(browser.count(".output_area input, .output_area svg")).isZero();
        browser.script("$('.cell').has('.sepl-stepper').eq(1).attr('id', 'wlp')");
        shoot("untrusted", "#wlp");
    }
}
