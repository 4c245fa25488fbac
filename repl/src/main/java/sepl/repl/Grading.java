package sepl.repl;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;
import sepl.repl.GradingWorker.Job;
import sepl.repl.GradingWorker.Result;
import sepl.text.Refusal;
import sepl.text.TextFiles;
import sepl.workspace.Grader;
import sepl.workspace.Workspace;

/** {@code sepl grade}. Submissions are marked in processes of their own, so that none can stall or crash the run. */
@Command(
        name = "grade",
        description = "Mark submissions against a sheet, into a CSV file and a feedback page for each.")
final class Grading implements Callable<Integer> {
    private static final int MOST_WORKERS = 8;

    @ParentCommand
    @Nullable
    Main main;

    @Option(names = "--out", paramLabel = "FOLDER", description = "Where the results go; `marks` by default.")
    Path out = Path.of("marks");

    @Parameters(index = "0", paramLabel = "SHEET", description = "The teacher's sheet.")
    Path sheet = Path.of("");

    @Parameters(
            index = "1..*",
            arity = "1..*",
            paramLabel = "SUBMISSION",
            description = "A notebook, a .sepl file, or a folder of them.")
    List<Path> submissions = new ArrayList<>();

    @Override
    public Integer call() throws IOException, InterruptedException, ExecutionException {
        Device device = Objects.requireNonNull(main).device();
        Duration timeout = Objects.requireNonNull(main).timeout();
        Workspace trial = new Workspace();
        Batch batch = new Batch(trial, device, device.style(), false);
        trial.execute(sheet, answer -> !answer.failed() || batch.answered(answer));
        if (batch.status() != Main.OK) {
            return Main.WRONG_CALL;
        }
        MarkTable table = new MarkTable(new Grader(sheet, timeout).exercises());
        List<Job> jobs = jobs();
        try {
            Files.createDirectories(out.resolve("feedback"));
        } catch (IOException e) {
            throw new IOException("cannot write to " + out + ": " + TextFiles.describe(e), e);
        }
        Map<Job, Result> results = markAll(jobs, new WorkerProcess.Setup(sheet, timeout, table.exercises()), device);
        jobs.forEach(job ->
                table.add(job.name(), out.relativize(Path.of(job.page())), Objects.requireNonNull(results.get(job))));
        try {
            TextFiles.write(out.resolve("marks.csv"), table.csv());
        } catch (Refusal refusal) {
            throw new IOException(refusal.getMessage(), refusal);
        }
        device.out().println(table.summary() + "; see " + out.resolve("marks.csv"));
        return Main.OK;
    }

    private List<Job> jobs() throws IOException {
        Map<Path, String> names = new LinkedHashMap<>();
        for (Path given : submissions) {
            if (!Files.exists(given, LinkOption.NOFOLLOW_LINKS)) {
                throw new IOException("cannot read " + given + ": there is no such file or folder");
            }
            Path base = Files.isDirectory(given) ? given.resolve(".") : given;
            try (Stream<Path> files = Files.walk(base)) {
                for (Path file : files.sorted().toList()) {
                    Path below = base.relativize(file);
                    if (!Files.isDirectory(file) && (file.equals(given) || isSubmission(below)) && !isSheet(file)) {
                        Path name = submissions.size() == 1 && !file.equals(given) ? below : file.normalize();
                        names.putIfAbsent(file.toAbsolutePath().normalize(), name.toString());
                    }
                }
            } catch (UncheckedIOException e) {
                throw new IOException(
                        "cannot read all of " + given + ": " + TextFiles.describe(Objects.requireNonNull(e.getCause())),
                        e);
            }
        }
        if (names.isEmpty()) {
            throw new IOException("there is no .ipynb or .sepl file to mark");
        }
        Set<String> pages = new HashSet<>();
        List<Job> jobs = new ArrayList<>();
        names.forEach((file, name) -> jobs.add(new Job(
                name,
                file.toString(),
                out.resolve("feedback").resolve(pageName(name, pages)).toString())));
        return jobs;
    }

    private boolean isSheet(Path file) {
        return file.toAbsolutePath().normalize().equals(sheet.toAbsolutePath().normalize());
    }

    /** Hidden folders hold Jupyter's checkpoints, and what archivers add. */
    private static boolean isSubmission(Path below) {
        return below.toString().matches("(?is).*\\.(ipynb|sepl)")
                && IntStream.range(0, below.getNameCount())
                        .mapToObj(i -> below.getName(i).toString())
                        .noneMatch(part -> part.startsWith(".") || part.equals("__MACOSX"));
    }

    private static String pageName(String name, Set<String> taken) {
        String plain = name.replaceAll("(?i)\\.(ipynb|sepl)$", "")
                .replaceAll("[^\\p{L}\\p{M}\\p{N}_]+", "-")
                .replaceAll("^-|-$", "");
        String stem = plain.isEmpty()
                ? "submission"
                : plain.substring(
                        0, plain.offsetByCodePoints(0, Math.min(60, plain.codePointCount(0, plain.length()))));
        String page = stem;
        for (int number = 2; !taken.add(page.toLowerCase(Locale.ROOT)); number++) {
            page = stem + "-" + number;
        }
        return page + ".html";
    }

    private static Map<Job, Result> markAll(List<Job> jobs, WorkerProcess.Setup setup, Device device)
            throws InterruptedException, ExecutionException {
        Queue<Job> waiting = new ConcurrentLinkedQueue<>(jobs);
        Map<Job, Result> results = new HashMap<>();
        Callable<Boolean> work = () -> {
            try (WorkerProcess worker = new WorkerProcess(setup)) {
                for (Job job = waiting.poll(); job != null; job = waiting.poll()) {
                    Result result = worker.mark(job);
                    synchronized (results) {
                        results.put(job, result);
                        progress(results.size(), jobs.size(), device);
                    }
                }
            }
            return true;
        };
        int count = Math.min(
                Math.min(jobs.size(), MOST_WORKERS), Runtime.getRuntime().availableProcessors());
        ExecutorService pool = Executors.newFixedThreadPool(count);
        try {
            for (Future<Boolean> each : pool.invokeAll(Collections.nCopies(count, work))) {
                each.get();
            }
        } finally {
            pool.shutdownNow();
        }
        return results;
    }

    /** A terminal gets one line that counts up. A log gets a line for each tenth. */
    private static void progress(int done, int total, Device device) {
        if (device.interactive() || 10 * done / total > 10 * (done - 1) / total) {
            device.err()
                    .print("marked " + done + " of " + total + (device.interactive() && done < total ? "\r" : "\n"));
            device.err().flush();
        }
    }
}
