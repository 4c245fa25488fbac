package sepl.ownership.shares;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.ownership.syntax.Instruction;
import sepl.smt.Definition;
import sepl.smt.Expr;
import sepl.smt.Solver;
import sepl.smt.Solver.Result;
import sepl.text.Refusal;

/**
 * Solves the constraints on shares with Z3 (Toman and others 2020, §4.1).
 *
 * <p>The average of two solutions is a solution, and is positive wherever either is. So one solution is positive
 * wherever any is, and maximising the number of positive shares needs no search: it is enough to strike out each share
 * that cannot be positive by itself.
 */
public final class ShareSolver implements AutoCloseable {
    private static final Expr REAL = Expr.symbol("Real");
    private static final int MOST_TIDYING_ROUNDS = 60;
    private static final int SMALLEST_NEAT_SHARE = 64;
    private static final int MOST_FOR_NEAT_SHARES = 1_000;

    private final Demands demands;
    private final Solver solver;
    private int switches;

    private ShareSolver(Demands demands, Budget budget) {
        this.demands = demands;
        this.solver = Solver.incremental(budget, 0);
    }

    /** Null if there is no solution. */
    public static @Nullable Support solve(Demands demands, Budget budget) {
        if (demands.count() == 1) {
            return new Support(demands, new BitSet());
        }
        BitSet zero = Forced.zeros(demands, budget);
        try (ShareSolver shares = new ShareSolver(demands, budget)) {
            return shares.maximise(zero);
        }
    }

    /** For constraints without a solution, instructions whose demands conflict, of which none can be left out. */
    public static List<Instruction> conflict(Demands demands, Budget budget) {
        try (ShareSolver shares = new ShareSolver(demands, budget)) {
            return shares.conflict();
        }
    }

    /** One solution as text, by number. It gives up few shares, and has small denominators. */
    public static List<String> fractions(Support support, Budget budget) {
        if (support.demands().count() == 1) {
            return List.of("1");
        }
        try (ShareSolver shares = new ShareSolver(support.demands(), budget)) {
            return shares.tidy(support);
        }
    }

    private @Nullable Support maximise(BitSet zero) {
        declare(zero::get);
        demands.constraints().forEach(constraint -> solver.assume(formula(constraint, constraint.exact())));
        Map<Expr, Integer> wishes = new LinkedHashMap<>();
        for (int share = zero.nextClearBit(1); share < demands.count(); share = zero.nextClearBit(share + 1)) {
            wishes.put(guard(positive(share)), share);
        }
        if (!holds(List.of())) {
            return null;
        }
        while (!holds(wishes.keySet())) {
            Set<Expr> core = solver.core();
            for (Expr wish : core) {
                if (core.size() == 1 || !holds(List.of(wish))) {
                    zero.set(Objects.requireNonNull(wishes.remove(wish)));
                }
            }
        }
        return new Support(demands, zero);
    }

    private List<Instruction> conflict() {
        declare(share -> false);
        IdentityHashMap<Instruction, Expr> guards = new IdentityHashMap<>();
        Map<Expr, Instruction> causes = new LinkedHashMap<>();
        for (Constraint constraint : demands.constraints()) {
            Expr guard = guards.computeIfAbsent(constraint.cause(), cause -> guard(Expr.TRUE));
            causes.put(guard, constraint.cause());
            solver.assume(Expr.implies(guard, formula(constraint, constraint.exact())));
        }
        List<Expr> needed = new ArrayList<>(causes.keySet());
        if (!holds(needed)) {
            needed.retainAll(solver.core());
        }
        // From the end, so that of several conflicts the earliest stays.
        for (int i = needed.size() - 1; i >= 0; i--) {
            Expr tried = needed.remove(i);
            if (holds(needed)) {
                needed.add(i, tried);
            }
        }
        return needed.stream().map(causes::get).toList();
    }

    private List<String> tidy(Support support) {
        declare(share -> !support.isPositive(share));
        List<Integer> positives = IntStream.range(1, demands.count())
                .filter(support::isPositive)
                .boxed()
                .toList();
        positives.forEach(share -> solver.assume(positive(share)));
        List<Expr> tight = new ArrayList<>();
        for (Constraint constraint : demands.constraints()) {
            solver.assume(formula(constraint, constraint.exact()));
            if (!constraint.exact()) {
                tight.add(guard(formula(constraint, true)));
            }
        }
        for (int round = 0; !holds(tight); round++) {
            Set<Expr> core = solver.core();
            if (round < MOST_TIDYING_ROUNDS) {
                tight.remove(tight.stream()
                        .filter(core::contains)
                        .reduce((a, b) -> b)
                        .orElseThrow());
            } else {
                tight.clear();
            }
        }
        tight.forEach(solver::assume);
        boolean found = false;
        for (int parts = 2;
                !found && demands.count() <= MOST_FOR_NEAT_SHARES && parts <= SMALLEST_NEAT_SHARE;
                parts *= 2) {
            Expr least = Expr.apply("/", Expr.symbol("1.0"), Expr.symbol(parts + ".0"));
            found = holds(List.of(guard(Expr.and(positives.stream()
                    .map(share -> Expr.apply(">=", symbol(share), least))
                    .toList()))));
        }
        Map<String, Definition> model = found || holds(List.of()) ? solver.model() : Map.of();
        return IntStream.range(0, demands.count())
                .mapToObj(share -> share == Constraint.ONE
                        ? "1"
                        : fraction(model.get(symbol(share).head())))
                .toList();
    }

    private static String fraction(@Nullable Definition value) {
        if (value == null) {
            return "0";
        }
        List<Expr> parts =
                value.body().isSymbol() ? List.of(value.body()) : value.body().arguments();
        return parts.stream().map(part -> part.head().replace(".0", "")).collect(Collectors.joining("/"));
    }

    private void declare(IntPredicate isZero) {
        for (int share = 1; share < demands.count(); share++) {
            solver.declare(symbol(share), REAL);
            solver.assume(Expr.apply(
                    "<=", Expr.symbol("0.0"), symbol(share), Expr.symbol(isZero.test(share) ? "0.0" : "1.0")));
        }
        for (Demands.Nesting nesting : demands.nestings()) {
            solver.assume(Expr.implies(positive(nesting.inner()), positive(nesting.outer())));
        }
    }

    /** A switch that turns the fact on. */
    private Expr guard(Expr fact) {
        Expr guard = Expr.symbol("g" + switches++);
        solver.declare(guard, Expr.BOOL);
        solver.assume(Expr.implies(guard, fact));
        return guard;
    }

    private boolean holds(Collection<Expr> guards) {
        Result result = solver.checkAssuming(List.copyOf(guards));
        if (result == Result.UNKNOWN) {
            throw new Refusal("Z3 gave up on the shares of this program", "it may have run out of memory");
        }
        return result == Result.SAT;
    }

    private static Expr symbol(int share) {
        return Expr.symbol(share == Constraint.ONE ? "1.0" : "r" + share);
    }

    private static Expr positive(int share) {
        return Expr.apply(">", symbol(share), Expr.symbol("0.0"));
    }

    private static Expr formula(Constraint constraint, boolean exact) {
        return Expr.apply(exact ? "=" : ">=", total(constraint.left()), total(constraint.right()));
    }

    private static Expr total(List<Integer> shares) {
        return Expr.sum(shares.stream().map(ShareSolver::symbol).toList());
    }

    @Override
    public void close() {
        solver.close();
    }
}
