package sepl.workspace;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sepl.budget.Budget;
import sepl.document.Finding;
import sepl.document.Verdict;
import sepl.sl.syntax.ast.Fields;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.print.Printer;
import sepl.sl.testing.Generator;

/** A printed outline is a proof: `verify` accepts its text, and no run finds one of its assertions false. */
class PrintedOutlineTest {
    private static Conversation under(String stacks) {
        return new Conversation().given(":set timeout 60\n:set stacks " + stacks);
    }

    private static String outline(Conversation sepl, String triple) {
        Finding finding = sepl.last("verify " + triple);
        assertThat(finding.verdict()).as(triple).isEqualTo(Verdict.VALID);
        String outline = finding.part(Finding.Part.OUTLINE);
        assertThat(outline).as(triple).isNotNull();
        assertThat(sepl.last("verify " + outline).verdict()).as(outline).isEqualTo(Verdict.VALID);
        return outline;
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{x != y && isint(x) && isint(y)} x := x - y {x != 0}",
                "{isbool(x) && isbool(y) && isbool(z) && x != y && x != z} x := 0 {y = z}",
                "{isint(x + y)} x := nil {isint(y)}",
                "{nclist(x)} while x != nil do x := x.2 done {true}",
                "{mu X. (x = nil && emp) || exists n. x |-> _, n * X[n/x]} while x != nil do t := x; x := x.2; dispose(t) done {emp}",
                "{x |-> _ -* y |-> 1, 1} t := x; x := y; y := t {y |-> _ -* x |-> 1, 1}",
                "{n >= 0 && i = 0 && emp} while i < n invariant {i <= n && emp} do i := i + 1 done {i = n}",
                "{list(x) * z |-> 1, nil} while x != nil invariant {list(x)} do t := x; x := x.2; dispose(t) done {z |-> 1, nil}",
                "{list(x) * (z |-> 1, 1 || list(z))} while x != nil invariant {list(x)} do t := x; x := x.2; dispose(t) done {z |-> 1, 1 || list(z)}",
                "{list(x) * list(y) * z |-> 1, 2} while x != nil invariant {list(x) * list(y)} do"
                        + " while y != nil invariant {list(y)} do t := y; y := y.2; dispose(t) done;"
                        + " t := x; x := x.2; dispose(t) done {list(y) * z |-> 1, 2}",
                "{list(x) * z |-> 1, 2} if x = nil then skip else while x != nil do t := x; x := x.2; dispose(t) done fi {z |-> 1, 2}"
            })
    void itReadsBack(String triple) {
        assertThat(outline(under("total"), triple)).startsWith("{");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{!(y = y)} x := 1 {!(y = y)}",
                "{!(y = y)} x := 1; z := x {!(y = y) && z = 1}",
                "{y = y} skip; x := y {true}",
                "{y = y && list(c)} while c != nil do t := c; c := c.2; dispose(t); z := y done {emp}",
                "{list(c)} p := nil; while c != nil do n := c.2; c.2 := p; p := c; c := n done {list(p)}"
            })
    void itReadsBackUnderPartialStacks(String triple) {
        assertThat(outline(under("partial"), triple)).startsWith("{");
    }

    @Test
    void theFrameOfALoopStandsInItsInvariant() {
        assertThat(
                        outline(
                                under("total"),
                                "{list(x) * z |-> 1, nil} while x != nil invariant {list(x)} do t := x; x := x.2; dispose(t) done {z |-> 1, nil}"))
                .contains("invariant {list(x) * z |-> 1, nil}");
    }

    @Test
    void aSearchIsNotPassedOffAsAProof() {
        assertThat(under("total").say("verify {i = 0} while i < 2 invariant {false} do i := i + 1 done {i = 2}"))
                .startsWith("valid")
                .contains("a search of all cases", "the given invariant failed", "i = 0 |- false")
                .doesNotContain("invariant {false}");
    }

    @Test
    void aLoopInAProcedureDoesNotHideItsFrameFromAnAssertion() {
        Conversation sepl = under("total").given("""
                proc p(x, z) requires {list(x) * z |-> 1, nil} ensures {z |-> 1, nil} =
                  while x != nil invariant {list(x)} do {x != nil && list(x)} t := x; x := x.2; dispose(t) done
                proc q(x, z) requires {list(x) * z |-> 1, nil} ensures {z |-> 1, nil} =
                  while x != nil invariant {list(x)} do {list(x) * z |-> _} t := x; x := x.2; dispose(t) done
                expect invalid: verify {list(x) * z |-> 1, nil} p(x, z) {true}
                expect fault: analyze p(x, z) from list(x) * z |-> 1, nil
                expect valid: verify {list(x) * z |-> 1, nil} q(x, z) {true}
                expect ok: run q(x, z) on stack {x: [1, 2], z: [1], other: [3]}
                """);
        assertThat(sepl.say("run p(x, z) on stack {x: [1], z: [1]}")).contains("false of the procedure's own cells");
    }

    /** The outline becomes the body of a procedure, which is called beside cells that are not its own. */
    @Test
    void randomOutlinesReadBackAndSurviveTheirRuns() {
        Printer printer = new Printer(Fields.PAIR, Budget.unlimited());
        int[] runs = {0};
        Generator.seeds(150).forEach(seed -> {
            Generator generator = new Generator(seed, 2);
            Formula pre = generator.symbolicHeap();
            Formula post = generator.pick(List.of(Formulas.TRUE, Formulas.star(pre, Formulas.TRUE)));
            Conversation sepl = under(seed % 3 == 0 ? "partial" : "total");
            String requires = printer.formula(pre).toString();
            String outline = sepl.last("verify {" + requires + "} " + printer.command(generator.command(2, false))
                            + " {" + printer.formula(post) + "}")
                    .part(Finding.Part.OUTLINE);
            if (outline == null) {
                return;
            }
            assertThat(sepl.last("verify " + outline).verdict()).as(outline).isEqualTo(Verdict.VALID);
            String start = sepl.last("sat x = x && y = y && z = z && (" + requires + ") * w |-> 1, 2")
                    .part(Finding.Part.MODEL);
            if (start != null) {
                sepl.given("proc f(x, y, z) requires {" + requires + "} ensures {true} = " + outline);
                assertThat(sepl.say("run f(x, y, z) on " + start)).as(outline).startsWith("ok");
                runs[0]++;
            }
        });
        assertThat(runs[0]).isGreaterThan(10);
    }
}
