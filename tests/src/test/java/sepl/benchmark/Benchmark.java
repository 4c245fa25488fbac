package sepl.benchmark;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.Executors;
import sepl.document.Answer;
import sepl.render.TextRenderer;
import sepl.render.TextStyle;
import sepl.workspace.Workspace;

/** Measures the built product. {@code tests/benchmark} runs it; docs/speed.md has the method and the figures. */
public final class Benchmark {
    private Benchmark() {}

    public static void main(String[] arguments) throws Exception {
        String section = arguments.length == 0 ? "all" : arguments[0];
        Map<String, Callable<Object>> sections = new LinkedHashMap<>();
        sections.put("evaluate", Executors.callable(Evaluation::run));
        sections.put("calculus", Executors.callable(Transformers::run));
        sections.put("judgements", Executors.callable(() -> Cases.run("judgements", "reported", "programs", "laws")));
        sections.put("start", Executors.callable(Start::run));
        sections.put("kernel", () -> {
            Kernel.run();
            return null;
        });
        if (section.equals("files") && arguments.length == 2) {
            Start.files(Path.of(arguments[1]));
        } else if (section.equals("slcomp") && arguments.length >= 2) {
            Competition.run(Path.of(arguments[1]), arguments.length > 2 ? arguments[2] : "");
        } else if (section.equals("all") || sections.containsKey(section)) {
            for (Map.Entry<String, Callable<Object>> each : sections.entrySet()) {
                if (section.equals("all") || section.equals(each.getKey())) {
                    each.getValue().call();
                }
            }
        } else {
            System.err.println("usage: tests/benchmark [" + String.join(" | ", sections.keySet())
                    + " | files FOLDER | slcomp FOLDER [PATTERN]]");
            System.exit(2);
        }
    }

    /** Runs statements, all of which must succeed, and gives the last answer. */
    static Answer last(Workspace workspace, String text) {
        List<Answer> answers = workspace.execute(text);
        for (Answer answer : answers) {
            if (answer.failed()) {
                throw new IllegalStateException(new TextRenderer(TextStyle.PLAIN).render(answer));
            }
        }
        return answers.get(answers.size() - 1);
    }

    /** The times of several runs in milliseconds, in the order in which they were taken. */
    static double[] times(int runs, Runnable work) {
        double[] times = new double[runs];
        for (int i = 0; i < runs; i++) {
            System.gc();
            long start = System.nanoTime();
            work.run();
            times[i] = (System.nanoTime() - start) / 1e6;
        }
        return times;
    }

    static double median(double[] times) {
        return Arrays.stream(times).sorted().toArray()[times.length / 2];
    }

    static void report(String what, double[] times, String remark) {
        System.out.printf(
                Locale.ROOT, "%-44s first %7.0f ms   median %7.0f ms   %s%n", what, times[0], median(times), remark);
    }
}
