package sepl.ufrl;

import static org.assertj.core.api.Assertions.assertThat;
import static sepl.block.Programs.pick;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import sepl.block.Programs;
import sepl.block.Programs.Coverage;
import sepl.document.Block;
import sepl.ufrl.run.Fault;
import sepl.ufrl.run.Heap;
import sepl.ufrl.run.Interpreter;
import sepl.ufrl.run.Snapshot;
import sepl.ufrl.run.Value;
import sepl.ufrl.syntax.Query;
import sepl.ufrl.syntax.Routine;
import sepl.ufrl.syntax.Term;
import sepl.ufrl.syntax.Terms;
import sepl.ufrl.syntax.Triple;
import sepl.ufrl.syntax.Var;
import sepl.ufrl.verify.Countermodel;
import sepl.ufrl.verify.Outcome;

/** Random triples with branches and loops, in each of the three logics, against runs of their statements. */
class TriplePropertyTest {
    private static final String DECLARATIONS = """
        class C { var v: int; var n: C; }
        method bump(p: C) requires p.v |-> ?a; ensures p.v |-> a + 1; { p.v := p.v + 1; }
        var x, y, z: C; var k: int;
        """;
    private static final int STATES = 150;

    private static String statement(Random random, int depth) {
        String object = pick(random, "x", "x", "x", "y", "z");
        return switch (random.nextInt(depth == 0 ? 8 : 13)) {
            case 0, 1, 2 -> object + ".v := " + pick(random, "0", "1", "x.v + 1", "y.v") + ";";
            case 3 -> object + ".n := " + pick(random, "null", "y", "z") + ";";
            case 4 -> "z := " + pick(random, "x", "y", "x.n", "new C") + ";";
            case 5 -> "z := new C; z.v := 1;";
            case 6 -> pick(random, "x := y;", "x := x.n;", "y := x;", "z := x;");
            case 7 -> "bump(" + object + ");";
            case 8, 9, 10 ->
                "if (" + pick(random, "x = y", "z != null", "x.v = 0", "k > 0") + ") { " + statement(random, 0)
                        + " } else { " + pick(random, "", statement(random, 0)) + " }";
            default ->
                "while (k > 0) " + pick(random, "", "", "invariant x != null;", "invariant x.v |-> ?h * h >= 0;")
                        + " { " + statement(random, 0) + pick(random, "", statement(random, 0)) + " k := k - 1; }";
        };
    }

    private static String triple(Random random) {
        String body = statement(random, 1)
                + pick(random, "", statement(random, 0), statement(random, 1).replace("?h * h", "?g * g"));
        if (random.nextBoolean()) {
            return "{"
                    + pick(
                            random,
                            "x.v |-> 0 * y.v |-> ?a * x.n |-> _",
                            "x.v |-> ?a * x.n |-> y * y.v |-> 1",
                            "x.v |-> ?a * x = y")
                    + "} " + body + " {"
                    + pick(random, "x.v |-> _", "x.v |-> _", "y.v |-> a", "x.v |-> _ * y.v |-> _", "true", "z.v |-> 1")
                    + "}";
        }
        return pick(random, "", "[reads region{y.v}] ", "[nothing] ") + "{x != null && y != null"
                + pick(random, "", " && x != y", " && x.v = 0 && y.v = 0", " && z = x && x.n = y")
                + "} " + body + " {" + pick(random, "true", "true", "x != null", "x.v >= 0", "y.v = 0")
                + "} [modifies k, "
                + pick(random, "z, alloc, ", "x, y, z, alloc, ", "z, ", "if x = y then x else nothing, z, alloc, ")
                + pick(random, "region{x.*, y.*}", "region{x.*, y.*}", "region{x.*}", "region{x.v}, region{x.n.v}")
                + pick(random, "", "", "", ", fresh(region{z.v})") + "]";
    }

    private static Triple judged(Fixture fixture) {
        return ((Query.Judge) fixture.query(0)).triple();
    }

    private static Outcome outcome(Fixture fixture) {
        return fixture.verifying(verifier -> verifier.judge(judged(fixture)));
    }

