package sepl.benchmark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import sepl.document.Answer;
import sepl.render.TextRenderer;
import sepl.render.TextStyle;
import sepl.workspace.Workspace;

/** Measures the built product. {@code tests/benchmark} runs it; docs/speed.md has the method and the figures. */
public final class Benchmark {
    static final Path CHECKOUT = Path.of(System.getProperty("sepl.checkout"));
    static final String JAVA =
            Path.of(System.getProperty("java.home"), "bin", "java").toString();

    /** A part of the benchmark. */
    private interface Section {
        void run() throws Exception;
    }

    private Benchmark() {}

    static void delete(Path folder) throws IOException {
        try (Stream<Path> files = Files.walk(folder)) {
            files.sorted(Comparator.reverseOrder())
                    .forEach(file -> file.toFile().delete());
        }
    }

    public static void main(String[] arguments) throws Exception {
        String section = arguments.length == 0 ? "all" : arguments[0];
        Map<String, Section> sections = new LinkedHashMap<>();
        sections.put("evaluate", Evaluation::run);
        sections.put("wlp", Evaluation::runWlp);
        sections.put("calculus", Transformers::run);
        sections.put("judgements", () -> Cases.run("judgements", "reported", "programs", "laws"));
        sections.put("shapes", ShapeAnalysis::run);
        sections.put("aliasing", Aliasing::run);
        sections.put("ufrl", RegionLogic::run);
        sections.put("start", Start::run);
        sections.put("kernel", Kernel::run);
        sections.put("grade", Classroom::run);
        sections.put("limits", Strain::limits);
        sections.put("interrupts", Strain::interrupts);
        sections.put("leaks", Kernel::leaks);
        if (section.equals("files") && arguments.length == 2) {
            Start.files(Path.of(arguments[1]));
        } else if (section.equals("slcomp") && arguments.length >= 2) {
            Competition.run(Path.of(arguments[1]), arguments.length > 2 ? arguments[2] : "");
        } else if (section.equals("consort") && arguments.length >= 2) {
            Consort.run(Path.of(arguments[1]), arguments.length > 2 ? arguments[2] : "");
        } else if (section.equals("all") || sections.containsKey(section)) {
            for (Map.Entry<String, Section> each : sections.entrySet()) {
                if (section.equals("all") || section.equals(each.getKey())) {
                    each.getValue().run();
                }
            }
        } else {
            System.err.println("usage: tests/benchmark [" + String.join(" | ", sections.keySet())
                    + " | files FOLDER | slcomp FOLDER [PATTERN] | consort FOLDER [PATTERN]]");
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

    /** The work and its baseline take turns, so that both meet the same machine. The ratio is the median of theirs. */
    static void compare(String what, int runs, Runnable work, String baselineName, Runnable baseline) {
        double[] own = new double[runs];
        double[] base = new double[runs];
        double[] ratios = new double[runs];
        for (int i = 0; i < runs; i++) {
            own[i] = times(1, work)[0];
            base[i] = times(1, baseline)[0];
            ratios[i] = own[i] / base[i];
        }
        report(
                what,
                own,
                String.format(Locale.ROOT, "%5.2f x %s (%.1f ms)", median(ratios), baselineName, median(base)));
    }

    static double median(double[] times) {
        return Arrays.stream(times).sorted().toArray()[times.length / 2];
    }

    static void report(String what, double[] times, String remark) {
        System.out.printf(
                Locale.ROOT, "%-44s first %7.0f ms   median %7.0f ms   %s%n", what, times[0], median(times), remark);
    }
}
