package sepl.ufrl;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sepl.block.Programs;
import sepl.block.Programs.Coverage;
import sepl.ufrl.Signature.Kind;
import sepl.ufrl.TermGenerator.Right;
import sepl.ufrl.run.Heap;
import sepl.ufrl.run.Undecided;
import sepl.ufrl.run.Value;
import sepl.ufrl.syntax.Printer;
import sepl.ufrl.syntax.Spec;
import sepl.ufrl.syntax.Term;
import sepl.ufrl.syntax.Var;

/** A term keeps its meaning when it is reduced to the core, translated, or printed and read again. */
class TermPropertyTest {
    private static final int STATES = 12;
    private static final List<String> FEATURES = List.of(
            "forall", "exists", "union", "old(", "fresh(", "fpt(", "|->", "def", "lst(", "map[", "(map ", "..", " / ");

    /** The arguments and the result of a method, and the heaps before and after it. */
    private record Step(List<Value> arguments, Value result, Heap before, Heap after) {
        Value value(Probe probe, int term) {
            return probe.value(term, before, after, probe.store(arguments, before, result));
        }
    }

    private static final class Case {
        final Random random;
        final Library library;
        final Signature signature;
        final TermGenerator entry;
        final TermGenerator exit;

        Case(Random random) {
            this(random, null);
        }

        /** Without a sort, the result has any. */
        Case(Random random, Sort result) {
            this.random = random;
            library = DefinitionGenerator.unverified(random, random.nextInt(4));
            Map<String, Sort> parameters = new LinkedHashMap<>();
            parameters.put("x", Sort.C);
            parameters.put("y", Sort.C);
            parameters.put("i", Sort.INT);
            parameters.put("u", Programs.pick(random, List.of(Sort.values())));
            entry = new TermGenerator(
                    random, parameters, library.signatures(), EnumSet.of(Right.SPECIFY, Right.SURVEY, Right.CLAIM));
            signature = new Signature(Kind.METHOD, "m", parameters, result == null ? entry.sort() : result);
            exit = entry.allowing(Right.LOOK_BACK).with("ret", signature.result());
        }

        String term() {
            return switch (random.nextInt(9)) {
                case 8 -> exit.comprehension(1);
                case 0 -> "fpt(" + exit.claim(2) + ")";
                case 1 -> exit.quantified(2);
                case 2 -> exit.term(Sort.REGION, 3);
                case 3, 4 -> exit.term(exit.sort(), 3);
                default -> exit.term(Sort.BOOL, 2 + random.nextInt(2));
            };
        }

        Fixture read(List<String> requires, String... terms) {
            return library.read(Probe.draft(
                    signature, requires, Stream.of(terms).map(Probe::carrying).toList()));
        }

        void inSteps(Fixture fixture, Probe probe, Consumer<Step> property) {
            States states = new States(fixture, random);
            for (int i = 0; i < STATES; i++) {
                Heap before = states.heap();
                Heap after = states.successor(before);
                List<Value> arguments = List.copyOf(
                        states.store(probe.routine.parameters(), before).values());
                try {
                    property.accept(new Step(arguments, states.value(probe.routine.type(), after), before, after));
                } catch (PlainEvaluator.Unspecified | Undecided e) {
                    continue;
                }
            }
        }
    }

    @Test
    void theCoreMeansWhatWasWritten() {
        Coverage coverage = new Coverage();
        Programs.forSeeds(200, random -> core(random, coverage));
        coverage.requireEach(20);
    }

    static void core(Random random, Coverage coverage) {
        Case given = new Case(random);
        String text = given.term();
        Fixture fixture = given.read(List.of(), text);
        if (fixture == null) {
            return;
        }
        Probe probe = new Probe(fixture);
        given.inSteps(fixture, probe, step -> {
            Map<Var, Value> store = probe.store(step.arguments, step.before, step.result);
            Value wanted = new PlainEvaluator(step.after, step.before)
                    .value(probe.terms().get(0), store);
            assertThat(step.value(probe, 0))
                    .as(() -> fixture.meaning.program().span().text() + describe(probe, step))
                    .isEqualTo(wanted);
            note(coverage, text, wanted);
        });
    }

