package sepl.smt;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import sepl.budget.Budget;
import sepl.budget.Stopped;

class RaceTest {
    private static void await(CountDownLatch latch, Budget budget) {
        while (latch.getCount() > 0) {
            budget.check();
            Thread.yield();
        }
    }

    @Test
    void theFirstInTheListWinsThoughAnotherFinishesSooner() {
        CountDownLatch done = new CountDownLatch(1);
        List<Race.Entrant<String>> entrants = List.of(
                budget -> null,
                budget -> {
                    await(done, budget);
                    return "slow";
                },
                budget -> {
                    done.countDown();
                    return "quick";
                });
        assertThat(Race.first(entrants, Budget.unlimited())).isEqualTo("slow");
    }

    @Test
    void whenTimeRunsOutAnyAnswerWillDo() {
        List<Race.Entrant<String>> entrants = List.of(
                budget -> {
                    await(new CountDownLatch(1), budget);
                    return "never";
                },
                budget -> "quick");
        assertThat(Race.first(entrants, Budget.of(Duration.ofMillis(500)))).isEqualTo("quick");
    }

    @Test
    void aFaultOfAnEntrantReachesTheCaller() {
        List<Race.Entrant<String>> entrants = List.of(budget -> {
            throw new IllegalStateException("broken");
        });
        assertThatThrownBy(() -> Race.first(entrants, Budget.unlimited())).hasMessage("broken");
    }

    @Test
    void anInterruptStopsEverySolverAndClosesIt() throws InterruptedException {
        Budget budget = Budget.unlimited();
        CountDownLatch started = new CountDownLatch(2);
        CountDownLatch closed = new CountDownLatch(2);
        AtomicInteger answers = new AtomicInteger();
        Race.Entrant<String> pigeons = own -> {
            try (Solver solver = Solver.incremental(own, 0)) {
                crowd(solver, 14);
                started.countDown();
                solver.check();
                return "answer " + answers.incrementAndGet();
            } finally {
                closed.countDown();
            }
        };
        new Thread(() -> {
                    await(started, budget);
                    budget.interrupt();
                })
                .start();
        assertThatThrownBy(() -> Race.first(List.of(pigeons, pigeons), budget)).isInstanceOf(Stopped.class);
        closed.await();
        assertThat(answers).hasValue(0);
    }

    @Test
    void aLimitOnStepsIsTheSolversOwn() {
        try (Solver brief = Solver.incremental(Budget.unlimited(), 100);
                Solver patient = Solver.incremental(Budget.unlimited(), 0)) {
            crowd(brief, 5);
            crowd(patient, 5);
            assertThat(brief.check()).isEqualTo(Solver.Result.UNKNOWN);
            assertThat(patient.check()).isEqualTo(Solver.Result.UNSAT);
        }
    }

    /** One pigeon more than there are holes. */
    private static void crowd(Solver solver, int holes) {
        for (int pigeon = 0; pigeon <= holes; pigeon++) {
            List<Expr> places = new ArrayList<>();
            for (int hole = 0; hole < holes; hole++) {
                Expr here = Expr.symbol("p" + pigeon + "h" + hole);
                solver.declare(here, Expr.BOOL);
                places.add(here);
                for (int other = 0; other < pigeon; other++) {
                    solver.assume(Expr.not(Expr.and(here, Expr.symbol("p" + other + "h" + hole))));
                }
            }
            solver.assume(Expr.or(places));
        }
    }
}
