package sepl.sl.prover;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Collection;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import sepl.budget.Budget;
import sepl.budget.Stopped;
import sepl.document.Verdict;
import sepl.sl.model.Stacks;
import sepl.sl.syntax.ast.Command;
import sepl.sl.syntax.ast.Command.Assert;
import sepl.sl.syntax.ast.Fields;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Predicate;
import sepl.sl.syntax.print.Printer;
import sepl.sl.testing.AllRuns;
import sepl.sl.testing.BruteForce;
import sepl.sl.testing.Generator;
import sepl.sl.testing.Generator.Feature;
import sepl.sl.testing.Sampler;
import sepl.sl.testing.Syntax;
import sepl.sl.testing.Trials;
import sepl.sl.verify.Triple;
import sepl.smt.Solver;
import sepl.text.Refusal;

/** Each verdict on a triple, held against every run of its command. */
class VerificationPropertyTest {
    private static final List<String> VALID = List.of(
            "{list(c)} p := nil; while c != nil do n := c.2; c.2 := p; p := c; c := n done {list(p)}",
            "{list(x)} while x != nil do t := x.2; dispose(x); x := t done {emp}",
            "{list(x)} c := x; while c != nil invariant {ls(x, c) * list(c)} do c := c.2 done {list(x)}",
            "{x != nil && list(x) * list(y)} c := x; n := c.2; while n != nil do c := n; n := c.2 done; c.2 := y {list(x)}",
            "{list(x)} y := nil; c := x; while c != nil do v := c.1; y := cons(v, y); c := c.2 done {list(x) * list(y)}",
            "{list(x)} k := 0; c := x; while c != nil do k := k + 1; c := c.2 done {0 <= k && list(x)}",
            "{ls(x, y) * y |-> _, nil} t := cons(1, nil); y.2 := t; y := t {ls(x, y) * y |-> 1, nil}",
            "{x |-> a, b * y |-> c, d} t := x.1; u := y.1; x.1 := u; y.1 := t {x |-> c, b * y |-> a, d}");

    private static final List<String> COUNTING = List.of(
            "{0 <= n && emp} x := nil; i := 0; while i < n do x := cons(i, x); i := i + 1 done {len(x, n)}",
            "{len(x, n)} p := nil; while x != nil do t := x.2; x.2 := p; p := x; x := t done {len(p, n)}",
            "{0 <= n} k := n; j := 1; while 0 < k do k := k - 1; j := j + 2 done {j = 1 + n + n}",
            "{x |-> 0, nil && 0 <= n} i := 0; while i < n do t := x.1; x.1 := t + 1; i := i + 1 done {x |-> n, nil}",
            "{len(x, n) && 0 <= k && k < n} while 0 < k do x := x.2; k := k - 1 done; v := x.1 {true}");

    private static void check(
            Triple triple, Stacks stacks, Collection<BruteForce.World> states, boolean provable, Trials trials) {
        Budget budget = Budget.ofSteps(provable ? Trials.MANY_STEPS : 2 * Trials.FEW_STEPS);
        Supplier<String> question = () -> stacks + " {" + Syntax.text(triple.pre(), 2) + "} "
                + new Printer(Fields.PAIR, Budget.unlimited()).command(triple.command()) + " {"
                + Syntax.text(triple.post(), 2) + "}";
        TripleResult result;
        try (Solver solver = new Solver(budget)) {
            result = new TripleJudgements(new Judgements(
                            Fields.PAIR, stacks, () -> Syntax.predicates(2).subList(0, 2), solver, budget))
                    .verify(triple);
        } catch (Stopped stopped) {
            assertThat(provable).as(question).isFalse();
            return;
        } catch (RuntimeException e) {
            throw new AssertionError(question.get(), e);
        }
        assertThat(!provable || result.verdict() == Verdict.VALID).as(question).isTrue();
        if (result.verdict() == Verdict.VALID) {
            trials.expect(true, states.stream().noneMatch(state -> goesWrong(triple, state)), question);
        } else if (result instanceof TripleResult.Refuted refuted) {
            trials.expect(
                    false, !goesWrong(triple, BruteForce.World.of(refuted.run().start())), question);
        }
    }

    private static boolean goesWrong(Triple triple, BruteForce.World start) {
        BruteForce oracle = new BruteForce(2, 0, false);
        if (!oracle.holds(start, triple.pre())) {
            return false;
        }
        AllRuns runs = new AllRuns();
        Set<BruteForce.World> ends = runs.of(triple.command(), start);
        return runs.faults() || ends.stream().anyMatch(end -> !oracle.holds(end, triple.post()));
    }

    @Test
    void verdictsOnAnyTriplesAreRight() {
        Trials.settling(95, 300, (seed, trials) -> {
            Generator generator = new Generator(seed, 2, seed % 2 == 0 ? Feature.PREDICATES : Feature.ARITHMETIC);
            Formula pre = generator.symbolicHeap();
            Formula post = generator.pick(
                    List.of(Formulas.TRUE, pre, Formulas.star(pre, Formulas.TRUE), generator.formula(1)));
            Stacks stacks = seed % 5 == 0 ? Stacks.PARTIAL : Stacks.TOTAL;
            List<BruteForce.World> states = Stream.concat(
                            Stream.generate(generator::world).limit(60),
                            Sampler.guesses(pre, Generator.VARIABLES, 30, generator.random).stream())
                    .filter(world -> stacks == Stacks.PARTIAL || world.stack().size() == 3)
                    .toList();
            check(new Triple(pre, generator.command(2, true), post, Set.of()), stacks, states, false, trials);
        });
    }

    @Test
    void mutatedProgramsAreJudgedRightly() {
        mutate(120, VALID, Syntax.predicates(2));
    }

    @Test
    void mutatedProgramsThatCountAreJudgedRightly() {
        String length = "len(x, n) = (x = nil && n = 0 && emp) || exists y. x |-> _, y * len(y, n - 1)";
        mutate(40, COUNTING, Syntax.define(List.of(length), 2));
    }

    private static void mutate(int seeds, List<String> triples, List<Predicate> predicates) {
        Trials.settling(78, seeds, (seed, trials) -> {
            Random random = new Generator(seed, 2).random;
            String valid = triples.get((int) (seed % triples.size()));
            boolean asWritten = seed < triples.size();
            List<Command> parts;
            try {
                parts = Syntax.command(asWritten ? valid : Mutations.of(valid, random), 2, predicates)
                        .parts();
            } catch (Refusal notWellFormed) {
                assertThat(asWritten).isFalse();
                return;
            }
            Formula pre = ((Assert) parts.get(0)).formula();
            Triple triple = new Triple(
                    pre,
                    Command.sequence(parts.subList(1, parts.size() - 1)),
                    ((Assert) parts.get(parts.size() - 1)).formula(),
                    Set.of());
            List<String> variables = List.of("a", "b", "c", "d", "i", "j", "k", "n", "p", "t", "u", "v", "x", "y");
            check(triple, Stacks.TOTAL, Sampler.guesses(pre, variables, 12, random), asWritten, trials);
        });
    }
}
