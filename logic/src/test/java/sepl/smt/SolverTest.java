package sepl.smt;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigInteger;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import sepl.budget.Budget;
import sepl.budget.Stopped;
import sepl.smt.Solver.Result;

/** The solver, and what becomes of a question when its process misbehaves. */
class SolverTest {
    private static final Expr X = Expr.symbol("x");

    /** Asks a first question, so that the solver has its process. */
    private static ProcessHandle begin(Solver solver) {
        solver.declare(X, Expr.INT);
        assertThat(solver.check()).isEqualTo(Result.SAT);
        return solver.process().orElseThrow();
    }

    private static BigInteger solve(int square) {
        try (Solver solver = new Solver(Budget.unlimited())) {
            solver.declare(X, Expr.INT);
            solver.assume(Expr.equal(Expr.apply("*", X, X), Expr.number(square)));
            solver.assume(Expr.apply(">", X, Expr.number(0)));
            assertThat(solver.check()).isEqualTo(Result.SAT);
            return solver.values(List.of(X)).get(0).integer();
        }
    }

    /** Squares 3 forty times, which no memory holds. */
    private static void explode(Solver solver) {
        Expr power = Expr.number(3);
        for (int i = 0; i < 40; i++) {
            Expr binding = Expr.list(List.of(Expr.apply("p", power)));
            power = Expr.apply("let", binding, Expr.apply("*", Expr.symbol("p"), Expr.symbol("p")));
        }
        solver.assume(Expr.equal(X, power));
    }

    /** Z3 flattens this into a product of 2 to the 40 factors. */
    private static void fillMemory(Solver solver) {
        Expr power = X;
        for (int i = 0; i < 40; i++) {
            Expr binding = Expr.list(List.of(Expr.apply("p", power)));
            power = Expr.apply("let", binding, Expr.apply("*", Expr.symbol("p"), Expr.symbol("p")));
        }
        solver.assume(Expr.apply("<", power, Expr.number(0)));
    }

    private static void signal(String name, ProcessHandle process) throws Exception {
        assertThat(new ProcessBuilder("sh", "-c", "kill -" + name + " " + process.pid())
                        .start()
                        .waitFor())
                .isZero();
    }

    @Test
    void modelsAndCoresAreRead() {
        try (Solver solver = Solver.incremental(Budget.unlimited(), 0)) {
            Expr low = Expr.symbol("low");
            Expr high = Expr.symbol("high");
            solver.declare(X, Expr.INT);
            solver.declare(low, Expr.BOOL);
            solver.declare(high, Expr.BOOL);
            solver.assume(Expr.implies(low, Expr.equal(X, Expr.number(-1))));
            solver.assume(Expr.implies(high, Expr.equal(X, Expr.number(1))));
            assertThat(solver.checkAssuming(List.of(low))).isEqualTo(Result.SAT);
            assertThat(solver.model().get("x").body()).isEqualTo(Expr.number(-1));
            assertThat(solver.checkAssuming(List.of(low, high))).isEqualTo(Result.UNSAT);
            assertThat(solver.core()).containsExactlyInAnyOrder(low, high);
            solver.assume(Expr.not(low));
            assertThat(solver.checkAssuming(List.of(low))).isEqualTo(Result.UNSAT);
            assertThat(solver.core()).containsExactly(low);
            solver.assume(Expr.FALSE);
            assertThat(solver.checkAssuming(List.of())).isEqualTo(Result.UNSAT);
            assertThat(solver.core()).isEmpty();
        }
    }

    @Test
    void aCommandThatZ3RefusesGivesNoVerdict() {
        try (Solver solver = new Solver(Budget.unlimited())) {
            solver.assume(Expr.symbol("undeclared"));
            assertThatThrownBy(solver::check).hasMessageContaining("undeclared");
        }
    }

