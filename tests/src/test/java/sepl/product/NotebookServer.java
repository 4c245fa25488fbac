package sepl.product;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.UUID;

/** The server that {@code sepl notebook} starts on loopback, and a browser for it. All their files are in one folder. */
final class NotebookServer implements AutoCloseable {
    final Browser browser;

    private final Path course;
    private final Path tools;
    private final Map<String, String> environment;
    private final Process process;
    private final String site;
    private final String token = UUID.randomUUID().toString();

    /** The folder of {@code program} comes first on the path. The log is left in tests/target. */
    NotebookServer(Path folder, Path program, String... options) throws IOException {
        browser = new Browser(folder.resolve("profile"));
        int port = Checkout.freePort();
        course = folder.resolve("my course");
        site = "http://127.0.0.1:" + port;
        ProcessBuilder builder = Checkout.sepl(
                "notebook", "--folder", course.toString(), "--no-browser", "--allow-root", "--ip=127.0.0.1");
        builder.command().add("--port=" + port);
        builder.command().addAll(List.of(options));
        builder.environment()
                .putAll(Map.of(
                        "PATH",
                        program.getParent() + File.pathSeparator + System.getenv("PATH"),
                        "JUPYTER_DATA_DIR",
                        folder.resolve("data").toString(),
                        "JUPYTER_CONFIG_DIR",
                        folder.resolve("config").toString(),
                        "JUPYTER_TOKEN",
                        token));
        tools = program.getParent();
        environment = builder.environment();
        Path log =
                Files.createDirectories(Checkout.ROOT.resolve("tests/target")).resolve(program.getFileName() + ".log");
        process = builder.redirectErrorStream(true).redirectOutput(log.toFile()).start();
    }

    /** Waits for the server without the browser, whose error pages would slow its start. */
    void awaitStart() {
        Checkout.eventually(
                () -> {
                    try (Socket socket =
                            new Socket("127.0.0.1", URI.create(site).getPort())) {
                        return socket.isConnected();
                    } catch (IOException e) {
                        return false;
                    }
                },
                listens -> assertThat(listens).as("the server listens").isTrue());
    }

    String address(String page) {
        return site + page + "?token=" + token;
    }

    Path file(String name) {
        return course.resolve(name);
    }

    void writeEmptyNotebook(String name) throws IOException {
        Files.writeString(file(name), """
                {"nbformat": 4, "nbformat_minor": 4, "cells": [],
                 "metadata": {"kernelspec": {"name": "sepl", "display_name": "sepl"}}}""");
    }

    /** Signs a notebook, as one's own are. */
    void trust(String name) {
        ProcessBuilder signer = new ProcessBuilder(
                tools.resolve("jupyter-trust").toString(), file(name).toString());
        signer.environment().putAll(environment);
        assertThat(Checkout.run(signer, "").status()).isZero();
    }

    /** A copy of the tour that nobody has signed. */
    void writeUntrustedTour(String name) throws IOException {
        String tour = Files.readString(Checkout.ROOT.resolve("notebooks/00-tour.ipynb"));
        Files.writeString(file(name), tour.replace("A tour of sepl", "From a stranger"));
    }

    @Override
    public void close() {
        process.destroy();
        process.onExit().join();
        browser.close();
    }
}
