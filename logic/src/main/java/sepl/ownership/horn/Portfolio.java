package sepl.ownership.horn;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.ownership.shares.Support;
import sepl.ownership.syntax.Instruction;
import sepl.ownership.syntax.Program;
import sepl.smt.Race;
import sepl.smt.Solver.Result;

/** The ways to solve a program's clauses, as entrants for a race. Those with fewer unknowns come first. */
public final class Portfolio {
    private static final int FIRST_STEPS = 400_000;
    private static final int MOST_BLAMED = 40;

    /** Unless {@code general}, a function's result may depend on what its callers are known to pass. */
    private record Problem(Encoding encoding, boolean general) {}

    private final Encoding fullest;
    private final Map<Encoding, Clauses> encoded = new LinkedHashMap<>();

    // Entrants share these two to save work. Neither changes what an entrant would answer.
    private final Map<Problem, Solution> guessed = new ConcurrentHashMap<>();
    private final Set<Problem> hopeless = ConcurrentHashMap.newKeySet();

    public Portfolio(Program program, Support support, Question question, Budget budget) {
        boolean nulls = question.nulls();
        boolean paper = question.paper();
        Encoding deep = new Encoding(0, true, nulls, paper);
        Clauses plain = Encoder.clauses(program, support, deep, budget);
        if (plain.isDeep()) {
            Encoding shallow = new Encoding(0, false, nulls, paper);
            encoded.put(shallow, Encoder.clauses(program, support, shallow, budget));
        }
        encoded.put(deep, plain);
        // Relations between entry and exit say all that a context could, unless there are arrays or lists.
        boolean contextsMatter = (plain.isDeep() || paper) && program.routines().size() > 1;
        this.fullest = contextsMatter ? new Encoding(question.depth(), true, nulls, paper) : deep;
        encoded.computeIfAbsent(fullest, encoding -> Encoder.clauses(program, support, encoding, budget));
    }

    /** The clauses that have a solution if the program has a typing. */
    public Clauses fullest() {
        return clauses(fullest);
    }

    private Clauses clauses(Encoding encoding) {
        return Objects.requireNonNull(encoded.get(encoding));
    }

    private List<Clause> rules(Problem problem) {
        return problem.general
                ? clauses(problem.encoding).general()
                : clauses(problem.encoding).all();
    }

    /** Whether the fullest clauses are solved without Spacer. */
    public boolean isEasy(Budget budget) {
        return guess(new Problem(fullest, false), budget) != null;
    }

    /** How many entrants of the first round come before any that uses Spacer. */
    public int guesses() {
        return encoded.size() + 1;
    }

    /** Each round allows four times the steps of the one before. */
    public List<Race.Entrant<Outcome>> round(int round) {
        int steps = (int) Math.min(Integer.MAX_VALUE, (long) FIRST_STEPS << Math.min(20, 2 * round));
        List<Race.Entrant<Outcome>> entrants = new ArrayList<>();
        for (Encoding encoding : round == 0 ? encoded.keySet() : Set.<Encoding>of()) {
            if (entrants.isEmpty()) {
                entrants.add(budget -> guess(new Problem(encoding, true), budget));
            }
            entrants.add(budget -> guess(new Problem(encoding, false), budget));
        }
        for (Encoding encoding : round == 1 ? encoded.keySet() : Set.<Encoding>of()) {
            Clauses clauses = clauses(encoding);
            for (Guessing.Effort effort : List.of(Guessing.Effort.THOROUGH, Guessing.Effort.TABULATED)) {
                entrants.add(budget -> certified(
                        encoding, Guessing.solve(clauses.relations(), clauses.all(), effort, budget), budget));
            }
        }
        for (Encoding encoding : encoded.keySet()) {
            entrants.add(budget -> search(new Problem(encoding, false), Spacer.GUIDED, true, steps, budget));
            entrants.add(budget -> search(new Problem(encoding, true), Spacer.PLAIN, false, steps, budget));
        }
        for (Encoding encoding : round > 0 ? encoded.keySet() : Set.<Encoding>of()) {
            entrants.add(budget -> search(new Problem(encoding, false), Spacer.CORES, true, steps, budget));
            entrants.add(budget -> search(new Problem(encoding, false), Spacer.GUIDED, false, steps, budget));
        }
        return entrants;
    }

    private Solution guessed(Problem problem, Budget budget) {
        Solution solution = guessed.get(problem);
        if (solution == null) {
            solution = Guessing.solve(
                    clauses(problem.encoding).relations(), rules(problem), Guessing.Effort.QUICK, budget);
            guessed.put(problem, solution);
        }
        return solution;
    }

    private @Nullable Outcome guess(Problem problem, Budget budget) {
        return certified(problem.encoding, guessed(problem, budget), budget);
    }

    private @Nullable Outcome certified(Encoding encoding, Solution solution, Budget budget) {
        Solution checked = Certificate.of(clauses(encoding).all(), solution, budget);
        return checked == null ? null : new Outcome.Typed(encoding, clauses(encoding), checked);
    }

    private @Nullable Outcome search(Problem problem, Spacer spacer, boolean helped, int steps, Budget budget) {
        boolean decisive = problem.encoding.equals(fullest) && !problem.general;
        if (!decisive && (hopeless.contains(problem) || hopeless.contains(new Problem(problem.encoding, false)))) {
            return null;
        }
        Clauses clauses = clauses(problem.encoding);
        Solution known = helped ? guessed(problem, budget) : Solution.TRUE;
        Spacer.Answer answer = spacer.solve(clauses.relations(), rules(problem), known, steps, budget);
        if (answer.result() == Result.UNSAT) {
            hopeless.add(problem);
            return decisive ? new Outcome.Untypable() : null;
        }
        return answer.result() == Result.SAT ? certified(problem.encoding, answer.solution(), budget) : null;
    }

    /** For an untypable program, the first instruction whose goal does not follow, if one is found in so many rounds. */
    public @Nullable Instruction blame(int rounds, Budget budget) {
        Clauses clauses = fullest();
        Solution known = guessed(new Problem(fullest, false), budget);
        List<Instruction> goals = clauses.all().stream()
                .filter(clause -> clause.goal() != null)
                .filter(clause -> !Certificate.holds(clause, known, budget))
                .map(Clause::goal)
                .distinct()
                .limit(MOST_BLAMED)
                .toList();
        if (goals.size() == 1) {
            return goals.get(0);
        }
        List<Race.Entrant<Instruction>> entrants = new ArrayList<>();
        for (int round = 0; round < rounds; round++) {
            int steps = FIRST_STEPS << (2 * round);
            for (Instruction goal : goals) {
                List<Clause> own = clauses.all().stream()
                        .filter(clause -> clause.goal() == null || goal.equals(clause.goal()))
                        .toList();
                entrants.add(within -> Spacer.GUIDED
                                        .solve(clauses.relations(), own, known, steps, within)
                                        .result()
                                == Result.UNSAT
                        ? goal
                        : null);
            }
        }
        return Race.first(entrants, budget);
    }
}