    @Test
    void nothingOutlastsASolver() {
        try (Solver solver = new Solver(Budget.unlimited())) {
            begin(solver);
            solver.assume(Expr.FALSE);
            solver.command(Expr.apply("set-option", Expr.symbol(":rlimit"), Expr.number(1)));
            assertThat(solver.check()).isNotEqualTo(Result.SAT);
        }
        assertThat(solve(49)).isEqualTo(7);
    }

    @Test
    void solversOnSeveralThreadsKeepApart() {
        List<CompletableFuture<BigInteger>> roots = new ArrayList<>();
        for (int i = 1; i <= 3; i++) {
            int square = i * i;
            roots.add(CompletableFuture.supplyAsync(() -> solve(square), work -> new Thread(work).start()));
        }
        assertThat(roots).extracting(root -> root.join().intValue()).containsExactly(1, 2, 3);
    }

    @Test
    void aCrashCostsOnlyTheSolverWhoseProcessItWas() {
        try (Solver lost = new Solver(Budget.unlimited());
                Solver other = new Solver(Budget.unlimited())) {
            begin(other);
            ProcessHandle process = begin(lost);
            process.destroyForcibly();
            process.onExit().join();
            assertThatThrownBy(lost::check).isInstanceOf(SolverFailure.class).hasMessageContaining("crashed");
            assertThatThrownBy(lost::check).isInstanceOf(SolverFailure.class);
            assertThat(other.check()).isEqualTo(Result.SAT);
        }
        assertThat(solve(4)).isEqualTo(2);
    }

    @Test
    void passingTheCapEndsTheProcess() {
        try (Solver solver = new Solver(Budget.of(Duration.ofMinutes(5), 64).part(Duration.ofMinutes(4)))) {
            ProcessHandle process = begin(solver);
            fillMemory(solver);
            assertThatThrownBy(solver::check).isInstanceOf(SolverFailure.class).hasMessageEndingWith("memory at 64 MB");
            process.onExit().join();
        }
        assertThat(solve(9)).isEqualTo(3);
    }

    @Test
    void workThatNeverLooksUpIsStillInterrupted() {
        Budget budget = Budget.unlimited();
        try (Solver solver = new Solver(budget)) {
            begin(solver);
            explode(solver);
            interruptSoon(budget);
            assertThatThrownBy(solver::check).isInstanceOf(Stopped.class).hasMessage("INTERRUPT");
        }
        assertThat(solve(16)).isEqualTo(4);
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void aProcessThatReadsNothingMoreIsKilled() throws Exception {
        Budget budget = Budget.unlimited();
        try (Solver solver = new Solver(budget)) {
            ProcessHandle process = begin(solver);
            signal("STOP", process);
            // More than a pipe holds, so that the writing blocks too.
            for (int i = 0; i < 50_000; i++) {
                solver.assume(Expr.equal(X, X));
            }
            interruptSoon(budget);
            assertThatThrownBy(solver::check).isInstanceOf(Stopped.class);
        }
        assertThat(solve(25)).isEqualTo(5);
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void controlCDoesNotEndTheProcess() throws Exception {
        try (Solver solver = new Solver(Budget.unlimited())) {
            signal("INT", begin(solver));
            assertThat(solver.check()).isEqualTo(Result.SAT);
        }
    }

    @Test
    void aRaceIsLostWithASolverOnlyIfNoEntrantHasAnAnswer() {
        Race.Entrant<String> crashing = own -> {
            throw SolverFailure.crashed();
        };
        assertThat(Race.<String>first(List.of(crashing, own -> "found"), Budget.unlimited()))
                .isEqualTo("found");
        assertThatThrownBy(() -> Race.<String>first(List.of(own -> null, crashing), Budget.unlimited()))
                .isInstanceOf(SolverFailure.class);
    }

    private static void interruptSoon(Budget budget) {
        CompletableFuture.delayedExecutor(200, TimeUnit.MILLISECONDS).execute(budget::interrupt);
    }
}
