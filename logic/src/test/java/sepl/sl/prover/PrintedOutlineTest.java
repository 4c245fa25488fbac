package sepl.sl.prover;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Set;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sepl.budget.Budget;
import sepl.document.Verdict;
import sepl.sl.syntax.Command;
import sepl.sl.syntax.Command.Assert;
import sepl.sl.syntax.Fields;
import sepl.sl.syntax.Formula;
import sepl.sl.testing.Syntax;
import sepl.sl.testing.Trials;
import sepl.smt.Solver;

/** The outline of a valid triple, checked step by step as a user's own would be. */
class PrintedOutlineTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "{x != y && isint(x) && isint(y)} x := x - y {x != 0}",
                "{isbool(x) && isbool(y) && isbool(z) && x != y && x != z} x := 0 {y = z}",
                "{isint(x + y)} x := nil {isint(y)}",
                "{x |-> _ -* y |-> 1, 1} t := x; x := y; y := t {y |-> _ -* x |-> 1, 1}"
            })
    void eachStepFollows(String text) {
        List<Command> parts = Syntax.command(text, 2).parts();
        Formula pre = ((Assert) parts.get(0)).formula();
        Formula post = ((Assert) parts.get(parts.size() - 1)).formula();
        Command command = Command.sequence(parts.subList(1, parts.size() - 1));
        Budget budget = Budget.of(Trials.AMPLE);
        try (Solver solver = new Solver(budget)) {
            Verification verification =
                    new Verification(new Judgements(Fields.PAIR, Judgements.Stacks.TOTAL, solver, budget));
            Command outline = verification
                    .verify(new Triple(pre, command, post, Set.of()))
                    .outline();
            assertThat(outline).isNotNull();
            assertThat(verification
                            .ofOutline(new Triple(pre, outline, post, Set.of()))
                            .verdict())
                    .isEqualTo(Verdict.VALID);
        }
    }
}