    private static void note(Coverage coverage, String text, Value value) {
        FEATURES.forEach(feature -> coverage.note(feature, value != null && text.contains(feature)));
        coverage.note("true", value == Value.of(true));
        coverage.note("false", value == Value.of(false));
        coverage.note("without a value", value == null);
    }

    private static String describe(Probe probe, Step step) {
        List<String> names = probe.routine.parameters().stream().map(Var::name).toList();
        return "before: " + Description.of(names, step.arguments, step.before) + "\nafter: "
                + Description.of(names, step.arguments, step.after) + "\n"
                + Description.of(List.of("ret"), List.of(step.result), step.after);
    }

    @Test
    void aBoundValueSatisfiesItsClauseIfAnyDoes() {
        Coverage coverage = new Coverage();
        Programs.forSeeds(100, random -> binding(random, coverage));
        coverage.requireEach(20);
    }

    static void binding(Random random, Coverage coverage) {
        Case given = new Case(random);
        Sort sort = given.entry.sort();
        String first = given.entry.binding("h", sort);
        String second = random.nextBoolean() ? "true" : given.entry.binding("g", given.entry.sort());
        Fixture fixture = given.read(List.of("requires " + first + " && " + second + ";"));
        if (fixture == null) {
            return;
        }
        Probe probe = new Probe(fixture);
        Spec requires = probe.routine.contract().requires();
        Term precondition = fixture.meaning.precondition(probe.routine);
        given.inSteps(fixture, probe, step -> {
            Map<Var, Value> store = probe.store(step.arguments, step.before, null);
            store.keySet().removeAll(requires.bound());
            boolean wanted = new PlainEvaluator(step.before, step.before).holds(requires, store);
            assertThat(fixture.holds(precondition, step.before, store))
                    .as(() -> fixture.meaning.program().span().text() + describe(probe, step))
                    .isEqualTo(wanted);
            coverage.note(wanted + " under guards", first.contains("=>"));
        });
    }

    @Test
    void whatIsPrintedReadsBackTheSame() {
        Coverage coverage = new Coverage();
        Programs.forSeeds(200, random -> printing(random, coverage));
        coverage.requireEach(10);
    }

    static void printing(Random random, Coverage coverage) {
        Case given = new Case(random);
        String text = given.term();
        Fixture first = given.read(List.of(), text);
        if (first == null) {
            return;
        }
        Term term = new Probe(first).terms().get(0);
        boolean translated = random.nextBoolean();
        Term shown = translated ? first.meaning.footprints().translate(term) : term;

        String printed = Printer.of(shown).toString();
        Fixture both = given.read(List.of(), text, printed);
        assertThat(both)
                .as("%s%nis printed as%n%s%nwhich is refused", text, printed)
                .isNotNull();
        Probe probe = new Probe(both);
        given.inSteps(both, probe, step -> {
            Value wanted = step.value(probe, 0);
            assertThat(step.value(probe, 1))
                    .as(() -> both.meaning.program().span().text() + describe(probe, step))
                    .isEqualTo(wanted);
            note(coverage, text, wanted);
        });
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "fpt(exists e: C :: x.n |-> e * (old(e.v = 0) => x.v |-> _))",
                "fpt(exists e: seq<int> :: lst(x, e + [1]))",
                "fpt(exists e: seq<int> :: lst(x, e))",
                "fpt(exists e: seq<int> :: lst(x, e) * (|e| > 1 => y.v |-> _))",
                "fpt(exists e: C :: e = null * e.v |-> _)",
                "fpt(exists e: C :: e = old(ret.n) * e.v |-> _)",
                "fpt(exists e: C :: e = (if fpt(lst(x, _)) = region{} then x else y) * e.v |-> _)"
            })
    void aTranslationWithSignsOfItsOwnReadsBackTheSame(String text) {
        Case given = new Case(Programs.random(1), Sort.C);
        String printed = Printer.of(translation(given.read(List.of(), text))).toString();
        Fixture both = given.read(List.of(), text, printed);
        assertThat(both).as(printed).isNotNull();
        Probe probe = new Probe(both);
        given.inSteps(
                both,
                probe,
                step -> assertThat(step.value(probe, 1)).as(printed).isEqualTo(step.value(probe, 0)));
    }

    private static Term translation(Fixture fixture) {
        return fixture.meaning.footprints().translate(new Probe(fixture).terms().get(0));
    }
}
