package sepl.smt;

import com.microsoft.z3.Context;
import com.microsoft.z3.Native;
import com.microsoft.z3.Z3Exception;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import sepl.budget.Budget;
import sepl.smt.Solver.Result;

/**
 * Z3, with settings that are its own. The {@code set-option} of a {@link Solver} reaches every context of the process,
 * so solvers that work side by side in a {@link Race} must be of this kind.
 *
 * <p>It counts references by hand. Were that left to the garbage collector, Z3 would number its terms differently from
 * run to run, and so give different models.
 */
public final class LocalSolver implements AutoCloseable {
    private static final long STALE_MILLIS = 100;

    private final Budget budget;
    private final Context context;
    private final long z3;
    private final long solver;
    private final StringBuilder pending = new StringBuilder();
    private final Map<String, Long> switches = new HashMap<>();
    private long timeout = Long.MAX_VALUE;
    private boolean closed;

    private LocalSolver(Budget budget, boolean horn, int steps, Map<String, String> settings) {
        this.budget = budget;
        this.context = NativeLibrary.newContext();
        this.z3 = context.nCtx();
        this.solver = horn ? Native.mkSolverForLogic(z3, symbol("HORN")) : Native.mkSimpleSolver(z3);
        Native.solverIncRef(z3, solver);
        Map<String, String> all = new TreeMap<>(settings);
        all.put("rlimit", Integer.toString(steps));
        all.put("ctrl_c", "false");
        set(all);
    }

    /** Each check gives up after about this many of Z3's own steps, or with 0 never. */
    public static LocalSolver plain(Budget budget, int steps) {
        return new LocalSolver(budget, false, steps, Map.of());
    }

    /** Spacer, for Horn clauses. The settings are Z3's, such as {@code fp.spacer.global}. */
    public static LocalSolver horn(Budget budget, int steps, Map<String, String> settings) {
        return new LocalSolver(budget, true, steps, settings);
    }

    private long symbol(String name) {
        return Native.mkStringSymbol(z3, name);
    }

    private void set(Map<String, String> settings) {
        long params = Native.mkParams(z3);
        Native.paramsIncRef(z3, params);
        settings.forEach((name, value) -> {
            if (value.equals("true") || value.equals("false")) {
                Native.paramsSetBool(z3, params, symbol(name), value.equals("true"));
            } else {
                Native.paramsSetUint(z3, params, symbol(name), Integer.parseInt(value));
            }
        });
        Native.solverSetParams(z3, solver, params);
        Native.paramsDecRef(z3, params);
    }

    /** A declaration outlives any scope. */
    public void declare(Expr symbol, Expr sort) {
        Expr.apply("declare-const", symbol, sort).writeTo(pending);
    }

    public void declareRelation(String name, List<Expr> sorts) {
        Expr.apply("declare-fun", Expr.symbol(name), Expr.list(sorts), Expr.BOOL)
                .writeTo(pending);
    }

    public void assume(Expr fact) {
        budget.poll();
        Expr.apply("assert", fact).writeTo(pending);
    }

    /** Forgets afterwards whatever the work assumed. */
    public <T> T scoped(Supplier<T> work) {
        flush();
        call(() -> {
            Native.solverPush(z3, solver);
            return true;
        });
        T result = work.get();
        flush();
        Native.solverPop(z3, solver, 1);
        return result;
    }

    public Result check() {
        return checkAssuming(List.of());
    }

    /** Checks as if these Boolean constants, which must be declared, were true. */
    public Result checkAssuming(List<Expr> assumed) {
        flush();
        long left =
                Math.min(Integer.MAX_VALUE - STALE_MILLIS, budget.remaining().toMillis() + 1);
        if (timeout > left + STALE_MILLIS) {
            timeout = left;
            set(Map.of("timeout", Long.toString(left + 1)));
        }
        long[] terms = assumed.stream().mapToLong(this::constant).toArray();
        int answer = call(() -> {
            try {
                return Native.solverCheckAssumptions(z3, solver, terms.length, terms);
            } catch (Z3Exception e) {
                return 0;
            }
        });
        return answer > 0 ? Result.SAT : answer < 0 ? Result.UNSAT : Result.UNKNOWN;
    }

    private long constant(Expr name) {
        return switches.computeIfAbsent(name.head(), head -> {
            long term = Native.mkConst(z3, symbol(head), Native.mkBoolSort(z3));
            Native.incRef(z3, term);
            return term;
        });
    }

    /** After an unsatisfiable check, some of its assumed constants that cannot all be true. */
    public Set<Expr> core() {
        long vector = Native.solverGetUnsatCore(z3, solver);
        Native.astVectorIncRef(z3, vector);
        Set<Expr> core = new LinkedHashSet<>();
        for (int i = 0; i < Native.astVectorSize(z3, vector); i++) {
            core.add(Expr.symbol(Native.astToString(z3, Native.astVectorGet(z3, vector, i))));
        }
        Native.astVectorDecRef(z3, vector);
        return core;
    }

    /** After a satisfiable check, its model. A symbol that is missing may have any value. */
    public Map<String, Definition> model() {
        String text = call(() -> {
            long model = Native.solverGetModel(z3, solver);
            Native.modelIncRef(z3, model);
            String printed = Native.modelToString(z3, model);
            Native.modelDecRef(z3, model);
            return printed;
        });
        return Replies.model(text);
    }

    private void flush() {
        if (!pending.isEmpty()) {
            String commands = pending.toString();
            pending.setLength(0);
            call(() -> {
                Native.solverFromString(z3, solver, commands);
                return true;
            });
        }
    }

    private <T> T call(Supplier<T> work) {
        try {
            T result = budget.interruptibly(work, this::interrupt);
            budget.check();
            return result;
        } catch (Z3Exception e) {
            budget.check();
            throw new IllegalStateException("Z3: " + e.getMessage(), e);
        }
    }

    private synchronized void interrupt() {
        if (!closed) {
            context.interrupt();
        }
    }

    @Override
    public void close() {
        synchronized (this) {
            if (closed) {
                return;
            }
            closed = true;
        }
        Native.solverDecRef(z3, solver);
        switches.values().forEach(term -> Native.decRef(z3, term));
        context.close();
    }
}
