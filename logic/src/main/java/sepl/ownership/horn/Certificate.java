package sepl.ownership.horn;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.smt.Expr;
import sepl.smt.Solver;

/**
 * Checks a solution against the clauses with a plain solver, so that no verdict rests on how it was found. It works
 * back from the goals, and keeps only the conjuncts that they need.
 */
final class Certificate {
    private static final int SOLVER_STEPS = 20_000_000;
    private static final int LARGEST_MINIMISED = 12;

    private record Conjunct(String relation, Expr formula, Expr selector) {}

    private final Solver solver;
    private final Map<String, List<Conjunct>> offered = new HashMap<>();
    private final Set<Conjunct> needed = new LinkedHashSet<>();
    private final Deque<Conjunct> unproved = new ArrayDeque<>();

    private Certificate(Solver solver) {
        this.solver = solver;
    }

    /** Null if it is no solution. */
    static @Nullable Solution of(List<Clause> clauses, Solution solution, Budget budget) {
        if (clauses.stream().allMatch(clause -> clause.goal() == null)) {
            return Solution.TRUE;
        }
        try (Solver solver = Solver.incremental(budget, SOLVER_STEPS)) {
            Set<Expr> variables = new LinkedHashSet<>();
            clauses.forEach(clause -> variables.addAll(clause.variables()));
            variables.forEach(variable -> solver.declare(variable, Clause.sort(variable)));
            Certificate certificate = new Certificate(solver);
            new TreeMap<>(solution.conjuncts()).forEach(certificate::offer);
            return certificate.check(clauses);
        }
    }

    /** Whether one clause holds under a solution. */
    static boolean holds(Clause clause, Solution solution, Budget budget) {
        try (Solver solver = Solver.incremental(budget, SOLVER_STEPS)) {
            clause.variables().forEach(variable -> solver.declare(variable, Clause.sort(variable)));
            clause.body().forEach(fact -> solver.assume(solution.meaning(fact)));
            solver.assume(Expr.not(solution.meaning(clause.head())));
            return solver.check() == Solver.Result.UNSAT;
        }
    }

    private void offer(String relation, List<Expr> formulas) {
        List<Conjunct> conjuncts = new ArrayList<>();
        for (Expr formula : new LinkedHashSet<>(formulas)) {
            Expr selector = Expr.symbol("s" + relation + "_" + conjuncts.size());
            solver.declare(selector, Expr.BOOL);
            conjuncts.add(new Conjunct(relation, formula, selector));
        }
        offered.put(relation, conjuncts);
    }

    private @Nullable Solution check(List<Clause> clauses) {
        Map<String, List<Clause>> rules = new HashMap<>();
        for (Clause clause : clauses) {
            if (clause.goal() == null) {
                rules.computeIfAbsent(clause.head().head(), name -> new ArrayList<>())
                        .add(clause);
            } else if (!solver.scoped(() -> follows(clause, clause.head()))) {
                return null;
            }
        }
        while (!unproved.isEmpty()) {
            Conjunct conjunct = unproved.remove();
            for (Clause rule : rules.getOrDefault(conjunct.relation, List.of())) {
                if (!solver.scoped(() -> follows(rule, Solution.at(conjunct.formula, rule.head())))) {
                    return null;
                }
            }
        }
        return new Solution(needed.stream()
                .collect(Collectors.groupingBy(
                        Conjunct::relation, Collectors.mapping(Conjunct::formula, Collectors.toList()))));
    }

    /** Notes the conjuncts that it takes. Those that are needed anyway are tried first, and then the plainer ones. */
    private boolean follows(Clause clause, Expr claim) {
        clause.body().stream().filter(fact -> !Clause.isAtom(fact)).forEach(solver::assume);
        solver.assume(Expr.not(claim));
        Set<Conjunct> taken = new LinkedHashSet<>();
        for (int most = 0; most <= 4; most++) {
            int before = most == 0 ? -1 : taken.size();
            Set<Conjunct> earlier = Set.copyOf(taken);
            for (Expr fact : clause.body()) {
                for (Conjunct conjunct : offered.getOrDefault(fact.head(), List.of())) {
                    if (cost(conjunct) <= most && !earlier.contains(conjunct)) {
                        solver.assume(Expr.implies(conjunct.selector, Solution.at(conjunct.formula, fact)));
                        taken.add(conjunct);
                    }
                }
            }
            if (taken.size() > before && refutes(taken)) {
                keep(new ArrayList<>(taken));
                return true;
            }
        }
        return false;
    }

    private int cost(Conjunct conjunct) {
        Expr formula = conjunct.formula;
        if (needed.contains(conjunct)) {
            return 0;
        }
        boolean guarded = formula.head().equals("or");
        Expr fact = guarded ? formula.arguments().get(formula.arguments().size() - 1) : formula;
        return (guarded ? 3 : 1) + (fact.head().equals("=") || fact.is("false") ? 0 : 1);
    }

    private boolean refutes(Collection<Conjunct> conjuncts) {
        return solver.checkAssuming(conjuncts.stream().map(Conjunct::selector).toList()) == Solver.Result.UNSAT;
    }

    private void keep(List<Conjunct> taken) {
        Set<Expr> core = solver.core();
        taken.removeIf(conjunct -> !needed.contains(conjunct) && !core.contains(conjunct.selector));
        List<Conjunct> added =
                taken.stream().filter(conjunct -> !needed.contains(conjunct)).toList();
        for (int i = added.size() - 1; i >= 0 && added.size() > 1 && added.size() <= LARGEST_MINIMISED; i--) {
            taken.remove(added.get(i));
            if (!refutes(taken)) {
                taken.add(added.get(i));
            }
        }
        added.stream().filter(taken::contains).filter(needed::add).forEach(unproved::add);
    }
}
