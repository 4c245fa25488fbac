package sepl.ownership;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sepl.block.Timeouts;
import sepl.budget.Budget;
import sepl.budget.Stopped;
import sepl.ownership.horn.Outcome;
import sepl.ownership.horn.Portfolio;
import sepl.ownership.horn.Question;
import sepl.ownership.run.Interpreter;
import sepl.ownership.run.Run;
import sepl.ownership.run.Sampling;
import sepl.ownership.run.Steering;
import sepl.ownership.shares.Demands;
import sepl.ownership.shares.ShareRules;
import sepl.ownership.shares.ShareSolver;
import sepl.ownership.shares.Support;
import sepl.ownership.syntax.Instruction;
import sepl.ownership.syntax.Program;
import sepl.smt.Race;

/** Decides a program: runs it, infers its shares, and then lets proofs and searches for a failing run race. */
final class Checker {
    private static final long FIRST_RUN_STEPS = 40_000;
    private static final long LONG_RUN_STEPS = 16_000_000;
    private static final int FIRST_QUESTIONS = 60;

    /** How many rounds of search an untypable program gets before it is called rejected. */
    private static final int ROUNDS_FOR_A_BUG = 2;

    /** What was found. */
    sealed interface Result {}

    record Safe(Support support, Outcome.Typed typing) implements Result {}

    record Unsafe(Run run) implements Result {}

    /** An {@code alias} is false in this run, so no proof may trust it. */
    record FalseAlias(Run run) implements Result {}

    /** No shares meet the constraints. */
    record Conflict(Demands demands) implements Result {}

    /** There are shares, but no refinements. */
    record Unproved(Support support, Portfolio portfolio) implements Result {}

    /** Time ran out, while the checker was doing what the stage says. */
    record Late(Stopped stopped, String stage) implements Result {}

    private final Program program;
    private final Question question;
    private String stage = "trying runs";
    private @Nullable Run throughNull;

    Checker(Program program, Question question) {
        this.program = program;
        this.question = question;
    }

    /** A run that follows null, if the first runs met one. */
    @Nullable
    Run throughNull() {
        return throughNull;
    }

    Result check(Budget budget) {
        return Timeouts.recover(() -> decide(budget), stopped -> new Late(stopped, stage));
    }

    private Result decide(Budget budget) {
        List<Run> falseAliases = new ArrayList<>();
        Run failing = new Sampling(program, budget).find(FIRST_RUN_STEPS, Interpreter.Observer.NONE, run -> {
            if (run.ending() == Run.Ending.ALIAS && falseAliases.isEmpty()) {
                falseAliases.add(run);
            }
            throughNull = throughNull == null && run.ending() == Run.Ending.NULL ? run : throughNull;
            return run.fails(question.nulls());
        });
        if (failing != null) {
            return new Unsafe(failing);
        }
        Result result = falseAliases.isEmpty() ? typing(budget) : new FalseAlias(falseAliases.get(0));
        if (result instanceof Safe || result instanceof Unsafe || !canFail()) {
            return result;
        }
        List<Race.Entrant<Result>> searches = new ArrayList<>();
        IntStream.range(0, ROUNDS_FOR_A_BUG)
                .forEach(round -> searches.addAll(List.of(sampling(round), steering(round))));
        searches.add(sweep(1));
        Result bug = Timeouts.withinHalf(budget, own -> Race.first(searches, own));
        return bug == null ? result : bug;
    }

    private boolean canFail() {
        return question.nulls()
                || Stream.of(Instruction.Assert.class, Instruction.Fail.class, Instruction.MkArray.class)
                        .anyMatch(kind -> !program.all(kind).isEmpty());
    }

    private Result typing(Budget budget) {
        stage = "inferring shares";
        Demands demands = ShareRules.of(program, budget);
        Support support = ShareSolver.solve(demands, budget);
        if (support == null) {
            return new Conflict(demands);
        }
        stage = "inferring refinements; shares were found, and no failing run";
        Portfolio portfolio = new Portfolio(program, support, question, budget);
        for (int round = 0; ; round++) {
            List<Race.Entrant<Result>> entrants = new ArrayList<>();
            for (Race.Entrant<Outcome> solver : portfolio.round(round)) {
                entrants.add(own -> {
                    Outcome outcome = solver.run(own);
                    if (outcome instanceof Outcome.Typed typed) {
                        return new Safe(support, typed);
                    }
                    return outcome == null ? null : new Unproved(support, portfolio);
                });
            }
            // Plain runs are cheap, and find the deep failures on which Spacer would spend all its steps.
            entrants.add(round == 0 ? portfolio.guesses() : 0, sampling(round));
            entrants.add(steering(round));
            entrants.add(sweep(round));
            Result result = Race.first(entrants, budget);
            if (result != null) {
                return result;
            }
        }
    }

    private Race.Entrant<Result> sampling(int round) {
        long steps = (8 * FIRST_RUN_STEPS) << Math.min(20, 2 * round);
        return own -> unsafe(
                new Sampling(program, own).find(steps, Interpreter.Observer.NONE, run -> run.fails(question.nulls())));
    }

    private Race.Entrant<Result> sweep(int round) {
        long steps = LONG_RUN_STEPS << Math.min(20, round);
        return own -> unsafe(new Sampling(program, own).sweep(steps, run -> run.fails(question.nulls())));
    }

    private Race.Entrant<Result> steering(int round) {
        int questions = FIRST_QUESTIONS << Math.min(20, 2 * round);
        return own -> unsafe(Steering.find(program, questions, run -> run.fails(question.nulls()), own));
    }

    private static @Nullable Result unsafe(@Nullable Run run) {
        return run == null ? null : new Unsafe(run);
    }
}
