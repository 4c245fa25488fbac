package sepl.ownership.run;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.ownership.syntax.Arithmetic;
import sepl.ownership.syntax.Instruction;
import sepl.ownership.syntax.Program;
import sepl.smt.Definition;
import sepl.smt.Expr;
import sepl.smt.Solver;

/**
 * Finds choices that no random run would make. It notes the decisions of a run as conditions on its choices, and asks
 * Z3 for choices that keep the earlier decisions and turn one (Godefroid, Levin and Molnar 2008).
 */
public final class Steering {
    private static final int SOLVER_STEPS = 200_000;
    private static final int RUN_STEPS = 5_000;
    private static final int MOST_CHOICES = 400;
    private static final int MOST_DECISIONS = 400;

    /**
     * A run to make.
     *
     * @param settled how many of its first decisions other runs have already turned
     * @param repeats how often that turn was made before. New turns go first
     */
    private record Lead(List<BigInteger> choices, int settled, int repeats, int number) {}

    private record Decision(Expr condition, Instruction instruction) {}

    private final Program program;
    private final Budget budget;
    private final Solver solver;
    private final PriorityQueue<Lead> leads =
            new PriorityQueue<>(Comparator.comparingInt(Lead::repeats).thenComparingInt(Lead::number));
    private final IdentityHashMap<Instruction, Integer> turns = new IdentityHashMap<>();
    private int declared;
    private int questions;

    private Steering(Program program, Budget budget, Solver solver) {
        this.program = program;
        this.budget = budget;
        this.solver = solver;
    }

    /** Null if no wanted run was found within so many questions to the solver. */
    public static @Nullable Run find(Program program, int questions, Predicate<Run> wanted, Budget budget) {
        if (program.all(Instruction.Choose.class).isEmpty()) {
            return null;
        }
        try (Solver solver = Solver.incremental(budget, SOLVER_STEPS)) {
            return new Steering(program, budget, solver).search(questions, wanted);
        }
    }

    private @Nullable Run search(int most, Predicate<Run> wanted) {
        leads.add(new Lead(List.of(), 0, 0, 0));
        while (!leads.isEmpty()) {
            Lead lead = leads.remove();
            List<Decision> decisions = new ArrayList<>();
            Run run = Interpreter.run(
                    program,
                    Chooser.of(lead.choices, Chooser.seeded(lead.number)),
                    RUN_STEPS,
                    recorder(decisions),
                    budget);
            if (wanted.test(run)) {
                return run;
            }
            for (; declared < Math.min(MOST_CHOICES, run.choices().size()); declared++) {
                solver.declare(Expr.symbol("c" + declared), Expr.INT);
            }
            if (questions < most) {
                solver.scoped(() -> turnEach(run, decisions, lead.settled, most));
            }
        }
        return null;
    }

    private static Interpreter.Observer recorder(List<Decision> decisions) {
        return new Interpreter.Observer() {
            private int choices;

            @Override
            public boolean followsChoices() {
                return ++choices <= MOST_CHOICES;
            }

            @Override
            public void decided(Expr condition, Instruction instruction) {
                if (decisions.size() < MOST_DECISIONS && !condition.is("true")) {
                    decisions.add(new Decision(condition, instruction));
                }
            }
        };
    }

    private boolean turnEach(Run run, List<Decision> decisions, int settled, int most) {
        // One long run must not use up all the questions.
        int last = Math.min(most, questions + most / 4);
        for (int at = 0; at < decisions.size() && questions < last; at++) {
            Decision decision = decisions.get(at);
            if (at >= settled && !(decision.instruction instanceof Instruction.Choose)) {
                questions++;
                List<BigInteger> choices = solver.scoped(() -> choices(run, Arithmetic.negation(decision.condition)));
                if (!choices.isEmpty()) {
                    leads.add(new Lead(choices, at + 1, turns.merge(decision.instruction, 1, Integer::sum), questions));
                }
            }
            solver.assume(decision.condition);
        }
        return true;
    }

    /** Empty if there are none. */
    private List<BigInteger> choices(Run run, Expr condition) {
        solver.assume(condition);
        if (solver.check() != Solver.Result.SAT) {
            return List.of();
        }
        Map<String, Definition> model = solver.model();
        List<BigInteger> choices = new ArrayList<>(run.values());
        for (int i = 0; i < Math.min(MOST_CHOICES, choices.size()); i++) {
            Definition value = model.get("c" + i);
            if (value != null && value.body().isNumber()) {
                choices.set(i, value.body().integer());
            }
        }
        return choices;
    }
}
