package sepl.sl.entail.summary;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import sepl.sl.heap.Lists;
import sepl.sl.heap.PureFact;
import sepl.smt.Expr;
import sepl.smt.Solver;

/** Asks Z3 what follows from pure facts alone, and remembers the answers. False may mean that it could not tell. */
public final class PureSolver {
    private static final int SOLVER_STEPS = 400_000;

    private final Solver solver;
    private final Map<String, Boolean> refuted = new HashMap<>();

    public PureSolver(Solver solver) {
        this.solver = solver;
    }

    public boolean implies(List<PureFact> facts, PureFact goal) {
        return implies(facts, List.of(), List.of(goal));
    }

    /** Whether some values of the bound variables make all the goals true. */
    boolean implies(List<PureFact> facts, List<String> bound, List<PureFact> goals) {
        Set<String> witnesses = PureFact.variables(goals);
        Set<String> variables = PureFact.variables(Lists.join(facts, goals));
        witnesses.retainAll(bound);
        variables.removeAll(witnesses);
        Set<String> integers = PureFact.integers(facts);
        PureFact.integers(goals).stream().filter(witnesses::contains).forEach(integers::add);
        Encoding encoding = new Encoding(integers);
        Expr wanted = Expr.quantified(
                "exists",
                encoding.symbols(witnesses),
                Expr.INT,
                Expr.and(encoding.wellFormed(witnesses), encoding.of(goals)));
        Expr question = Expr.and(encoding.wellFormed(variables), encoding.of(facts), Expr.not(wanted));
        if (question.is("true") || question.is("false")) {
            return question.is("false");
        }
        return refuted.computeIfAbsent(
                question.toString(),
                text -> solver.scoped(() -> {
                    encoding.symbols(variables).forEach(symbol -> solver.declare(symbol, Expr.INT));
                    solver.assume(question);
                    return solver.checkWithin(SOLVER_STEPS, !witnesses.isEmpty()) == Solver.Result.UNSAT;
                }));
    }
}
