package sepl.product;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import com.google.gson.Gson;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import sepl.kernel.export.Export;

/** {@code sepl slides} and {@code sepl handout}, and their files in a real browser that is offline. */
@Order(6)
class ExportTest {
    /** A4, without the margins. */
    private static final int PAPER_PIXELS = 673;

    private static final String SLIDES_OVERFLOW = """
            const below = sheet => sheet.scrollHeight > sheet.clientHeight + 1 ? ['too tall: ' + sheet.innerText] : [];
            return slides.flatMap((slide, index) => {
              show(index, true);
              // All the steps of a stepper are laid out at once.
              return [...sideways(slide.flow.parentElement), ...below(slide.flow.parentElement)];
            })""";

    @TempDir
    static Path folder;

    private static Browser browser;
    private static int pages;

    @BeforeAll
    static void start() throws IOException {
        browser = new Browser(folder.resolve("profile"));
        browser.devTools("Network.enable", Map.of());
        browser.devTools(
                "Network.emulateNetworkConditions",
                Map.of("offline", true, "latency", 0, "downloadThroughput", -1, "uploadThroughput", -1));
    }

    @AfterAll
    static void stop() {
        if (browser != null) {
            browser.close();
        }
    }

    private static void open(String html, String media, int width) throws IOException {
        Path file = Files.writeString(folder.resolve("page" + pages++ + ".html"), html);
        browser.screen(width, 720, 1);
        browser.devTools("Emulation.setEmulatedMedia", Map.of("media", media));
        browser.open(file.toUri().toString());
        browser.waitFor("document.body.classList.contains('ready')");
    }

    private static void openSlides(Export export) throws IOException {
        open(export.slides(), "screen", 1280);
        assertThat(browser.script(Lessons.overflow() + SLIDES_OVERFLOW).getAsJsonArray())
                .isEmpty();
        browser.script("show(0, false)");
    }

    private static void openHandout(Export export) throws IOException {
        open(export.handout(false), "print", PAPER_PIXELS);
        assertThat(browser.script(Lessons.overflow() + "return sideways(document.querySelector('main'))")
                        .getAsJsonArray())
                .isEmpty();
    }

    private static Map<String, ?> markdown(String text) {
        return Map.of("cell_type", "markdown", "source", text);
    }

    private static Map<String, ?> code(String text, String tag, Map<?, ?>... outputs) {
        return Map.of(
                "cell_type", "code", "source", text, "metadata", Map.of("tags", List.of(tag)), "outputs", outputs);
    }

    private static Map<String, ?> output(String type, String text) {
        return Map.of("output_type", "display_data", "data", Map.of(type, text));
    }

    private static Path notebook(String name, Map<?, ?>... cells) throws IOException {
        return Files.writeString(folder.resolve(name), new Gson().toJson(Map.of("nbformat", 4, "cells", cells)));
    }

    private static String shown() {
        return browser.text(".slide:not(.away) .flow");
    }

    @ParameterizedTest
    @MethodSource("sepl.product.Lessons#all")
    void noSlideOrPrintedLineOfALessonOverflows(Path lesson) throws IOException {
        Export export = Lessons.export(lesson);
        openSlides(export);
        assertThat(browser.script("return slides.length").getAsInt()).isGreaterThan(4);
        openHandout(export);
        assertThat(browser.text("main")).doesNotContain("blank:", "$", "next ▶");
        assertThat(browser.count(".room")).isPositive();
        assertThat(browser.count(".katex-error")).isZero();
    }

    @Test
    void aPredictionComesBeforeItsAnswerAndOneKeyGoesThroughAll() throws IOException {
        Path file = notebook(
                "lecture.ipynb",
                markdown("# Guess\nWhat is $a*b*c$, in `$dollars$`?"),
                code("steps wlp(x > 41, x := x + 1; x := x + 2)", "predict"),
                markdown("Afterwards"));
        Export export = Export.run(file, Duration.ofMinutes(1), warning -> {});
        openSlides(export);
        assertThat(browser.count(".katex")).isEqualTo(1);
        assertThat(shown()).contains("$dollars$", "steps wlp").doesNotContain("assign");
        browser.press(Browser.PAGE_DOWN);
        assertThat(shown()).contains("1 of 2", "x > 39");
        browser.press(Browser.RIGHT);
        assertThat(shown()).contains("2 of 2", "x > 38");
        browser.press(Browser.PAGE_DOWN);
        assertThat(shown()).isEqualToIgnoringWhitespace("Afterwards");
        browser.press(Browser.PAGE_UP, Browser.LEFT);
        assertThat(shown()).contains("1 of 2");
        browser.press(Browser.PAGE_UP);
        assertThat(shown()).contains("Guess").doesNotContain("assign");

        assertThat(export.handout(false)).doesNotContain("\\u0026gt; 39");
        assertThat(export.handout(true)).contains("\\u0026gt; 39");
        openHandout(export);
        assertThat(browser.count(".room")).isEqualTo(1);
    }

