package sepl.sl.prover;

import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import sepl.budget.Stopped;
import sepl.sl.model.Model;
import sepl.sl.refute.Countermodels;

/**
 * Lets a search for a proof and one for a countermodel take turns, each with more steps than before. Steps are counted and
 * not timed, so the answer is the same each run.
 *
 * @param proofs looks for a proof, with an effort that grows with the round
 * @param exhaustion the proof to give if the search shows that there is no countermodel. Null if that would show nothing,
 *     because the search's models are only some of those that refute the claim
 */
record TakingTurns(
        Toolkit toolkit,
        Countermodels countermodels,
        IntFunction<@Nullable Argument> proofs,
        @Nullable Argument exhaustion) {
    private static final int FIRST_FUEL = 8_000;
    private static final int FIRST_CELLS = 4;
    private static final int MORE_CELLS_A_ROUND = 6;
    private static final int LEAP_A_ROUND = 8;

    Judgements.Result decide(int rounds) {
        boolean timeRanOut = false;
        try {
            for (int round = 0; round < rounds; round++) {
                Judgements.Result result = play(round);
                if (result != null) {
                    return result;
                }
            }
        } catch (Stopped stopped) {
            if (stopped.reason() != Stopped.Cause.TIME) {
                throw stopped;
            }
            timeRanOut = true;
        }
        return Judgements.Result.unknown(new Tried(countermodels.cellsSearched(), timeRanOut, ""));
    }

    private Judgements.@Nullable Result play(int round) {
        Argument proof = proofs.apply(round);
        if (proof != null) {
            return Judgements.Result.valid(proof);
        }
        long fuel = (long) FIRST_FUEL << 2 * round;
        Model model = countermodel(round, fuel);
        if (model != null) {
            return Judgements.Result.invalid(model);
        }
        if (exhaustion == null) {
            return null;
        }
        if (!countermodels.isExhausted()) {
            countermodels.exhaust(fuel);
        }
        return countermodels.isExhausted() ? Judgements.Result.valid(exhaustion) : null;
    }

    private @Nullable Model countermodel(int round, long fuel) {
        Model model = countermodels.search(FIRST_CELLS + MORE_CELLS_A_ROUND * round, fuel);
        if (model != null) {
            return model;
        }
        if (round == 0) {
            return toolkit.counted(countermodels);
        }
        int searched = countermodels.cellsSearched();
        return searched == 0 ? null : countermodels.leap(searched + LEAP_A_ROUND * round, fuel);
    }
}
