package sepl.ownership.horn;

import java.math.BigInteger;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.ownership.syntax.Operator;
import sepl.smt.Definition;
import sepl.smt.Expr;
import sepl.smt.Solver;

/**
 * The strongest refinements of a simple form that satisfy the clauses, goals aside. Each starts as false, and is
 * weakened by each counterexample to a clause (Reps, Sagiv and Yorsh 2004). They prove most classroom programs, read
 * better than Spacer's, and otherwise give Spacer the equations that it is slow to find.
 */
final class Guessing {
    private static final int SOLVER_STEPS = 500_000;
    private static final int CHECKS = 2_500;
    private static final int MOST_THRESHOLDS = 4;
    private static final int MOST_MODULI = 2;
    private static final int MOST_SPLITS = 3;

    /** How hard it tries. */
    enum Effort {
        QUICK,
        /** More forms, for longer. */
        THOROUGH,
        /** A result for each value of the integer that a function tests. This settles if those values are few. */
        TABULATED
    }

    private final Map<String, Guess> guesses = new LinkedHashMap<>();
    private final Solver solver;
    private int checksLeft;

    private Guessing(Solver solver, int checks) {
        this.solver = solver;
        this.checksLeft = checks;
    }

    /** If it does not settle, every refinement is true. */
    static Solution solve(List<Relation> relations, List<Clause> clauses, Effort effort, Budget budget) {
        Map<String, List<Clause>> rules = clauses.stream()
                .collect(Collectors.groupingBy(clause -> clause.head().head()));
        if (relations.stream()
                .allMatch(relation -> effort == Effort.TABULATED
                        && tested(splits(relation, rules)).isEmpty())) {
            return Solution.TRUE;
        }
        boolean thorough = effort != Effort.QUICK;
        try (Solver solver = Solver.incremental(budget, SOLVER_STEPS)) {
            Set<Expr> variables = new LinkedHashSet<>();
            clauses.forEach(clause -> variables.addAll(clause.variables()));
            relations.forEach(relation -> variables.addAll(relation.parameters()));
            variables.forEach(variable -> solver.declare(variable, Clause.sort(variable)));
            Guessing guessing = new Guessing(solver, thorough ? 4 * CHECKS : CHECKS);
            Hull.Forms forms = forms(clauses, thorough);
            for (Relation relation : relations) {
                List<Split> splits = splits(relation, rules);
                List<Expr> keys = effort == Effort.TABULATED ? tested(splits) : List.of();
                guessing.guesses.put(
                        relation.name(), new Guess(relation, forms, keys.isEmpty() ? splits : List.of(), keys));
            }
            return guessing.settle(
                    clauses.stream().filter(clause -> clause.goal() == null).toList());
        }
    }

    private static List<Split> splits(Relation relation, Map<String, List<Clause>> rules) {
        List<Clause> own = rules.getOrDefault(relation.name(), List.of());
        boolean branches = own.size() > 1 && relation.kind() == Relation.Kind.EXIT;
        return own.stream()
                .flatMap(rule -> Split.of(rule).stream())
                .distinct()
                .limit(branches ? MOST_SPLITS : 0)
                .toList();
    }

    /** The first parameter that is compared with a constant, if one is. */
    private static List<Expr> tested(List<Split> splits) {
        return splits.stream()
                .map(split -> List.copyOf(split.difference().factors().keySet()))
                .filter(parameters -> parameters.size() == 1)
                .findFirst()
                .orElse(List.of());
    }

    private static Hull.Forms forms(List<Clause> clauses, boolean thorough) {
        Set<BigInteger> constants = new LinkedHashSet<>();
        Set<BigInteger> moduli = new LinkedHashSet<>();
        clauses.stream()
                .filter(clause -> clause.goal() != null)
                .forEach(goal -> gather(Tidy.of(goal.head()), constants, moduli));
        for (Clause clause : clauses) {
            clause.body()
                    .forEach(fact ->
                            gather(thorough ? Tidy.of(fact) : fact, thorough ? constants : new HashSet<>(), moduli));
        }
        NavigableSet<BigInteger> thresholds = new TreeSet<>();
        Stream.concat(
                        Stream.of(BigInteger.ZERO, BigInteger.ONE),
                        constants.stream().limit(thorough ? 3 * MOST_THRESHOLDS : MOST_THRESHOLDS))
                .forEach(constant -> thresholds.addAll(List.of(constant, constant.negate())));
        List<Operator> sides = thorough ? List.of(Operator.LESS, Operator.AT_MOST) : List.of(Operator.LESS);
        return new Hull.Forms(thresholds, moduli.stream().limit(MOST_MODULI).toList(), sides);
    }

    private static void gather(Expr expr, Set<BigInteger> constants, Set<BigInteger> moduli) {
        if (expr.isNumber()) {
            constants.add(expr.integer().abs());
        } else if (expr.head().equals("mod")) {
            moduli.add(expr.arguments().get(1).integer());
        }
        expr.arguments().forEach(part -> gather(part, constants, moduli));
    }

    private Solution settle(List<Clause> rules) {
        Map<String, BitSet> users = new HashMap<>();
        for (int i = 0; i < rules.size(); i++) {
            for (Expr fact : rules.get(i).body()) {
                users.computeIfAbsent(fact.head(), name -> new BitSet()).set(i);
            }
        }
        BitSet open = new BitSet();
        open.set(0, rules.size());
        for (int at = 0; !open.isEmpty(); at++) {
            at = open.nextSetBit(at) < 0 ? open.nextSetBit(0) : open.nextSetBit(at);
            open.clear(at);
            Clause rule = rules.get(at);
            if (solver.scoped(() -> weaken(rule))) {
                open.or(users.getOrDefault(rule.head().head(), new BitSet()));
            }
            if (checksLeft < 0) {
                return Solution.TRUE;
            }
        }
        Map<String, List<Expr>> found = new HashMap<>();
        guesses.forEach((name, guess) -> found.put(name, guess.conjuncts()));
        return new Solution(found);
    }

    private Guess guess(Expr atom) {
        return Objects.requireNonNull(guesses.get(atom.head()));
    }

    /** Weakens the head until it follows from the body as that stands. False if it did already. */
    private boolean weaken(Clause rule) {
        List<Expr> body = rule.body().stream()
                .map(fact ->
                        Clause.isAtom(fact) ? Solution.at(Expr.and(guess(fact).conjuncts()), fact) : fact)
                .toList();
        if (Expr.and(body).is("false")) {
            return false;
        }
        body.forEach(solver::assume);
        Guess head = guess(rule.head());
        for (int i = 0; i < head.parameters().size(); i++) {
            solver.assume(
                    Expr.equal(head.parameters().get(i), rule.head().arguments().get(i)));
        }
        Set<Expr> known = new HashSet<>();
        for (boolean weakened = false; ; weakened = true) {
            solver.assume(Expr.not(Expr.and(head.conjuncts())));
            Solver.Result result = --checksLeft < 0 || head.isOverfull() ? Solver.Result.UNKNOWN : solver.check();
            if (result != Solver.Result.SAT || !known.add(Expr.and(head.conjuncts()))) {
                checksLeft = result == Solver.Result.UNSAT ? checksLeft : -1;
                return weakened;
            }
            Map<String, Definition> model = solver.model();
            head.add(parameter -> value(model.get(parameter.head())));
        }
    }

    private static BigInteger value(@Nullable Definition definition) {
        if (definition != null && definition.body().isNumber()) {
            return definition.body().integer();
        }
        return definition != null && definition.body().is("true") ? BigInteger.ONE : BigInteger.ZERO;
    }
}
