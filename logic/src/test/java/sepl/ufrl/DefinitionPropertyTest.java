package sepl.ufrl;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import sepl.block.Programs;
import sepl.block.Programs.Coverage;
import sepl.document.Verdict;
import sepl.text.Refusal;
import sepl.ufrl.run.Heap;
import sepl.ufrl.run.Undecided;
import sepl.ufrl.run.Value;
import sepl.ufrl.run.Value.Constant;
import sepl.ufrl.run.Value.Locations;
import sepl.ufrl.syntax.Clause;
import sepl.ufrl.syntax.Routine;
import sepl.ufrl.syntax.Term;
import sepl.ufrl.syntax.Term.Call;
import sepl.ufrl.syntax.Terms;
import sepl.ufrl.syntax.Var;
import sepl.ufrl.verify.Obligation;

/** What the verifier accepts of a function, a predicate or a lemma is true of it in random states. */
class DefinitionPropertyTest {
    private static final int STATES = 100;

    @Test
    void aVerifiedDefinitionKeepsItsClauses() {
        Coverage coverage = new Coverage();
        Programs.forSeeds(16, random -> definition(random, coverage));
        coverage.requireEach(1);
    }

    static void definition(Random random, Coverage coverage) {
        Library library = DefinitionGenerator.verified(random, random.nextInt(2));
        Judged judged = Judged.of(library, DefinitionGenerator.definition(random, library));
        if (judged == null || !judged.outcome().routine().kind().isDefinition()) {
            return;
        }
        Routine routine = judged.outcome().routine();
        boolean recursive = judged.fixture().meaning.family(routine) != null;
        boolean valid = judged.verdict() == Verdict.VALID;
        judged.note("definition", coverage);
        coverage.note(
                "a read effect that is enough", valid && routine.contract().reads() != null);
        coverage.note(
                "a read effect that is too small",
                judged.outcome().countermodel() != null
                        && judged.outcome().countermodel().obligation().kind() == Obligation.Kind.FRAMING);
        coverage.note("a valid function", valid && routine.kind() == Routine.Kind.FUNCTION);
        coverage.note("a valid predicate", valid && routine.kind() == Routine.Kind.PREDICATE);
        coverage.note("a valid recursion", valid && recursive);
        States states = new States(judged.fixture(), random);
        for (int i = 0; i < STATES && valid; i++) {
            Heap heap = states.heap();
            try {
                keepsItsClauses(judged, states, heap, states.store(routine.parameters(), heap));
            } catch (Undecided undecided) {
                boolean endless = routine.kind() == Routine.Kind.FUNCTION
                        && undecided.getMessage().startsWith("`" + routine.name() + "`");
                assertThat(endless)
                        .as("%s in%n%s", undecided.getMessage(), judged.text())
                        .isFalse();
                return;
            }
        }
    }

    private static void keepsItsClauses(Judged judged, States states, Heap heap, Map<Var, Value> store) {
        Fixture fixture = judged.fixture();
        Routine routine = judged.outcome().routine();
        Term precondition = fixture.meaning.precondition(routine);
        if (!fixture.holds(precondition, heap, store)) {
            return;
        }
        Term call = new Call(routine, List.copyOf(routine.parameters()));
        Value value = fixture.value(call, heap, store);
        assertThat(value).as("the value of%n%s", judged.text()).isNotNull();
        if (routine.kind() == Routine.Kind.FUNCTION) {
            Map<Var, Value> end = new HashMap<>(store);
            end.put(routine.result(), value);
            Term promise = fixture.meaning.ofInputs(
                    routine, routine.contract().ensures().whole());
            assertThat(fixture.holds(promise, heap, end))
                    .as("the postcondition of%n%s", judged.text())
                    .isTrue();
        }
        Clause reads = routine.contract().reads();
        if (reads == null
                || (routine.kind() == Routine.Kind.PREDICATE && value == Constant.FALSE)
                || !(fixture.value(fixture.meaning.ofInputs(routine, reads.term()), heap, store)
                        instanceof Locations read)) {
            return;
        }
        BitSet elsewhere = heap.domain();
        elsewhere.andNot(read.set());
        Heap changed = heap.copy();
        states.scramble(changed, elsewhere);
        if (fixture.holds(precondition, changed, store)) {
            assertThat(fixture.value(call, changed, store))
                    .as("the frame of%n%s", judged.text())
                    .isEqualTo(value);
            Term footprint = footprint(fixture, call);
            assertThat(fixture.value(footprint, changed, store))
                    .as("the frame of the footprint of%n%s", judged.text())
                    .isEqualTo(fixture.value(footprint, heap, store));
        }
    }

    /** Empty where sepl refuses to give one. */
    private static Term footprint(Fixture fixture, Term call) {
        try {
            return fixture.meaning.core(fixture.meaning.footprints().of(call));
        } catch (Refusal refusal) {
            return Terms.EMPTY;
        }
    }

    @Test
    void aVerifiedLemmaIsTrue() {
        Coverage coverage = new Coverage();
        Programs.forSeeds(8, random -> lemma(random, coverage));
        coverage.requireEach(1);
    }

    static void lemma(Random random, Coverage coverage) {
        Library library = DefinitionGenerator.verified(random, 1);
        Judged judged = Judged.of(library, DefinitionGenerator.lemma(random, library));
        if (judged != null) {
            judged.note("lemma", coverage);
            if (judged.verdict() == Verdict.VALID) {
                try {
                    Sample sample = Sample.of(judged.fixture(), judged.draft().name(), random.nextLong(), STATES);
                    assertThat(sample.fault()).as(judged.text()).isNull();
                } catch (Undecided undecided) {
                    assertThat(undecided).hasMessageMatching(".*(calls deep|infinitely many values)");
                }
            }
        }
    }
}
