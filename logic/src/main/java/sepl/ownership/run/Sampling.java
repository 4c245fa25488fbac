package sepl.ownership.run;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.ownership.syntax.Instruction;
import sepl.ownership.syntax.Program;

/** Seeded random runs. The first are short and choose small integers, so that a failing one is easy to read. */
public final class Sampling {
    private static final int MOST_CONSTANTS = 50;
    private static final int MOST_SHRUNK = 30;
    private static final int MOST_SWEPT = 200;

    /** After so many choices a long run chooses 0, which mostly ends a loop on {@code if _}. */
    private static final int SWEPT_CHOICES = 4;

    private static final int[] ZEROS_IN_TEN = {3, 1, 5, 8};

    private final Program program;
    private final List<BigInteger> constants;
    private final Budget budget;

    public Sampling(Program program, Budget budget) {
        this.program = program;
        this.budget = budget;
        this.constants = program.all(Instruction.Constant.class).stream()
                .map(Instruction.Constant::value)
                .distinct()
                .limit(MOST_CONSTANTS)
                .toList();
    }

    /** Runs until one is wanted, or the steps are used up. Null if none was wanted. */
    public @Nullable Run find(long steps, Interpreter.Observer observer, Predicate<Run> wanted) {
        SplittableRandom random = new SplittableRandom(steps);
        long left = steps;
        for (int round = 0; left > 0; round++) {
            long most = round == 0 ? steps / 4 : Math.min(steps / 8, 300L << Integer.numberOfTrailingZeros(round));
            Run run = Interpreter.run(program, chooser(round, random), most, observer, budget);
            if (wanted.test(run)) {
                return run;
            }
            if (run.choices().isEmpty()) {
                break;
            }
            left -= run.steps() + 20;
        }
        return null;
    }

    /**
     * A few long runs, for a failure that takes much work to reach. In each, the first few {@code _} choose the same integer: 0,
     * 1, -1, 2 and so on. A run may have all the steps that are left.
     */
    public @Nullable Run sweep(long steps, Predicate<Run> wanted) {
        long left = steps;
        for (int round = 0; left > 0 && round < MOST_SWEPT; round++) {
            int size = (round + 1) / 2;
            BigInteger value = BigInteger.valueOf(round % 2 == 1 ? size : -size);
            Run run = Interpreter.run(
                    program,
                    Chooser.of(Collections.nCopies(SWEPT_CHOICES, value)),
                    left,
                    Interpreter.Observer.NONE,
                    budget);
            if (wanted.test(run)) {
                return run;
            }
            if (run.choices().isEmpty() || run.ending() == Run.Ending.TOO_LARGE) {
                break;
            }
            left -= run.steps();
        }
        return null;
    }

    private Chooser chooser(int round, SplittableRandom random) {
        int zeros = round == 0 ? 10 : ZEROS_IN_TEN[random.nextInt(ZEROS_IN_TEN.length)];
        int reach = 1 + random.nextInt(1 + Math.min(round / 4, 30));
        return () -> {
            if (random.nextInt(10) < zeros) {
                return BigInteger.ZERO;
            }
            if (round > 8 && !constants.isEmpty() && random.nextInt(4) == 0) {
                return constants.get(random.nextInt(constants.size())).add(BigInteger.valueOf(random.nextInt(-1, 2)));
            }
            return BigInteger.valueOf(random.nextInt(-reach, reach + 1));
        };
    }

    /** A run that ends in the same way, with fewer and smaller choices if that is easy. */
    public Run shrunk(Run run) {
        Run best = run;
        for (int at = 0; at < Math.min(best.choices().size(), MOST_SHRUNK) && best.steps() < 100_000; at++) {
            for (int smaller : new int[] {0, 1, -1, 2}) {
                List<BigInteger> values = new ArrayList<>(best.values());
                if (at < values.size() && values.get(at).abs().compareTo(BigInteger.valueOf(Math.abs(smaller))) > 0) {
                    values.set(at, BigInteger.valueOf(smaller));
                    Run other = Interpreter.run(
                            program, Chooser.of(values), best.steps(), Interpreter.Observer.NONE, budget);
                    best = other.ending() == run.ending() ? other : best;
                }
            }
        }
        return best;
    }
}
