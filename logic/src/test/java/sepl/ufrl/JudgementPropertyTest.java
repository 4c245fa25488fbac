package sepl.ufrl;

import static org.assertj.core.api.Assertions.assertThat;
import static sepl.block.Programs.pick;

import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import sepl.block.Programs;
import sepl.sl.testing.Trials;
import sepl.ufrl.meaning.Effects;
import sepl.ufrl.meaning.ReadEffects;
import sepl.ufrl.run.Evaluator;
import sepl.ufrl.run.Heap;
import sepl.ufrl.run.Value;
import sepl.ufrl.syntax.Clause;
import sepl.ufrl.syntax.Effect;
import sepl.ufrl.syntax.Query.Frames;
import sepl.ufrl.syntax.Query.Relate;
import sepl.ufrl.syntax.Term;
import sepl.ufrl.syntax.Terms;
import sepl.ufrl.syntax.Var;
import sepl.ufrl.verify.Outcome;

/** What the prover says of effects and of plain assertions, against the evaluator in random states. */
class JudgementPropertyTest {
    private static final String DECLARATIONS =
            Ssl.DECLARATIONS + "var i: int; var s, t: seq<int>; var m: map<int, int>;\n";
    private static final int STATES = 60;

    private static String object(Random random) {
        return pick(random, "x", "x", "y", "x.n", "y.n");
    }

    private static String region(Random random, int depth) {
        return switch (random.nextInt(depth == 0 ? 1 : 6)) {
            case 0, 1 -> "region{" + object(random) + pick(random, ".v", ".n", ".*") + "}";
            case 2 -> "filter{" + region(random, depth - 1) + ", C, " + pick(random, "v", "n") + "}";
            case 3 -> "(if x = y then " + region(random, depth - 1) + " else " + region(random, depth - 1) + ")";
            default ->
                "(" + region(random, depth - 1) + pick(random, " + ", " + ", " - ", " * ") + region(random, depth - 1)
                        + ")";
        };
    }

    private static String claim(Random random) {
        return switch (random.nextInt(5)) {
            case 0 -> object(random) + ".v = " + pick(random, "0", "i", "y.v");
            case 1 -> object(random) + pick(random, " = ", " != ") + pick(random, "y", "null");
            case 2 -> region(random, 1) + pick(random, " <= ", " !! ") + region(random, 1);
            case 3 -> "!(" + claim(random) + ")";
            default -> "(" + claim(random) + pick(random, " && ", " || ") + claim(random) + ")";
        };
    }

    /** A change to the state that stays inside, or outside, some effects. */
    private static Map<Var, Value> disturb(
            Fixture fixture, Random random, List<Effect> effects, boolean inside, Heap heap, Map<Var, Value> store) {
        BitSet locations = fixture.region(
                Terms.union(effects.stream().map(Effect::locations).toList()), heap, store);
        BitSet open = heap.domain();
        (inside ? (Consumer<BitSet>) open::and : (Consumer<BitSet>) open::andNot).accept(locations);
        Map<Var, Value> changed = new HashMap<>(store);
        changed.replaceAll((variable, value) -> effects.stream()
                                .anyMatch(effect ->
                                        effect.subject().equals(variable) && fixture.holds(effect.guard(), heap, store))
                        == inside
                ? Fixture.any(random, variable.type(), heap)
                : value);
        fixture.scramble(random, heap, open);
        return changed;
    }

    /** Lemmas 6 and 7. */
    @Test
    void aChangeOutsideItsReadEffectKeepsAValue() {
        for (long seed = 0; seed < 80; seed++) {
            Random random = Programs.random(seed);
            String text = random.nextBoolean() ? region(random, 2) : claim(random);
            Fixture fixture = new Fixture(DECLARATIONS + "show " + text);
            Heap heap = fixture.heap(random, 3);
            Map<Var, Value> store = fixture.store(random, fixture.variables(), heap);
            Value before = fixture.value(fixture.shown(0), heap, store);
            Map<Var, Value> changed = disturb(
                    fixture, random, new ReadEffects(fixture.meaning).efs(fixture.shown(0)), false, heap, store);
            assertThat(fixture.value(fixture.shown(0), heap, changed)).as(text).isEqualTo(before);
        }
    }

