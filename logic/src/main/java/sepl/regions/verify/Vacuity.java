package sepl.regions.verify;

import java.util.ArrayList;
import java.util.List;
import sepl.block.Contradictions;
import sepl.document.Problem;
import sepl.regions.syntax.Expr;
import sepl.regions.syntax.Operator;
import sepl.regions.syntax.Program;
import sepl.regions.syntax.Program.Routine;
import sepl.regions.types.Typing;
import sepl.smt.Solver;

/** Warns of each function whose precondition has no model, so that all of its conditions hold. */
public final class Vacuity {
    private static final int STEPS = 5_000;

    private final Typing typing;
    private final Solver solver;

    public Vacuity(Typing typing, Solver solver) {
        this.typing = typing;
        this.solver = solver;
    }

    /** To be asked after the verdict, so that it cannot change that. */
    public List<Problem> warnings() {
        return Contradictions.search(typing.budget, found -> {
            for (Routine routine : typing.program.routines().values()) {
                if (routine.kind() == Program.Kind.DEFINED) {
                    check(routine, found);
                }
            }
        });
    }

    private void check(Routine routine, Contradictions found) {
        List<Expr> parts = new ArrayList<>();
        routine.requires().forEach(claim -> addConjuncts(claim, parts));
        List<Expr> core = found.smallest(parts, some -> hasNoModel(routine, some));
        if (core.isEmpty()) {
            return;
        }
        String cause = Contradictions.cause(
                core.stream().map(part -> part.span().text()).toList());
        if (typing.signature(routine).infersRepeats()) {
            cause += ", given the aliases that the calls of " + routine.name().quoted() + " have";
        }
        found.warn("precondition", cause, core.get(core.size() - 1).span(), null);
    }

    private static void addConjuncts(Expr claim, List<Expr> parts) {
        if (claim instanceof Expr.Primitive primitive && primitive.operator() == Operator.AND) {
            claim.parts().forEach(part -> addConjuncts(part, parts));
        } else {
            parts.add(claim);
        }
    }

    private boolean hasNoModel(Routine routine, List<Expr> claims) {
        SymbolicState start = new Conditions(typing, routine, claims).state;
        return solver.scoped(() -> {
            start.unknowns.forEach(variable -> solver.declare(variable.smt(), variable.smtSort()));
            for (Clause clause : start.clauses()) {
                if (clause instanceof Clause.Known known) {
                    solver.assume(known.formula().smt());
                }
            }
            return solver.checkWithin(STEPS, false) == Solver.Result.UNSAT;
        });
    }
}
