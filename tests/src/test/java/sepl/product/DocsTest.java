package sepl.product;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import sepl.document.Answer;
import sepl.render.TextRenderer;
import sepl.render.TextStyle;
import sepl.workspace.Workspace;

/**
 * The examples of the manual. The {@code sepl} blocks of a page run in one workspace. In a block that shows the
 * prompt, what follows each statement must be exactly what sepl prints.
 */
class DocsTest {
    private static final Pattern BLOCK = Pattern.compile("(?ms)^```sepl\n(.*?)^```");
    private static final Pattern EXCHANGE =
            Pattern.compile("(?m)^sepl> (.*(?:\n  \\.\\.\\. .*)*)\n((?:(?!sepl> ).*\n)*)");
    private static final Pattern LINK = Pattern.compile("]\\(([^)#:]+)(#[^)]*)?\\)");

    private static Stream<Path> pages() throws IOException {
        return Stream.concat(Stream.of(Checkout.ROOT.resolve("README.md")), Checkout.files("docs", ".md").stream());
    }

    @ParameterizedTest
    @MethodSource("pages")
    void examplesRunAsShown(Path page) throws IOException {
        Workspace workspace = new Workspace();
        workspace.setTimeout(Duration.ofMinutes(1));
        TextRenderer renderer = new TextRenderer(new TextStyle(true, false, 100));
        for (Matcher block = BLOCK.matcher(Files.readString(page)); block.find(); ) {
            if (!block.group(1).startsWith("sepl> ")) {
                assertThat(workspace.execute(block.group(1))).as(block.group(1)).noneMatch(Answer::failed);
            }
            for (Matcher exchange = EXCHANGE.matcher(block.group(1)); exchange.find(); ) {
                String statement = exchange.group(1).replace("\n  ... ", "\n");
                String printed = workspace.execute(statement).stream()
                        .map(renderer::render)
                        .collect(Collectors.joining());
                assertThat(printed).as(statement).isEqualTo(exchange.group(2));
            }
        }
    }

    @Test
    void theJavaExampleRuns(@TempDir Path folder) throws IOException {
        String source = Files.readString(Checkout.ROOT.resolve("README.md")).split("```java\n|\n}\n```", -1)[1] + "}";
        Checkout.Ended ended = Checkout.run(
                new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-cp",
                        Checkout.ROOT.resolve("repl/target/sepl.jar").toString(),
                        Files.writeString(folder.resolve("Example.java"), source)
                                .toString()),
                "");
        assertThat(ended.out()).as(ended.err()).startsWith("TRUE\ntrue\n");
    }

    @ParameterizedTest
    @MethodSource("pages")
    void linksLeadSomewhere(Path page) throws IOException {
        for (Matcher link = LINK.matcher(Files.readString(page).replaceAll("(?s)```.*?```|`.*?`", "")); link.find(); ) {
            assertThat(page.resolveSibling(link.group(1))).exists();
        }
    }
}