    /** Lemma 8. A refutation is checked by the evaluator before it is given. */
    @Test
    void aFramedAssertionSurvivesChangesElsewhere() {
        Trials.run(8, (seed, trials) -> {
            Random random = Programs.random(seed);
            String text =
                    "frame reads x, y, i, " + region(random, 1) + ", " + region(random, 1) + " frm " + claim(random);
            Fixture fixture = new Fixture(DECLARATIONS + text);
            Frames query = (Frames) fixture.query(0);
            Outcome outcome = fixture.verifying(
                    verifier -> verifier.frames(query, fixture.meaning.program().span()));
            boolean broken = IntStream.range(0, STATES).anyMatch(each -> {
                Heap heap = fixture.heap(random, 3);
                Map<Var, Value> store = fixture.store(random, fixture.variables(), heap);
                return fixture.holds(query.claim(), heap, store)
                        && !fixture.holds(
                                query.claim(), heap, disturb(fixture, random, query.reads(), false, heap, store));
            });
            trials.expect(!broken && outcome.countermodel() == null, outcome.isProved(), () -> text);
        });
    }

    /** Lemmas 10 and 12. */
    @Test
    void anImmuneRegionAndASeparateReadSurviveTheWrites() {
        Trials.run(80, (seed, trials) -> {
            Random random = Programs.random(seed);
            String text = "immune " + region(random, 1) + " from " + pick(random, "", "y, ", "i, ") + region(random, 1);
            Fixture fixture = new Fixture(DECLARATIONS + text);
            Relate query = (Relate) fixture.query(0);
            Term condition = Effects.whole(Effects.separator(
                    Effects.addresses(query.left(), new ReadEffects(fixture.meaning)), query.right()));
            Heap heap = fixture.heap(random, 2);
            Map<Var, Value> store = fixture.store(random, fixture.variables(), heap);
            Term region = Effects.locations(query.left(), Effect.Kind.MODIFIES);
            boolean immune = fixture.holds(condition, heap, store);
            BitSet before = fixture.region(region, heap, store);
            Map<Var, Value> changed = disturb(fixture, random, query.right(), true, heap, store);
            trials.expect(
                    immune, immune && fixture.region(region, heap, changed).equals(before), () -> text);
        });
    }

    private static String sequence(Random random) {
        return switch (random.nextInt(7)) {
            case 0 -> "(" + sequence(random) + " + " + pick(random, "s", "[i]") + ")";
            case 1 -> sequence(random) + pick(random, "[1..]", "[..i]", "[0 := 1]");
            default -> pick(random, "s", "s", "t", "[i, 1]");
        };
    }

    private static String fact(Random random) {
        return switch (random.nextInt(9)) {
            case 0 -> sequence(random) + " = " + sequence(random);
            case 1 -> "|" + sequence(random) + "| " + pick(random, "> 0", "= 1", ">= i");
            case 2 -> pick(random, "i in ", "1 in ") + pick(random, sequence(random), "m", "m[i := 0]", "(m - 1)");
            case 3 ->
                pick(random, "s[0]", "m[i]", "m[1 := i][1]", "|m - i|", "x.v", "1 / i") + pick(random, " = i", " <= 1");
            case 4 -> "lst(" + object(random) + ", " + sequence(random) + ")";
            case 5 -> region(random, 0) + " <= fpt(lst(" + object(random) + ", s))";
            case 6 -> "(forall k: int :: 0 <= k < |s| => s[k] = " + pick(random, "i", "t[k]") + ")";
            default ->
                Ssl.random(random, 1).text().replace("exists s:", "exists u:").replace(", s))", ", u))");
        };
    }

    /** This holds the axioms for sequences, maps and predicates against their meaning. */
    @Test
    void whatIsProvedIsTrueInEveryState() {
        Trials.run(19, (seed, trials) -> {
            Random random = Programs.random(seed);
            String text = fact(random) + " && " + fact(random) + " => " + fact(random) + " || " + pick(random, "", "!")
                    + "(" + fact(random) + ")";
            Fixture fixture = new Fixture(DECLARATIONS + "show " + text);
            boolean proved = fixture.verifying(verifier -> verifier.proves(
                    Terms.TRUE,
                    new Clause(fixture.shown(0), fixture.meaning.program().span())));
            Term core = fixture.meaning.core(fixture.shown(0));
            boolean refuted = IntStream.range(0, 5 * STATES).anyMatch(each -> {
                Heap heap = fixture.heap(random, 2);
                return !new Evaluator(heap, Map.of(), fixture.budget, null)
                        .holds(core, fixture.store(random, fixture.variables(), heap));
            });
            if (proved || refuted) {
                trials.expect(!refuted, proved, () -> text);
            }
        });
    }
}
