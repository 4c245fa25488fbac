package sepl.sl.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Supplier;

/** Runs a seeded property, and checks that it was really put to the test. */
public final class Trials {
    /** Time enough for any question that the evaluator promises to settle. */
    public static final Duration AMPLE = Duration.ofSeconds(Integer.getInteger("sepl.ample", 60));

    /** For questions that it may leave open. Running out of time there is not a failure. */
    public static final Duration BRIEF = Duration.ofMillis(150);

    /** The steps that the prover gets for a random claim, which it may leave open. */
    public static final long FEW_STEPS = 60_000;

    /** Those that it gets for a claim that it must prove. */
    public static final long MANY_STEPS = 20_000_000;

    private int trues;
    private int falses;
    private final List<String> failures = new ArrayList<>();

    private Trials() {}

    /** A seed whose reference answer is too costly is left out. Each verdict must come up at least once in 20 seeds. */
    public static void run(int seeds, BiConsumer<Long, Trials> property) {
        Trials trials = new Trials();
        Generator.seeds(seeds).forEach(seed -> trials.attempt(() -> property.accept(seed, trials)));
        assertThat(trials.failures.stream()
                        .sorted(Comparator.comparing(String::length))
                        .limit(6))
                .isEmpty();
        assertThat(Math.min(trials.trues, trials.falses))
                .as("the rarer verdict")
                .isGreaterThan(seeds / 20);
    }

    /** The same, and at least this percentage of the seeds must come to a verdict. */
    public static void settling(int percent, int seeds, BiConsumer<Long, Trials> property) {
        Trials[] counts = {new Trials()};
        run(seeds, (seed, trials) -> {
            counts[0] = trials;
            property.accept(seed, trials);
        });
        assertThat(100L * (counts[0].trues + counts[0].falses))
                .as("the claims that were settled")
                .isGreaterThanOrEqualTo(percent * Generator.seeds(seeds).count());
    }

    /** False if the reference gave up. */
    public boolean attempt(Runnable work) {
        try {
            work.run();
            return true;
        } catch (BruteForce.TooHard e) {
            return false;
        }
    }

    public void expect(boolean wanted, Boolean found, Supplier<String> question) {
        trues += wanted ? 1 : 0;
        falses += wanted ? 0 : 1;
        if (found == null || found != wanted) {
            failures.add("\nexpect " + wanted + ": " + question.get() + " // found " + found);
        }
    }

    /** The same, but unknown is allowed. */
    public void expectOrUnknown(boolean wanted, Boolean found, Supplier<String> question) {
        if (found != null) {
            expect(wanted, found, question);
        }
    }
}
