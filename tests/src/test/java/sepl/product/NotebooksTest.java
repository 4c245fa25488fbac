package sepl.product;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import sepl.document.Block.Picture;
import sepl.render.TextRenderer;
import sepl.render.TextStyle;
import sepl.workspace.Workspace;

/** The notebooks that come with sepl, and the commands that run and open them. */
class NotebooksTest {
    @TempDir
    Path folder;

    private static List<Path> notebooks() throws IOException {
        return Checkout.files("notebooks", ".ipynb");
    }

    /** {@code tests/refresh-notebooks} mends a failure here. */
    @ParameterizedTest
    @MethodSource("notebooks")
    void storedOutputsAreWhatSeplGives(Path notebook) throws IOException {
        StringBuilder stored = new StringBuilder();
        Matcher plain = Pattern.compile("\"text/plain\":(\\[\".*?\"\\])}")
                .matcher(JsonParser.parseString(Files.readString(notebook)).toString());
        while (plain.find()) {
            JsonParser.parseString(plain.group(1)).getAsJsonArray().forEach(line -> stored.append(line.getAsString()));
        }
        StringBuilder given = new StringBuilder();
        TextRenderer renderer = new TextRenderer(new TextStyle(true, false, 96));
        Workspace workspace = new Workspace();
        workspace.setTimeout(Duration.ofMinutes(1));
        workspace.execute(notebook, answer -> {
            assertThat(answer.failed()).as(renderer.render(answer)).isFalse();
            answer.finding()
                    .blocks()
                    .forEach(block -> given.append(renderer.render(List.of(
                            block instanceof Picture picture && picture.purpose() == Picture.Purpose.EXTRA
                                    ? new Picture(picture.graphs(), Picture.Purpose.REQUESTED)
                                    : block))));
            return true;
        });
        assertThat(withoutCellNames(stored)).isEqualToIgnoringWhitespace(withoutCellNames(given));
    }

    /** A warning names its cell by the kernel's count in Jupyter, and by its file and its place there otherwise. */
    private static String withoutCellNames(CharSequence output) {
        return output.toString().replaceAll("--> (.*, )?cell \\d+:", "--> cell:");
    }

    @Test
    void anErrorInANotebookNamesItsCell() throws IOException {
        Path file = Files.writeString(folder.resolve("x.ipynb"), """
                {"nbformat": 4, "cells": [{"cell_type": "markdown", "source": "wrong"},
                  {"cell_type": "code", "source": ["formula f = emp\\n", "empty |= g"]}, {"cell_type": "code", "source": "empty |= f"}]}""");
        Checkout.Ended ended = Checkout.run(Checkout.sepl("run", file.toString()), "");
        assertThat(ended.status()).isEqualTo(1);
        assertThat(ended.out()).isEqualTo("true\n");
        assertThat(ended.err()).contains("x.ipynb, cell 2:2:10");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "[1]",
                "{\"cells\": 3}",
                "{\"cells\": [{\"cell_type\": \"code\"}]}",
                "{\"cells\": [], \"metadata\": {\"kernelspec\": {\"language\": \"python\"}}}"
            })
    void aDamagedOrForeignNotebookIsRefused(String text) throws IOException {
        Path file = Files.writeString(folder.resolve("x.ipynb"), text);
        assertThatThrownBy(() -> new Workspace().execute(file, answer -> true))
                .isInstanceOf(IOException.class)
                .hasMessageContaining("notebook");
    }

    private Checkout.Ended openNotebooks() {
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        ProcessBuilder builder = new ProcessBuilder(
                java, "-jar", Checkout.ROOT.resolve("repl/target/sepl.jar").toString(), "notebook", "--no-browser");
        builder.environment()
                .putAll(Map.of(
                        "HOME",
                        folder.toString(),
                        "JUPYTER_DATA_DIR",
                        folder.resolve("data").toString(),
                        "PATH",
                        folder.toString()));
        return Checkout.run(builder, "");
    }

    @Test
    void withoutJupyterItSaysWhatToInstall() {
        Checkout.Ended ended = openNotebooks();
        assertThat(ended.status()).isEqualTo(2);
        assertThat(ended.err()).contains("pip install jupyterlab");
    }

    @Test
    void itPrefersJupyterLabAndKeepsTheUsersEdits() throws IOException {
        for (String server : List.of("lab", "notebook")) {
            Path script =
                    Files.writeString(folder.resolve("jupyter-" + server), "#!/bin/sh\necho " + server + " \"$@\" *\n");
            assertThat(script.toFile().setExecutable(true)).isTrue();
        }
        assertThat(openNotebooks().out()).startsWith("lab --no-browser 00-tour.ipynb");
        assertThat(folder.resolve("data/kernels/sepl/kernel.json")).exists();
        assertThat(folder.resolve("sepl-notebooks/sheets/05-wlp.sepl")).exists();
        assertThat(Files.readString(folder.resolve("sepl-notebooks/05-wlp.ipynb")))
                .contains("[\"predict\"]},\"outputs\":[]", "<svg")
                .doesNotContain("[\"predict\"]},\"outputs\":[{");
        Path copy = Files.writeString(folder.resolve("sepl-notebooks/00-tour.ipynb"), "my work");
        assertThat(openNotebooks().err()).doesNotContain("installed");
        assertThat(copy).hasContent("my work");
    }
}
