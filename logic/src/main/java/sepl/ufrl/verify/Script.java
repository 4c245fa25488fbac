package sepl.ufrl.verify;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import sepl.smt.Expr;
import sepl.smt.Solver;
import sepl.ufrl.meaning.Meaning;

/** Some commands as the solver reads them, ready to be asked whether their obligations hold on all heaps. */
final class Script {
    /** How the solver goes about a proof. */
    enum Strategy {
        USUAL(
                "(using-params smt :mbqi false :auto_config false :qi.eager_threshold 100 :case_split 3 :delay_units true :arith.solver 6)"),
        /**
         * For a long run of calls, where the work is to carry predicates from one heap to the next. A frame lemma leads
         * only to the earlier heap, and arrays are not compared by their contents. Both would cost a term for each pair
         * of heaps.
         */
        FRAMING(
                "(using-params smt :mbqi false :auto_config false :qi.eager_threshold 100 :case_split 3 :delay_units true :arith.solver 2 :array.extensional false)");

        private final String tactic;

        Strategy(String tactic) {
            this.tactic = tactic;
        }
    }

    private final Solver solver;
    private final Strategy strategy;
    private final Equations equations;
    private final Execution execution;
    private final List<Expr> background = new ArrayList<>();

    Script(Meaning meaning, Solver solver, Knowledge knowledge, List<Command> commands, Strategy strategy) {
        this.solver = solver;
        this.strategy = strategy;
        World world = new AllHeaps(strategy);
        Encoder encoder = new Encoder(meaning, world);
        this.equations = new Equations(meaning, commands);
        Axioms axioms = new Axioms(meaning, world, encoder, equations, knowledge, strategy);
        this.execution = new Execution(meaning, world, encoder, axioms, commands);
        background.addAll(world.prelude(
                Stream.concat(axioms.script.stream(), execution.script.stream()).toList()));
        background.addAll(axioms.script);
    }

    int size() {
        return execution.script.size();
    }

    /** Whether it has recursive definitions, so that fuel makes a difference. */
    boolean unfolds() {
        return !equations.families().isEmpty();
    }

    /** Whether the obligations with these numbers are proved within the steps. */
    boolean holds(int from, int to, int fuel, long steps) {
        Expr failure = Expr.or(execution.goals.subList(from, to).stream()
                .map(Execution.Goal::failure)
                .toList());
        return failure.is("false")
                || solver.scoped(() -> {
                    background.forEach(solver::command);
                    execution
                            .script
                            .subList(0, execution.goals.get(to - 1).commands())
                            .forEach(solver::command);
                    Expr amount = AllHeaps.NO_FUEL;
                    for (int i = 0; i < fuel; i++) {
                        amount = AllHeaps.more(amount);
                    }
                    solver.assume(Expr.equal(AllHeaps.FUEL, amount));
                    solver.assume(failure);
                    return solver.checkUsing(Expr.symbol(strategy.tactic), (int) Math.min(Integer.MAX_VALUE, steps))
                            == Solver.Result.UNSAT;
                });
    }
}
