package sepl.repl;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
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
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;
import sepl.repl.GradingWorker.Job;
import sepl.repl.GradingWorker.Result;
import sepl.repl.Intake.Item;
import sepl.repl.Intake.LeftOut;
import sepl.repl.Roll.Marked;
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
    private static final String TABLE = "marks.csv";
    private static final String LEFT_OUT = "left-out.txt";
    private static final String PAGES = "feedback";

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
            description = "A notebook, a text, or a folder or zip of them.")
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
        try (Zips zips = new Zips(out)) {
            Intake intake =
                    new Intake(sheet, List.of(out.resolve(TABLE), out.resolve(LEFT_OUT), out.resolve(PAGES)), zips);
            intake.addAll(submissions);
            List<LeftOut> leftOut = new ArrayList<>(intake.leftOut());
            if (intake.items().isEmpty()) {
                device.err().print(lines(leftOut));
                throw new IOException("there is no file to mark");
            }
            fill(table, leftOut, intake.items(), new WorkerProcess.Setup(sheet, timeout, table.exercises()), device);
            write(table, leftOut, device);
        }
        return Main.OK;
    }

    /** Marks the items, and adds each to the table or to those that are left out. */
    private void fill(
            MarkTable table, List<LeftOut> leftOut, List<Item> items, WorkerProcess.Setup setup, Device device)
            throws IOException, InterruptedException, ExecutionException {
        try {
            Files.createDirectories(out.resolve(PAGES));
        } catch (IOException e) {
            throw new IOException("cannot write to " + out + ": " + TextFiles.describe(e), e);
        }
        List<Job> jobs = jobs(items);
        List<Job> readable = new ArrayList<>();
        Map<Job, Result> results = new HashMap<>();
        for (int i = 0; i < items.size(); i++) {
            if (items.get(i).problem().isEmpty()) {
                readable.add(jobs.get(i));
            } else {
                results.put(
                        jobs.get(i),
                        GradingWorker.broken(jobs.get(i), items.get(i).problem()));
            }
        }
        results.putAll(markAll(readable, setup, device));
        List<Marked> marked = new ArrayList<>();
        for (int i = 0; i < items.size(); i++) {
            marked.add(new Marked(items.get(i), Objects.requireNonNull(results.get(jobs.get(i)))));
        }
        Roll roll = new Roll(marked);
        for (int i = 0; i < items.size(); i++) {
            Path page = Path.of(jobs.get(i).page());
            String reason = roll.reasonToLeaveOut(marked.get(i));
            if (reason == null) {
                table.add(items.get(i).name(), out.relativize(page), roll.row(marked.get(i)));
            } else {
                leftOut.add(new LeftOut(items.get(i).name(), reason));
                Files.deleteIfExists(page);
            }
        }
    }

    /** Notebooks and .sepl files choose their pages first, so that another file beside one does not rename its page. */
    private List<Job> jobs(List<Item> items) {
        Set<String> taken = new HashSet<>();
        Job[] jobs = new Job[items.size()];
        for (boolean first : new boolean[] {true, false}) {
            for (int i = 0; i < jobs.length; i++) {
                Item item = items.get(i);
                if (item.hasOwnExtension() == first) {
                    Path page = out.resolve(PAGES).resolve(Names.page(item.name(), taken));
                    jobs[i] = new Job(item.name(), item.file().toUri().toString(), page.toString());
                }
            }
        }
        return List.of(jobs);
    }

    private void write(MarkTable table, List<LeftOut> leftOut, Device device) throws IOException {
        try {
            TextFiles.write(out.resolve(TABLE), table.csv());
            if (!leftOut.isEmpty() || Files.exists(out.resolve(LEFT_OUT))) {
                TextFiles.write(out.resolve(LEFT_OUT), lines(leftOut));
            }
        } catch (Refusal refusal) {
            throw new IOException(refusal.getMessage(), refusal);
        }
        device.err().print(lines(leftOut));
        device.out()
                .println(table.summary() + "; see "
                        + Names.inert(out.resolve(TABLE).toString()));
    }

    private static String lines(List<LeftOut> leftOut) {
        return leftOut.stream()
                .sorted(Comparator.comparing(LeftOut::name))
                .map(file -> "left out " + file.name() + ": " + file.reason() + "\n")
                .collect(Collectors.joining());
    }

    private static Map<Job, Result> markAll(List<Job> jobs, WorkerProcess.Setup setup, Device device)
            throws InterruptedException, ExecutionException {
        if (jobs.isEmpty()) {
            return Map.of();
        }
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
