package sepl.ufrl.verify;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sepl.budget.Stopped;
import sepl.smt.Solver;
import sepl.ufrl.meaning.Meaning;
import sepl.ufrl.verify.Command.Check;
import sepl.ufrl.verify.Command.Havoc;

/** Settles the obligations of some commands. Effort is counted in the solver's steps, so results do not vary. */
final class Prover {
    private static final int STEPS = 1_000_000;
    private static final int STEPS_A_COMMAND = 1_000;
    private static final int USUAL_FUEL = 2;
    private static final int MORE_FUEL = 4;

    /** Less fuel leaves the solver less to get lost in, and more serves a structure that was built by hand. */
    private static final List<Integer> LAST_RESORTS = List.of(1, 9);

    /** Obligations are first tried all in one question, then this many in one, and then one at a time. */
    private static final int BATCH = 64;

    /** A body with this many calls and loops is first tried with its predicates left folded. */
    private static final int LONG_RUN = 6;

    private static final int LONG_RUN_STEPS = 4 * STEPS;

    private final Meaning meaning;
    private final Solver solver;
    private final Knowledge knowledge;
    private final int effort;
    private @Nullable Stopped late;

    Prover(Meaning meaning, Solver solver, Knowledge knowledge, int effort) {
        this.meaning = meaning;
        this.solver = solver;
        this.knowledge = knowledge;
        this.effort = effort;
    }

    /** Null unless the time of the statement has run out. Nothing more can be done then. */
    @Nullable
    Stopped late() {
        return late;
    }

    /** Looks for countermodels too. */
    Outcome settle(String title, List<Command> commands) {
        return new Attempt(commands, true).outcome(title);
    }

    boolean proves(List<Command> commands) {
        return new Attempt(commands, false).outcome("").isProved();
    }

    private final class Attempt {
        private final List<Command> commands;
        private final boolean thorough;
        private final List<Obligation> obligations = new ArrayList<>();
        private final List<Outcome.Status> statuses = new ArrayList<>();
        private @Nullable Script framing;
        private int leaps;
        private @Nullable Finder finder;
        private @Nullable Countermodel countermodel;

        Attempt(List<Command> commands, boolean thorough) {
            this.commands = commands;
            this.thorough = thorough;
            Command.each(commands, command -> {
                if (command instanceof Check check) {
                    obligations.add(check.obligation());
                } else if (command instanceof Havoc) {
                    leaps++;
                }
            });
            statuses.addAll(Collections.nCopies(obligations.size(), Outcome.Status.UNTRIED));
        }

        Outcome outcome(String title) {
            try {
                if (!obligations.isEmpty()) {
                    work();
                }
            } catch (Stopped stopped) {
                if (stopped.reason() != Stopped.Cause.TIME) {
                    throw stopped;
                }
                late = stopped;
                int current = statuses.indexOf(Outcome.Status.UNTRIED);
                if (current >= 0) {
                    statuses.set(current, Outcome.Status.LATE);
                }
            }
            return new Outcome(
                    title,
                    null,
                    IntStream.range(0, obligations.size())
                            .mapToObj(i -> new Outcome.Result(obligations.get(i), statuses.get(i)))
                            .toList(),
                    countermodel);
        }

        private void work() {
            Script usual = new Script(meaning, solver, knowledge, commands, Script.Strategy.USUAL);
            if (obligations.size() > BATCH
                    && holds(
                            usual,
                            0,
                            obligations.size(),
                            USUAL_FUEL,
                            STEPS / 4 + STEPS_A_COMMAND * Math.min(usual.size(), STEPS / 10))) {
                Collections.fill(statuses, Outcome.Status.PROVED);
                return;
            }
            for (int i = 0; i < obligations.size() && countermodel == null; i++) {
                int end = Math.min(i + BATCH, obligations.size());
                if (i % BATCH == 0 && end > i + 1 && holds(usual, i, end, USUAL_FUEL, STEPS / 4)) {
                    Collections.fill(statuses.subList(i, end), Outcome.Status.PROVED);
                    i = end - 1;
                } else {
                    statuses.set(i, one(usual, i));
                }
            }
            if (countermodel != null) {
                Obligation broken = countermodel.obligation();
                statuses.set(obligations.indexOf(broken), Outcome.Status.REFUTED);
            }
        }

        private Outcome.Status one(Script usual, int goal) {
            boolean unfolds = usual.unfolds();
            if ((unfolds && holdsByFraming(goal)) || holds(usual, goal, goal + 1, USUAL_FUEL, STEPS)) {
                return Outcome.Status.PROVED;
            }
            if (!thorough) {
                return Outcome.Status.OPEN;
            }
            if (unfolds && holds(usual, goal, goal + 1, MORE_FUEL, STEPS)) {
                return Outcome.Status.PROVED;
            }
            finder = finder == null ? new Finder(meaning, solver, commands) : finder;
            countermodel = finder.find(goal);
            boolean proved = countermodel == null
                    && unfolds
                    && LAST_RESORTS.stream().anyMatch(fuel -> holds(usual, goal, goal + 1, fuel, STEPS));
            return proved ? Outcome.Status.PROVED : Outcome.Status.OPEN;
        }

        /** Each unfolding is repeated on every heap of a long run of calls, and a client seldom needs one. */
        private boolean holdsByFraming(int goal) {
            if (leaps < LONG_RUN) {
                return false;
            }
            if (framing == null) {
                framing = new Script(meaning, solver, knowledge, commands, Script.Strategy.FRAMING);
            }
            return holds(framing, goal, goal + 1, 0, LONG_RUN_STEPS);
        }

        private boolean holds(Script script, int from, int to, int fuel, int steps) {
            return script.holds(from, to, fuel, (long) steps * effort);
        }
    }
}
