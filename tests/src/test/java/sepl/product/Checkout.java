package sepl.product;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;

/** The built product, and the files beside it. */
final class Checkout {
    static final Path ROOT = Path.of(System.getProperty("sepl.checkout"));
    static final Path LAUNCHER = ROOT.resolve("sepl");

    /** How a process ended. */
    record Ended(int status, String out, String err) {}

    private Checkout() {}

    static List<Path> files(String folder, String extension) throws IOException {
        try (Stream<Path> files = Files.list(ROOT.resolve(folder))) {
            return files.filter(file -> file.toString().endsWith(extension))
                    .sorted()
                    .toList();
        }
    }

    static ProcessBuilder sepl(String... arguments) {
        return new ProcessBuilder(Stream.concat(Stream.of(LAUNCHER.toString()), Stream.of(arguments))
                .toArray(String[]::new));
    }

    static Ended run(ProcessBuilder builder, String input) {
        try {
            Process process = builder.start();
            CompletableFuture<String> out = drain(process.getInputStream());
            CompletableFuture<String> err = drain(process.getErrorStream());
            try (OutputStream in = process.getOutputStream()) {
                in.write(input.getBytes(StandardCharsets.UTF_8));
            }
            if (!process.waitFor(5, TimeUnit.MINUTES)) {
                process.destroyForcibly();
                throw new AssertionError(builder.command() + " did not end");
            }
            return new Ended(process.exitValue(), out.join(), err.join());
        } catch (IOException | InterruptedException e) {
            throw new AssertionError(e);
        }
    }

    private static CompletableFuture<String> drain(InputStream stream) {
        return CompletableFuture.supplyAsync(
                () -> {
                    try {
                        return new String(stream.readAllBytes(), StandardCharsets.UTF_8);
                    } catch (IOException e) {
                        throw new UncheckedIOException(e);
                    }
                },
                work -> new Thread(work).start());
    }

    static Optional<Path> find(String program) {
        return Stream.of(System.getenv("PATH").split(File.pathSeparator))
                .map(folder -> Path.of(folder, program))
                .filter(Files::isExecutable)
                .findFirst();
    }

    /** Finds a program on the path. Without it the test is skipped, or with {@code -Dsepl.tools=required} fails. */
    static String tool(String program) {
        require(find(program).isPresent(), program);
        return find(program).orElseThrow().toString();
    }

    static int freePort() throws IOException {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        }
    }

    static void require(boolean present, String what) {
        assertThat(present || !"required".equals(System.getProperty("sepl.tools")))
                .as("%s is installed", what)
                .isTrue();
        Assumptions.assumeTrue(present, what + " is not installed");
    }

    /** Waits until what a probe gives passes an assertion. */
    static <T> void eventually(Supplier<T> probe, Consumer<T> assertion) {
        long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(Integer.getInteger("sepl.patience", 90));
        while (true) {
            try {
                assertion.accept(probe.get());
                return;
            } catch (AssertionError e) {
                if (System.nanoTime() > deadline) {
                    throw e;
                }
                java.util.concurrent.locks.LockSupport.parkNanos(100_000_000);
            }
        }
    }
}
