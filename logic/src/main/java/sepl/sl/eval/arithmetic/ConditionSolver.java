package sepl.sl.eval.arithmetic;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import sepl.sl.model.Value;
import sepl.smt.Expr;
import sepl.smt.Solver;

/** Puts the conditions that {@link Projection} cannot settle to the solver. */
public final class ConditionSolver {
    private final Solver solver;

    public ConditionSolver(Solver solver) {
        this.solver = solver;
    }

    /** Whether a condition without free unknowns is true. */
    public Solver.Result decide(Condition closed) {
        Condition body = closed instanceof Condition.Some some ? some.body() : closed;
        return solver.scoped(() -> check(body));
    }

    /** Values of the free unknowns that make a condition true, or none if the solver finds none. */
    public Map<Unknown, Value> solution(Condition condition) {
        return solver.scoped(() -> {
            Map<Unknown, Value> solution = new LinkedHashMap<>();
            if (check(condition) == Solver.Result.SAT) {
                List<Unknown> unknowns = List.copyOf(condition.unknowns());
                List<Expr> values =
                        solver.values(unknowns.stream().map(Unknown::symbol).toList());
                for (int i = 0; i < values.size(); i++) {
                    solution.put(unknowns.get(i), Value.of(values.get(i).integer()));
                }
            }
            return solution;
        });
    }

    private Solver.Result check(Condition condition) {
        condition.unknowns().forEach(unknown -> solver.declare(unknown.symbol(), Expr.INT));
        solver.assume(condition.expr());
        return isQuantified(condition) ? solver.checkQuantified() : solver.check();
    }

    private static boolean isQuantified(Condition condition) {
        if (condition instanceof Condition.Junction junction) {
            return junction.parts().stream().anyMatch(ConditionSolver::isQuantified);
        }
        return condition instanceof Condition.Negation negation
                ? isQuantified(negation.body())
                : condition instanceof Condition.Some;
    }
}
