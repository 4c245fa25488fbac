package sepl.block;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import sepl.budget.Budget;
import sepl.text.Cursor;
import sepl.text.Lexicon;
import sepl.text.Source;
import sepl.text.Tokens;

/** What the tests of the logics with a language of their own have in common. */
public final class Programs {
    private Programs() {}

    public static Cursor cursor(String text, Lexicon lexicon) {
        return new Cursor(Tokens.of(new Source("test", text), lexicon), Budget.unlimited());
    }

    public static <T> T pick(Random random, List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    public static String pick(Random random, String... choices) {
        return choices[random.nextInt(choices.length)];
    }

    /** Neighbouring seeds give unrelated streams. */
    public static Random random(long seed) {
        return new Random(new SplittableRandom(seed).nextLong());
    }

    /** Tries a property on each seed, on a stack as deep as a statement's. */
    public static void forSeeds(int usual, Consumer<Random> property) {
        FutureTask<Boolean> task = new FutureTask<>(
                () -> LongStream.range(0, (long) usual * Integer.getInteger("sepl.rounds", 1))
                        .forEach(seed -> property.accept(random(seed))),
                true);
        new Thread(null, task, "property", 256L << 20).start();
        try {
            task.get();
        } catch (ExecutionException | InterruptedException e) {
            throw e.getCause() instanceof AssertionError failure ? failure : new AssertionError(e);
        }
    }

    /** Counts the things that a generator must come up with for its property to mean anything. */
    public static final class Coverage {
        private final Map<String, Integer> counts = new TreeMap<>();

        public void note(String what, boolean seen) {
            counts.merge(what, seen ? 1 : 0, Integer::sum);
        }

        public void requireEach(int times) {
            assertThat(counts)
                    .as("%s", counts)
                    .isNotEmpty()
                    .allSatisfy((what, count) -> assertThat(count).as(what).isGreaterThanOrEqualTo(times));
        }
    }
}
