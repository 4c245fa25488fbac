package sepl.smt;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;

/**
 * Z3, spoken to in SMT-LIB. It runs in a child process, which this solver has to itself from its first question until it
 * is closed. It starts from nothing, so no answer depends on another solver. Commands are kept back until one needs a
 * reply, so a question costs one round trip.
 *
 * <p>A question throws {@link sepl.budget.Stopped} soon after the budget runs out, whatever Z3 is doing, and
 * {@link SolverFailure} if Z3 crashes or passes the budget's memory cap. All later questions then do the same.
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

    /** Printed just before a check, so that an error of the check can be told from one in the commands before it. */
    private static final String CHECKING = "checking";

    private final Budget budget;
    private final int usualSteps;
    private final StringBuilder pending = new StringBuilder();
    private @Nullable Z3Process process;
    private @Nullable SolverFailure failure;

    public Solver(Budget budget) {
        this(budget, 0, Map.of());
    }

    private Solver(Budget budget, int usualSteps, Map<String, String> options) {
        this.budget = budget;
        this.usualSteps = usualSteps;
        new TreeMap<>(options).forEach((name, value) -> pending.append(option(name, value)));
    }

    /**
     * For many checks of much the same assertions, with {@link #core}s. Each check gives
     * up after about this many of Z3's own steps, or with 0 never.
     */
    public static Solver incremental(Budget budget, int steps) {
        return new Solver(
                budget,
                steps,
                Map.of(
                        "produce-unsat-cores", "true",
                        "combined_solver.ignore_solver1", "true"));
    }

    /** Spacer, for Horn clauses. The options are Z3's, such as {@code fp.spacer.global}. */
    public static Solver horn(Budget budget, int steps, Map<String, String> options) {
        Solver solver = new Solver(budget, steps, options);
        solver.pending.append("(set-logic HORN)");
        return solver;
    }

    /** Starts Z3 in the background, so that the first question need not wait for it. */
    public static void prestart() {
        Z3Pool.SHARED.prestart();
    }

    private static String option(String name, Object value) {
        return "(set-option :" + name + " " + value + ")";
    }

    public void declare(Expr symbol, Expr sort) {
        command(Expr.apply("declare-const", symbol, sort));
    }

    public void declareRelation(String name, List<Expr> sorts) {
        command(Expr.apply("declare-fun", Expr.symbol(name), Expr.list(sorts), Expr.BOOL));
    }

    public void assume(Expr fact) {
        command(Expr.apply("assert", fact));
    }

    public void command(Expr command) {
        budget.poll();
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
        return check(PLAIN, usualSteps);
    }

    /** Checks as if these Boolean constants, which must be declared, were true. */
    public Result checkAssuming(List<Expr> assumed) {
        return check("(check-sat-assuming " + Expr.list(assumed) + ")", usualSteps);
    }

    /** Eliminates quantifiers first, which decides linear integer arithmetic. */
    public Result checkQuantified() {
        return check(QUANTIFIED, usualSteps);
    }

    /** Gives up after about this many of the solver's own steps, which unlike time are the same each run. */
    public Result checkWithin(int steps, boolean quantified) {
        return check(quantified ? QUANTIFIED : PLAIN, steps);
    }

    /** The same with a tactic, whose parameters unlike options do not outlast the question. */
    public Result checkUsing(Expr tactic, int steps) {
        return check("(check-sat-using " + tactic + ")", steps);
    }

    /** The limit is taken back, since it would also cut short a later {@code push}. */
    private Result check(String command, int steps) {
        String limited = steps == 0 ? command : option("rlimit", steps) + command + option("rlimit", 0);
        Message reply = exchange("(echo \"" + CHECKING + "\")" + limited);
        String text = reply.text().strip();
        if (reply.kind() == Message.Kind.ERROR && !text.startsWith(CHECKING) && !wasCutShort(text)) {
            throw new IllegalStateException("Z3: " + text);
        }
        return switch (text.startsWith(CHECKING)
                ? text.substring(CHECKING.length()).strip()
                : "") {
            case "sat" -> Result.SAT;
            case "unsat" -> Result.UNSAT;
            default -> Result.UNKNOWN;
        };
    }

    private static boolean wasCutShort(String error) {
        return Stream.of("cancel", "memory", "resource limit").anyMatch(error::contains);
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

    /** After a satisfiable check, its model. A symbol that is missing may have any value. */
    public Map<String, Definition> model() {
        return Replies.model(send("(get-model)"));
    }

    /** After an unsatisfiable {@link #checkAssuming}, some of its constants that cannot all be true. */
    public Set<Expr> core() {
        return new LinkedHashSet<>(Replies.items(send("(get-unsat-core)")));
    }

    private String send(String command) {
        Message reply = exchange(command);
        if (reply.kind() == Message.Kind.ERROR) {
            throw new IllegalStateException("Z3: " + reply.text());
        }
        return reply.text();
    }

    /** Sends what was kept back, and then the command. */
    private Message exchange(String command) {
        budget.check();
        if (failure != null) {
            throw failure;
        }
        if (process == null) {
            process = Z3Pool.SHARED.take(budget);
        }
        String text = pending.append(command).toString();
        pending.setLength(0);
        Message reply = process.run(text, budget);
        if (reply == null) {
            Z3Pool.SHARED.interruptIfExiting(budget);
        }
        budget.check();
        if (reply == null || reply.kind() == Message.Kind.FULL) {
            failure = reply == null ? SolverFailure.crashed() : SolverFailure.outOfMemory(budget.solverMegabytes());
            throw failure;
        }
        return reply;
    }

    /** The child process, from the first question on. */
    Optional<ProcessHandle> process() {
        return Optional.ofNullable(process).map(Z3Process::handle);
    }

    @Override
    public void close() {
        if (process != null) {
            Z3Pool.SHARED.release(process);
            process = null;
        }
    }
}
