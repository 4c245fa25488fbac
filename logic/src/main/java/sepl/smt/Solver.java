package sepl.smt;

import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;

/**
 * Z3, for the questions of one statement. It is loaded at the first question, and starts from nothing each time, so
 * that no answer depends on an earlier statement.
 */
public final class Solver implements AutoCloseable {
    /** Whether the assertions have a model. */
    public enum Result {
        SAT,
        UNSAT,
        UNKNOWN
    }

    private static final String PLAIN = "(check-sat)";
    private static final String QUANTIFIED = "(check-sat-using (then simplify qe smt))";

    private final Budget budget;
    private final StringBuilder pending = new StringBuilder();
    private @Nullable Z3 z3;

    public Solver(Budget budget) {
        this.budget = budget;
    }

    public void declare(Expr symbol, Expr sort) {
        command(Expr.apply("declare-const", symbol, sort));
    }

    public void assume(Expr fact) {
        command(Expr.apply("assert", fact));
    }

    public void command(Expr command) {
        command.writeTo(pending);
    }

    /** Forgets afterwards whatever the work declared and assumed. */
    public <T> T scoped(Supplier<T> work) {
        pending.append("(push)");
        try {
            return work.get();
        } finally {
            pending.append("(pop)");
        }
    }

    public Result check() {
        return check(PLAIN, 0);
    }

    /** Eliminates quantifiers first, which decides linear integer arithmetic. */
    public Result checkQuantified() {
        return check(QUANTIFIED, 0);
    }

    /** Gives up after about this many of the solver's own steps, which unlike time are the same each run. */
    public Result checkWithin(int steps, boolean quantified) {
        return check(quantified ? QUANTIFIED : PLAIN, steps);
    }

    /** The same with a tactic, whose parameters unlike options do not outlast the question. */
    public Result checkUsing(Expr tactic, int steps) {
        return check("(check-sat-using " + tactic + ")", steps);
    }

    /** Z3 keeps options for the whole process, so each question sets both limits, and takes them back. */
    private Result check(String command, int steps) {
        long millis = Math.min(Integer.MAX_VALUE, budget.remaining().toMillis() + 1);
        String reply = send(limits(millis, steps) + command + limits(Integer.MAX_VALUE, 0))
                .strip();
        return reply.equals("sat") ? Result.SAT : reply.equals("unsat") ? Result.UNSAT : Result.UNKNOWN;
    }

    private static String limits(long millis, int steps) {
        return "(set-option :timeout " + millis + ")(set-option :rlimit " + steps + ")";
    }

    /** The values of expressions in the model that the last check found. */
    public List<Expr> values(List<Expr> expressions) {
        if (expressions.isEmpty()) {
            return List.of();
        }
        Expr pairs = Replies.read(
                send(Expr.apply("get-value", Expr.list(expressions)).toString()));
        return pairs.arguments().stream()
                .map(pair -> pair.arguments().get(pair.arguments().size() - 1))
                .toList();
    }

    private String send(String command) {
        String text = pending.append(command).toString();
        pending.setLength(0);
        Z3 engine = engine();
        String reply = engine.evaluate(text, budget);
        budget.check();
        return reply;
    }

    private Z3 engine() {
        if (z3 == null) {
            z3 = new Z3();
        }
        return z3;
    }

    @Override
    public void close() {
        if (z3 != null) {
            z3.close();
            z3 = null;
        }
    }
}
