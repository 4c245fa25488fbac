package sepl.workspace;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sepl.budget.Budget;
import sepl.document.Finding;
import sepl.document.Verdict;
import sepl.sl.calculus.Calculus;
import sepl.sl.calculus.Reading;
import sepl.sl.syntax.ast.Command;
import sepl.sl.syntax.ast.Fields;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.Transform;
import sepl.sl.syntax.ast.Transformer;
import sepl.sl.syntax.print.Printer;
import sepl.sl.testing.BruteForce;
import sepl.sl.testing.Generator;
import sepl.sl.testing.Syntax;
import sepl.sl.testing.Trials;

/** A loop's wlp and sp, as they are shown under total stacks. */
class LoopReadingTest {
    private static final String REVERSE = "p := nil; while c != nil do n := c.2; c.2 := p; p := c; c := n done";

    private final Conversation sepl = new Conversation().given(":set timeout 120");

    @Test
    void theFixpointIsAPredicateWithParameters() {
        assertThat(sepl.say("show wlp(list(p), " + REVERSE + ")"))
                .startsWith("X(c, nil)\nwhere\ncopred X(c, p) =")
                .contains("X(b, c)", "follows from list(c)")
                .doesNotContain("p = p", "/");
        assertThat(sepl.say("steps wlp(list(p), " + REVERSE + ")"))
                .contains("simplified  X(n, p)", "X(c, p) stands for", "X(c, p) is the fixpoint of step 5")
                .doesNotContain("simplified  p = p");
    }

    @Test
    void aProgramAndPartialStacksGetTheExactFormula() {
        String statement = "show wlp(list(p), " + REVERSE + ")";
        String exact = sepl.last(statement).part(Finding.Part.FORMULA);
        assertThat(exact).contains("p = p");
        assertThat(sepl.given(":set stacks partial").say(statement)).isEqualToIgnoringWhitespace(exact);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '@', textBlock = """
            wlp(emp, while x != nil do t := x; x := x.2; dispose(t) done)           @ list(x)
            wlp(list(y), while x != nil do t := x.2; dispose(x); x := t done)       @ list(y) * list(x)
            wlp(i = n, i := 0; while i < n do i := i + 1 done)                      @ n >= 0
            """)
    void aShortFormIsOffered(String wlp, String shortForm) {
        String[] parts = sepl.say("show " + wlp).split("is the same as ", -1);
        assertThat(parts).hasSize(2);
        assertThat(sepl.say(parts[1].strip() + " -||- " + shortForm)).isEqualTo("valid\n");
    }

    @Test
    void aGreatestFixpointIsLeastOnlyIfEachWayBackToItTakesACell() {
        sepl.given("""
                copred freed(x, y) = (exists n. x |-> _, n * freed(n, y)) || (x = nil && list(y))
                expect valid: freed(x, y) |- list(x) * list(y)
                copred ping(x) = (x = nil && emp) || pong(x) with pong(x) = ping(x)
                expect invalid: ping(x) |- list(x)
                """);
    }

    @Test
    void theRouteOfAnAnalysisSaysItsLoopsTheSameWay() {
        assertThat(sepl.say("analyze " + REVERSE + " from list(c)"))
                .containsSubsequence("wlp(true, C):", "X(c, nil)", "copred X(c, p) =", "the sp of that", "pred Y(")
                .doesNotContain("p = p", "/");
    }

    @Test
    void aWandInAPredicateDoesNotUnfoldWithoutEnd() {
        sepl.given("pred w(x) = emp || exists n. x |-> _, n * (x |-> 0, n -* !(x |-> 1, n -* !w(x)))");
        assertThat(sepl.last("show sp(w(x), dispose(x))").refusal()).isNull();
        sepl.given("copred still(x) = x ~> _ && still(x)");
        assertThat(sepl.last("show wlp(still(x), y := x.1)").refusal()).isNull();
    }

    /** The printed text is read back, and held against the exact formula on states that give each variable a value. */
    @Test
    void theReadingMeansTheSame() {
        Printer printer = new Printer(Fields.PAIR, Budget.unlimited());
        Trials.run(80, (seed, trials) -> {
            Generator generator = new Generator(seed, 2);
            Command loop = new Command.While(generator.test(1), null, generator.command(2, true));
            if (loop.anyCommand(Budget.unlimited(), Command.Cons.class::isInstance)) {
                return; // It may allocate for ever, and then neither form has a verdict.
            }
            Formula written = new Transform(
                    Transformer.WLP,
                    generator.formula(1),
                    Command.sequence(List.of(generator.command(0, false), loop)));
            Reading reading = new Calculus(Fields.PAIR, Budget.unlimited()).reading(written);
            Conversation reader = new Conversation().given(":set timeout 60");
            for (List<Reading.Clause> group : reading.definitions()) {
                reader.given(group.stream()
                        .map(clause -> printer.head(clause.predicate()) + " = " + printer.formula(clause.body()))
                        .collect(Collectors.joining(" with ", "copred ", "")));
            }
            for (int i = 0; i < 12; i++) {
                BruteForce.World world = generator.world();
                if (world.stack().size() == Generator.VARIABLES.size()) {
                    String question = Syntax.question(world, reading.formula(), 2);
                    Verdict exact =
                            reader.last(Syntax.question(world, written, 2)).verdict();
                    trials.expect(
                            exact == Verdict.TRUE, reader.last(question).verdict() == Verdict.TRUE, () -> question);
                }
            }
        });
    }
}
