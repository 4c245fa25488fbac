package sepl.ufrl;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import sepl.block.Programs;
import sepl.sl.testing.Trials;
import sepl.ufrl.meaning.Effects;
import sepl.ufrl.meaning.ReadEffects;
import sepl.ufrl.run.Heap;
import sepl.ufrl.run.Value;
import sepl.ufrl.syntax.Effect;
import sepl.ufrl.syntax.Op;
import sepl.ufrl.syntax.Printer;
import sepl.ufrl.syntax.Term;
import sepl.ufrl.syntax.Term.PointsTo;
import sepl.ufrl.syntax.Terms;
import sepl.ufrl.syntax.Var;

/** The theorems about footprints and translation (sections 9 to 13), on every part of random heaps. */
class FootprintPropertyTest {
    private static final int WHOLE = 15;

    /** Two assertions and their separating conjunction, in a state with two objects. */
    private static final class Case {
        final Random random;
        final Ssl left;
        final Ssl right;
        final Ssl both;
        final Fixture fixture;
        Heap heap;
        Map<Var, Value> store;

        Case(long seed) {
            random = Programs.random(seed);
            left = Ssl.random(random, random.nextInt(4));
            right = Ssl.random(random, random.nextInt(2));
            both = Ssl.star(left, right);
            fixture = new Fixture(
                    Ssl.DECLARATIONS + "show " + left.text() + "; show " + right.text() + "; show " + both.text());
        }

        void inStates(int count, Runnable property) {
            for (int i = 0; i < count; i++) {
                heap = fixture.heap(random, 2);
                store = fixture.store(random, fixture.variables(), heap);
                property.run();
            }
        }

        Heap part(int mask) {
            Heap part = heap.copy();
            heap.objects()
                    .forEach(object -> object.type().fields().stream()
                            .filter(field -> (mask >> object.location(field) & 1) == 0)
                            .forEach(field -> part.set(object, field, null)));
            return part;
        }

        boolean satisfies(Ssl assertion, int mask) {
            return assertion
                    .truth()
                    .on(
                            heap,
                            mask,
                            store.entrySet().stream()
                                    .collect(Collectors.toMap(
                                            entry -> entry.getKey().name(), Map.Entry::getValue)));
        }

        Term translation(int index) {
            return fixture.meaning.footprints().translate(fixture.shown(index));
        }

        int footprint(int index, Heap on) {
            return mask(fixture.region(fixture.meaning.footprints().of(fixture.shown(index)), on, store));
        }

        static int mask(BitSet locations) {
            return locations.stream().map(location -> 1 << location).sum();
        }
    }

    /** Lemmas 35, 36, 51, 53 and 55, and Theorems 26 and 40. */
    @Test
    void anAssertionAndItsTranslationAgreeInEveryState() {
        Trials.run(30, (seed, trials) -> {
            Case it = new Case(seed);
            Term translation = it.translation(0);
            assertThat(Terms.any(translation, part -> part.is(Op.STAR) || part instanceof PointsTo))
                    .isFalse();
            it.inStates(
                    4,
                    () -> IntStream.rangeClosed(0, WHOLE).forEach(mask -> {
                        trials.expect(
                                it.satisfies(it.left, mask),
                                it.fixture.holds(translation, it.part(mask), it.store),
                                it.left::text);
                        trials.expect(
                                it.satisfies(it.left, mask),
                                it.fixture.holds(it.fixture.shown(0), it.part(mask), it.store),
                                it.left::text);
                    }));
        });
    }

    /** Lemmas 29 and 30, Theorems 32, 37 and 41, and Corollaries 38 and 39. */
    @Test
    void theFootprintIsTheLeastSatisfyingSubheap() {
        Trials.run(39, (seed, trials) -> {
            Case it = new Case(seed);
            it.inStates(4, () -> {
                boolean holds = it.satisfies(it.left, WHOLE);
                int footprint = it.footprint(0, it.heap);
                for (int mask = 0; mask <= WHOLE; mask++) {
                    trials.expect(it.satisfies(it.left, mask), holds && (footprint & ~mask) == 0, it.left::text);
                    if (it.satisfies(it.left, mask)) {
                        assertThat(it.footprint(0, it.part(mask)))
                                .as(it.left.text())
                                .isEqualTo(footprint);
                    }
                }
            });
        });
    }

    /** Lemmas 44, 57 and 59. */
    @Test
    void twoTrueAssertionsSeparateJustIfTheirFootprintsAreDisjoint() {
        Trials.run(39, (seed, trials) -> {
            Case it = new Case(seed);
            it.inStates(40, () -> {
                if (it.satisfies(it.left, WHOLE) && it.satisfies(it.right, WHOLE)) {
                    trials.expect(
                            it.satisfies(it.both, WHOLE),
                            (it.footprint(0, it.heap) & it.footprint(1, it.heap)) == 0,
                            it.both::text);
                }
            });
        });
    }

    /** Lemmas 45, 46 and 56. */
    @Test
    void readEffectsFrameTruthAndFootprint() {
        Trials.run(30, (seed, trials) -> {
            Case it = new Case(seed);
            Term assertion = it.fixture.shown(0);
            List<Effect> effects = new ReadEffects(it.fixture.meaning).efs(assertion);
            assertThat(Terms.free(it.translation(0))).isEqualTo(Terms.free(assertion));
            assertThat(effects.stream().filter(Effect::isVariable).map(Effect::subject))
                    .as(it.left.text())
                    .containsExactlyInAnyOrderElementsOf(Terms.free(assertion));
            it.inStates(4, () -> {
                BitSet unread = it.heap.domain();
                unread.andNot(it.fixture.region(Effects.locations(effects, Effect.Kind.READS), it.heap, it.store));
                Heap other = it.heap.copy();
                it.fixture.scramble(it.random, other, unread);
                trials.expect(
                        it.satisfies(it.left, WHOLE), it.fixture.holds(assertion, other, it.store), it.left::text);
                assertThat(it.footprint(0, other)).as(it.left.text()).isEqualTo(it.footprint(0, it.heap));
            });
        });
    }

    @Test
    void whatIsPrintedReadsBack() {
        for (long seed = 0; seed < 20; seed++) {
            Case it = new Case(seed);
            String printed = Printer.of(it.fixture.shown(2)).toString();
            assertThat(Printer.of(new Fixture(Ssl.DECLARATIONS + "show " + printed).shown(0)))
                    .hasToString(printed);
        }
    }
}
