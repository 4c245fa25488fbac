package sepl.repl;

import com.google.gson.Gson;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;
import sepl.budget.Budget;
import sepl.document.Block;
import sepl.document.Verdict;
import sepl.render.HtmlRenderer;
import sepl.text.Refusal;
import sepl.text.TextFiles;
import sepl.workspace.Grader;

/** The process that marks. It reads a {@link Job} a line as JSON, writes its page, and answers with a {@link Result}. */
@Command(name = GradingWorker.NAME, hidden = true, description = "Serve `sepl grade`, which calls this itself.")
final class GradingWorker implements Callable<Integer> {
    static final String NAME = "grading-worker";

    private static final long WATCH_NANOS = 200_000_000;

    /** A submission by its name in the results, its URI, which keeps a name in any encoding, and its feedback page. */
    record Job(String name, String file, String page) {}

    /**
     * A verdict for each exercise, or none.
     *
     * @param problem why there are none, or why a person should look at them
     * @param holding null if the file could not be read
     */
    record Result(List<Verdict> verdicts, String problem, Grader.@Nullable Holding holding) {
        Result noting(String note) {
            return new Result(verdicts, problem.isEmpty() ? note : problem + "; " + note, holding);
        }
    }

    @ParentCommand
    @Nullable
    Main main;

    @Parameters(paramLabel = "SHEET")
    Path sheet = Path.of("");

    @Override
    public Integer call() throws IOException {
        ProcessHandle.current().parent().ifPresent(GradingWorker::endWith);
        Device device = Objects.requireNonNull(main).device();
        Duration timeout = Objects.requireNonNull(main).timeout();
        Grader grader = new Grader(sheet, timeout);
        BufferedReader jobs = new BufferedReader(new InputStreamReader(device.in(), StandardCharsets.UTF_8));
        Gson json = new Gson();
        for (String line = jobs.readLine(); line != null; line = jobs.readLine()) {
            device.out().print(json.toJson(mark(json.fromJson(line, Job.class), grader, timeout)) + "\n");
            device.out().flush();
        }
        return Main.OK;
    }

    /** If {@code sepl grade} is killed, this process and its solver must not go on to the end of the submission. */
    private static void endWith(ProcessHandle parent) {
        Thread watch = new Thread(() -> {
            while (parent.isAlive() && ProcessHandle.current().parent().equals(Optional.of(parent))) {
                LockSupport.parkNanos(WATCH_NANOS);
            }
            System.exit(Main.FAILED);
        });
        watch.setDaemon(true);
        watch.start();
    }

    private static Result mark(Job job, Grader grader, Duration timeout) {
        Path file = Path.of(URI.create(job.file));
        try {
            Grader.Review review = grader.review(file, job.name.substring(job.name.lastIndexOf('/') + 1));
            Grader.Report report = review.report();
            Map<String, List<Block>> sections = new LinkedHashMap<>();
            if (!review.doubts().isEmpty()) {
                sections.put(
                        "About this file",
                        review.doubts().stream().map(Block::say).toList());
            }
            report.marks()
                    .forEach(mark -> sections.put(
                            mark.exercise() + ": "
                                    + (mark.verdict() == Verdict.UNKNOWN ? "undecided, worth " : mark.earned() + " of ")
                                    + mark.worth(),
                            mark.feedback()));
            if (!report.errors().isEmpty()) {
                sections.put("Other statements that were refused", report.errors());
            }
            int earned = report.marks().stream().mapToInt(Grader.Mark::earned).sum();
            int worth = report.marks().stream().mapToInt(Grader.Mark::worth).sum();
            return written(
                    job,
                    HtmlRenderer.page(job.name + ": " + earned + " of " + worth, sections, Budget.of(timeout)),
                    new Result(
                            report.marks().stream().map(Grader.Mark::verdict).toList(),
                            String.join("; ", review.doubts()),
                            review.holding()));
        } catch (IOException e) {
            return broken(job, String.valueOf(e.getMessage()).replace(file.toString(), job.name));
        }
    }

    static Result broken(Job job, String problem) {
        Map<String, List<Block>> sections = Map.of("It could not be marked", List.of(Block.say(problem)));
        return written(
                job, HtmlRenderer.page(job.name, sections, Budget.unlimited()), new Result(List.of(), problem, null));
    }

    private static Result written(Job job, String page, Result result) {
        try {
            TextFiles.write(Path.of(job.page), page);
            return result;
        } catch (Refusal refusal) {
            return result.noting(String.valueOf(refusal.getMessage()));
        }
    }
}
