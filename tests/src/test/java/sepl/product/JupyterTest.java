package sepl.product;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The kernel under Jupyter's own client and nbconvert. */
@Order(2)
class JupyterTest {
    @TempDir
    Path folder;

    private Checkout.Ended run(String... command) {
        ProcessBuilder builder = new ProcessBuilder(command).directory(folder.toFile());
        builder.environment().put("JUPYTER_DATA_DIR", folder.resolve("my data").toString());
        return Checkout.run(builder, "");
    }

    @BeforeEach
    void install() {
        assertThat(run(Checkout.LAUNCHER.toString(), "install-kernel").status()).isZero();
    }

    @Test
    void nbconvertRunsAndExportsTheTour() throws IOException {
        String nbconvert = Checkout.tool("jupyter-nbconvert");
        Files.copy(Checkout.ROOT.resolve("notebooks/00-tour.ipynb"), folder.resolve("tour.ipynb"));
        Checkout.Ended ended = run(nbconvert, "--to", "html", "--execute", "tour.ipynb");
        assertThat(ended.status()).as(ended.err()).isZero();
        assertThat(Files.readString(folder.resolve("tour.html"))).contains("sepl-stepper", "</i> ↦ ", "<svg");
    }

    @Test
    void everyLessonRuns() throws IOException {
        List<String> command = new ArrayList<>(
                List.of(Checkout.tool("jupyter-nbconvert"), "--to", "notebook", "--execute", "--output-dir", "run"));
        Checkout.files("notebooks", ".ipynb").stream().skip(1).forEach(lesson -> command.add(lesson.toString()));
        Checkout.Ended ended = run(command.toArray(new String[0]));
        assertThat(ended.status()).as(ended.err()).isZero();
        assertThat(Files.readString(folder.resolve("run/02-points-to-and-star.ipynb")))
                .contains("image/svg+xml", "blank");
    }

    @Test
    void nbconvertSeesAFailedExpect() throws IOException {
        Files.writeString(folder.resolve("x.ipynb"), """
                {"nbformat": 4, "nbformat_minor": 4, "metadata": {"kernelspec": {"name": "sepl", "display_name": "sepl"}}, "cells": [
                  {"cell_type": "code", "metadata": {}, "execution_count": null, "outputs": [], "source": "expect true: empty |= false"}]}""");
        Checkout.Ended ended = run(Checkout.tool("jupyter-nbconvert"), "--to", "notebook", "--execute", "x.ipynb");
        assertThat(ended.status()).isNotZero();
        assertThat(ended.err()).contains("expected true, but the verdict is false");
    }

    /** The script runs under the Python that Jupyter itself uses. */
    @Test
    void jupytersClientInterruptsAndRestarts() throws IOException {
        String interpreter =
                Files.readAllLines(Path.of(Checkout.tool("jupyter-kernel"))).get(0);
        Checkout.require(interpreter.matches("#!.*python[0-9.]*"), "Jupyter as a Python script");
        List<String> command =
                new ArrayList<>(List.of(interpreter.substring(2).strip().split(" ")));
        command.add(Checkout.ROOT.resolve("tests/jupyter/client.py").toString());
        Checkout.Ended ended = run(command.toArray(new String[0]));
        assertThat(ended.out().lines()).as(ended.err()).containsExactly("Interrupted", "ok", "error");
    }
}