    @Test
    void whatIsTooLargeIsSplitOrShrunkAndNothingIsLost() throws IOException {
        List<String> words =
                IntStream.range(0, 60).mapToObj(i -> "word" + i + ".").toList();
        Path file = notebook(
                "large.ipynb",
                markdown(words.stream().map(word -> "1. " + word + "\n").collect(Collectors.joining())),
                code(String.join("\n", words), ""),
                markdown("| head |\n| --- |\n"
                        + words.stream().map(word -> "| " + word + " |\n").collect(Collectors.joining())),
                markdown("$$\\frac{" + "a + ".repeat(60) + "a}{b}$$\n\n" + "w".repeat(400)),
                code(
                        "x".repeat(500),
                        "",
                        output(
                                "image/svg+xml",
                                "<svg xmlns='http://www.w3.org/2000/svg' width='4000' height='3000'/>")));
        Export export = Export.stored(file, warning -> {});
        openSlides(export);
        String all = browser.script("return slides.map(slide => slide.flow.textContent).join(' ')")
                .getAsString();
        assertThat(all.replaceAll("head|\\s", ""))
                .startsWith(String.join("", words).repeat(3));
        assertThat(browser.script("return [...document.querySelectorAll('li')].at(-1).value")
                        .getAsInt())
                .isEqualTo(60);
        openHandout(export);
    }

    @Test
    void nothingInANotebookRunsAsScriptOrRestylesThePage() throws IOException {
        String mark = "window.ran=1";
        String active = "</script><script>" + mark + "</script><img src='data:,' onerror='" + mark + "'><svg onload='"
                + mark + "'></svg><a href='javascript:" + mark
                + "'>link</a><iframe srcdoc='x'></iframe><style>body{display:none}</style>";
        Path file = notebook(
                "active.ipynb",
                markdown(active + "\n\n[link](javascript:" + mark + ") $\\href{javascript:" + mark
                        + "}{x}$ ![far](missing.png)"),
                code(
                        active,
                        "",
                        output("text/html", active),
                        output("text/plain", active),
                        output("application/javascript", mark),
                        output("image/svg+xml", "<svg xmlns='http://www.w3.org/2000/svg' onload='" + mark + "'/>")));
        Export export = Export.stored(file, warning -> {});
        for (String page : List.of(export.slides(), export.handout(false))) {
            assertThat(page).doesNotContain("<script>" + mark);
            open(page, "screen", 1280);
            assertThat(browser.text("body")).contains("</script><script>" + mark, "[far]");
            assertThat(browser.script("""
                            return Boolean(window.ran || document.querySelector(
                              '.part :is(script, style, iframe, [onerror], [onload], [href^=javascript])'))""").getAsBoolean()).isFalse();
            assertThat(browser.script("""
                            document.body.append(Object.assign(document.createElement('script'), {text: arguments[0]}));
                            return Boolean(window.ran)""", mark).getAsBoolean())
                    .as("the policy stops a script that gets past the sanitizer")
                    .isFalse();
        }
    }

    @Test
    void theCommandsWriteBesideTheNotebookAndSayWhatIsMissing() throws IOException {
        Files.writeString(folder.resolve("near.svg"), "<svg/>");
        Path file = notebook(
                "my talk.ipynb", markdown("![](near.svg) ![](../far.svg)"), code("show wlp(x = 1234, x := x + 1)", ""));
        String before = Files.readString(file);
        Checkout.Ended ended = Checkout.run(Checkout.sepl("slides", file.toString()), "");
        assertThat(ended.status()).isZero();
        assertThat(ended.err()).contains("no output for 1 cell", "--run", "../far.svg is left out");
        assertThat(folder.resolve("my talk.slides.html")).content().contains("\"near.svg\":\"data:image/svg+xml");
        assertThat(Checkout.run(Checkout.sepl("handout", "--run", file.toString()), "")
                        .status())
                .isZero();
        assertThat(folder.resolve("my talk.handout.html")).content().contains("\\u003d 1233");
        ended = Checkout.run(Checkout.sepl("handout", "--out", file.toString(), file.toString()), "");
        assertThat(ended.status()).isEqualTo(2);
        assertThat(file).hasContent(before);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "{}", "{\"cells\": [3]}", "{\"cells\": [{\"source\": \"x\", \"outputs\": 1}]}"})
    void aDamagedNotebookIsRefused(String text) throws IOException {
        Path file = Files.writeString(folder.resolve("damaged.ipynb"), text);
        assertThatIOException()
                .isThrownBy(() -> Export.stored(file, warning -> {}))
                .withMessageContaining("not a notebook");
    }
}
