package sepl.ufrl;

import static org.assertj.core.api.Assertions.assertThat;
import static sepl.block.Programs.pick;

import java.util.BitSet;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import sepl.block.Programs;
import sepl.block.Programs.Coverage;
import sepl.text.Refusal;
import sepl.ufrl.TermGenerator.Right;
import sepl.ufrl.run.Heap;
import sepl.ufrl.run.Undecided;
import sepl.ufrl.run.Value;
import sepl.ufrl.run.Value.Locations;
import sepl.ufrl.syntax.Effect;
import sepl.ufrl.syntax.Op;
import sepl.ufrl.syntax.Query.Frames;
import sepl.ufrl.syntax.Query.Relate;
import sepl.ufrl.syntax.Term;
import sepl.ufrl.syntax.Var;
import sepl.ufrl.verify.Outcome;

/** A yes to {@code frame} or {@code immune}, about terms with binders and definitions, survives random changes. */
class QuestionPropertyTest {
    private static final int STATES = 150;

    private static final class Case {
        final Random random;
        final Library library;
        final TermGenerator terms;
        Fixture fixture;
        States states;

        Case(Random random) {
            this.random = random;
            library = DefinitionGenerator.verified(random, random.nextInt(2));
            Map<String, Sort> names = new LinkedHashMap<>();
            names.put("x", Sort.C);
            names.put("y", Sort.C);
            names.put("i", Sort.INT);
            terms = new TermGenerator(
                    random, names, library.signatures(), EnumSet.of(Right.SPECIFY, Right.SURVEY, Right.CLAIM));
        }

        /** Whether the answer is yes. */
        boolean ask(String question, Coverage coverage) {
            try {
                fixture = new Fixture(library.client("var x, y: C; var i: int;\n" + question + ";"));
                states = new States(fixture, random);
                Outcome outcome = fixture.verifying(verifier -> {
                    verifier.program();
                    Questions questions = new Questions(fixture.meaning, verifier);
                    questions.all();
                    return questions.outcomes().stream().findFirst().orElse(null);
                });
                if (outcome != null) {
                    coverage.note("asked", true);
                    coverage.note("yes", outcome.isProved());
                    coverage.note("no", outcome.countermodel() != null);
                }
                return outcome != null && outcome.isProved();
            } catch (Refusal refusal) {
                return false;
            }
        }

        /** That a term keeps its value under a change to what some effects cover, or to all else. */
        void survives(Term term, Term given, List<Effect> effects, boolean covered) {
            Heap heap = states.heap();
            Map<Var, Value> store = states.store(fixture.variables(), heap);
            if (!fixture.holds(given, heap, store) || (term.isAssertion() && !fixture.holds(term, heap, store))) {
                return;
            }
            BitSet open = new BitSet();
            for (Effect effect : effects) {
                if (!(fixture.value(effect.locations(), heap, store) instanceof Locations region)) {
                    return;
                }
                open.or(region.set());
            }
            if (!covered) {
                open.xor(heap.domain());
            }
            Predicate<Predicate<Term>> changes = subject -> covered
                    == effects.stream().anyMatch(effect -> effect.isVariable() && subject.test(effect.subject()));
            Heap later = heap.copy();
            if (changes.test(subject -> subject.is(Op.ALLOC)) && random.nextBoolean()) {
                later.create(pick(random, fixture.meaning.program().classes()));
            }
            states.scramble(later, open);
            Map<Var, Value> changed = new HashMap<>(store);
            for (Var variable : fixture.variables()) {
                if (changes.test(variable::equals) && random.nextBoolean()) {
                    changed.put(variable, states.value(variable.type(), later));
                }
            }
            assertThat(locationsOrTruth(term, later, changed))
                    .as(fixture.meaning.program().span()::text)
                    .isEqualTo(locationsOrTruth(term, heap, store));
        }

        private Value locationsOrTruth(Term term, Heap heap, Map<Var, Value> store) {
            Value value = fixture.value(term, heap, store);
            return value == null ? new Locations(new BitSet()) : value;
        }

        void inStates(Runnable property) {
            try {
                for (int i = 0; i < STATES; i++) {
                    property.run();
                }
            } catch (Undecided undecided) {
                assertThat(undecided).hasMessageMatching(".*(calls deep|infinitely many values)");
            }
        }
    }

    @Test
    void aFramedAssertionSurvivesChangesElsewhere() {
        Coverage coverage = new Coverage();
        Programs.forSeeds(6, random -> frame(random, coverage));
        coverage.requireEach(2);
    }

    static void frame(Random random, Coverage coverage) {
        Case given = new Case(random);
        TermGenerator terms = given.terms;
        String claim = random.nextBoolean() ? terms.claim(2) : terms.term(Sort.BOOL, 2);
        String read = pick(random, "(alloc)", "(alloc)", "region{x.*, y.*, x.n.*, y.n.*}", terms.term(Sort.REGION, 1));
        String question = "frame reads x, y, i, " + pick(random, "alloc, ", "") + "(" + read + " - "
                + terms.term(Sort.REGION, random.nextInt(2)) + ") frm " + claim;
        if (given.ask(question, coverage)) {
            Frames query = (Frames) given.fixture.query(0);
            given.inStates(() -> given.survives(query.claim(), query.given(), query.reads(), false));
        }
    }

    @Test
    void anImmuneRegionSurvivesTheWrites() {
        Coverage coverage = new Coverage();
        Programs.forSeeds(8, random -> immunity(random, coverage));
        coverage.requireEach(2);
    }

    static void immunity(Random random, Coverage coverage) {
        Case given = new Case(random);
        TermGenerator terms = given.terms;
        String region = switch (random.nextInt(3)) {
            case 0 -> "fpt(" + terms.claim(2) + ")";
            case 1 -> "if " + terms.term(Sort.BOOL, 2) + " then region{x.v} else region{y.n}";
            default -> terms.term(Sort.REGION, 2);
        };
        String question = "immune (" + region + ") from modifies " + pick(random, "", "", "alloc, ", "i, ", "y, ") + "("
                + terms.term(Sort.REGION, random.nextInt(2)) + ") given "
                + pick(random, "true", "x != y", terms.claim(0));
        if (given.ask(question, coverage)) {
            Relate query = (Relate) given.fixture.query(0);
            given.inStates(() -> given.survives(query.left().get(0).locations(), query.given(), query.right(), true));
        }
    }
}