    /** Whether a run from this state faults, breaks the postcondition or a region effect, or changes a variable that it may not. */
    private static boolean breaks(Fixture fixture, Heap heap, Map<Var, Value> store) {
        Triple triple = judged(fixture);
        Routine routine = triple.routine();
        if (!fixture.holds(fixture.meaning.precondition(routine), heap, store)) {
            return false;
        }
        Heap after = heap.copy();
        Map<Var, Value> last = new HashMap<>(store);
        try {
            new Interpreter(
                            fixture.meaning,
                            after,
                            (statement, state) -> last.putAll(state.get().store()))
                    .invoke(
                            routine,
                            routine.parameters().stream().map(store::get).toList(),
                            routine.span());
        } catch (Fault fault) {
            return true;
        }
        if (triple.writes() == null) {
            return false;
        }
        Set<Term> changed = new HashSet<>(routine.parameters());
        changed.removeIf(variable -> last.get(variable).equals(store.get(variable)));
        if (after.objects().size() > heap.objects().size()) {
            changed.add(Terms.ALLOC);
        }
        triple.writes().stream()
                .filter(effect -> effect.isVariable() && fixture.holds(effect.guard(), heap, store))
                .forEach(effect -> changed.remove(effect.subject()));
        return !changed.isEmpty();
    }

    private static boolean breaksSomewhere(Fixture fixture, Random random) {
        States states = new States(fixture, random);
        for (int i = 0; i < STATES; i++) {
            Heap heap = states.heap();
            if (breaks(fixture, heap, states.store(judged(fixture).routine().parameters(), heap))) {
                return true;
            }
        }
        return false;
    }

    @Test
    void theVerdictAgreesWithRuns() {
        Coverage coverage = new Coverage();
        Programs.forSeeds(24, random -> {
            String text = triple(random);
            Fixture fixture = new Fixture(DECLARATIONS + text);
            Outcome outcome = outcome(fixture);
            Countermodel countermodel = outcome.countermodel();
            boolean real = countermodel != null && countermodel.leaps().isEmpty() && !text.contains("bump");
            coverage.note("valid", outcome.isProved());
            coverage.note("a countermodel that was run", real);
            if (outcome.isProved()) {
                assertThat(breaksSomewhere(fixture, random)).as(text).isFalse();
            } else if (real) {
                Snapshot start = countermodel.start() == null ? countermodel.end() : countermodel.start();
                assertThat(breaks(fixture, start.heap(), start.store()))
                        .as(text)
                        .isTrue();
            }
        });
        coverage.requireEach(2);
    }

    /** Theorems 17 and 49. No obligation is consulted, so the side conditions alone must keep out what is false. */
    @Test
    void whatIsDerivedIsValid() {
        Coverage coverage = new Coverage();
        Programs.forSeeds(24, random -> {
            String text = triple(random);
            Fixture fixture = new Fixture(DECLARATIONS + text);
            Triple triple = judged(fixture);
            boolean unified = fixture.verifying(verifier -> new Derivations(fixture.meaning, verifier, triple).blocks())
                            .get(0)
                    instanceof Block.Outline;
            boolean separating = triple.writes() == null
                    && fixture
                            .verifying(verifier ->
                                    new SeparationProof(fixture.meaning, verifier, triple.routine()).blocks())
                            .stream()
                            .anyMatch(Block.Outline.class::isInstance);
            coverage.note("through a loop", unified && text.contains("while"));
            coverage.note("through a branch", unified && text.contains("if ("));
            coverage.note("in separation logic", separating);
            if (unified || separating) {
                assertThat(breaksSomewhere(fixture, random))
                        .as("derived in UFRL: %s, in SL: %s%n%s", unified, separating, text)
                        .isFalse();
            }
        });
        coverage.requireEach(1);
    }

    /** Theorem 47 and Lemma 18, of the translation as it is printed. */
    @Test
    void aTranslationReadsBackWithTheSameVerdict() {
        Programs.forSeeds(10, random -> {
            String text = triple(random);
            Fixture source = new Fixture(DECLARATIONS + text);
            Block.Table table = (Block.Table)
                    new Triples(source.meaning).translation(judged(source)).get(0);
            String translated = table.rows().stream()
                    .skip(1)
                    .map(row -> row.get(1).toString())
                    .collect(Collectors.joining("\n"));
            assertThat(outcome(new Fixture(DECLARATIONS + translated)).isProved())
                    .as("%s%n%s", text, translated)
                    .isEqualTo(outcome(source).isProved());
        });
    }
}
