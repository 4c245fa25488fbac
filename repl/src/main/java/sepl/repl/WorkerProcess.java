package sepl.repl;

import com.google.gson.Gson;
import com.google.gson.JsonParseException;
import java.io.BufferedReader;
import java.io.BufferedWriter;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import sepl.repl.GradingWorker.Job;
import sepl.repl.GradingWorker.Result;

/** Keeps a {@link GradingWorker} running. One that dies or overruns is ended, and the next job starts another. */
final class WorkerProcess implements AutoCloseable {
    /** Beside one for each exercise: the definitions, the last one's overrun, the pictures, and starting up. */
    private static final int SPARE_TIMES = 6;

    private static final Duration SPARE = Duration.ofSeconds(20);

    /** What each worker is told. */
    record Setup(Path sheet, Duration timeout, int exercises) {}

    private final Setup setup;
    private final Gson json = new Gson();

    /** Where Z3 unpacks itself. A process that is killed cannot clear that up. */
    private final Path scratch = Files.createTempDirectory("sepl-grade");

    private final Thread onExit = new Thread(this::clearUp);
    private volatile @Nullable Process process;

    WorkerProcess(Setup setup) throws IOException {
        this.setup = setup;
        Runtime.getRuntime().addShutdownHook(onExit);
    }

    Result mark(Job job) throws IOException {
        Process worker = process == null ? start() : process;
        process = worker;
        Duration longest =
                setup.timeout.multipliedBy(setup.exercises + (long) SPARE_TIMES).plus(SPARE);
        CompletableFuture<Boolean> inTime = new CompletableFuture<>();
        CompletableFuture<Void> watch = inTime.completeOnTimeout(false, longest.toMillis(), TimeUnit.MILLISECONDS)
                .thenAccept(finished -> {
                    if (!finished) {
                        worker.destroyForcibly();
                    }
                });
        Result result = ask(worker, job);
        boolean overran = !inTime.complete(true);
        watch.join();
        if (result == null || overran) {
            stop();
        }
        return result != null
                ? result
                : GradingWorker.broken(
                        job,
                        overran
                                ? "marking it took too long"
                                : "marking it stopped the marker, as too large an input may");
    }

    private @Nullable Result ask(Process worker, Job job) {
        try {
            BufferedWriter requests = worker.outputWriter(StandardCharsets.UTF_8);
            requests.write(json.toJson(job) + "\n");
            requests.flush();
            BufferedReader replies = worker.inputReader(StandardCharsets.UTF_8);
            return json.fromJson(replies.readLine(), Result.class);
        } catch (IOException | JsonParseException e) {
            return null;
        }
    }

    private Process start() throws IOException {
        return new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xmx1g",
                        "-XX:+UseSerialGC",
                        "-XX:-UsePerfData",
                        "-Xlog:disable",
                        "-Djava.io.tmpdir=" + scratch,
                        "-cp",
                        System.getProperty("java.class.path"),
                        Main.class.getName(),
                        GradingWorker.NAME,
                        "--timeout",
                        BigDecimal.valueOf(setup.timeout.toMillis(), 3).toPlainString(),
                        setup.sheet.toAbsolutePath().toString())
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
    }

    private void stop() {
        Process worker = process;
        process = null;
        if (worker != null) {
            worker.destroyForcibly().onExit().join();
        }
    }

    private void clearUp() {
        stop();
        Scratch.delete(scratch);
    }

    @Override
    public void close() {
        clearUp();
        Runtime.getRuntime().removeShutdownHook(onExit);
    }
}
