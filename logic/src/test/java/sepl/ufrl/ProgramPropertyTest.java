package sepl.ufrl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static sepl.block.Programs.pick;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import sepl.block.Programs;
import sepl.block.Programs.Coverage;
import sepl.document.Verdict;
import sepl.sl.testing.Generator;
import sepl.ufrl.run.Fault;
import sepl.ufrl.run.Snapshot;
import sepl.ufrl.run.Undecided;
import sepl.ufrl.syntax.Routine;
import sepl.ufrl.verify.Countermodel;
import sepl.ufrl.verify.Obligation;

/** The verifier against the interpreter, on methods that call each other and use generated definitions. */
class ProgramPropertyTest {
    /** The usual run has two programs. Those from this seed on are quick to verify, and have most of the features. */
    private static final int FIRST_SEED = 8;

    private static final int METHODS = 3;
    private static final int RUNS = 60;
    private static final int MENDINGS = 4;

    /** So many valid methods, as in a long run, have every feature between them. */
    private static final int MANY = 50;

    /** What valid methods must come to have, as patterns for its text. */
    private static final Map<String, String> FEATURES = Map.ofEntries(
            Map.entry("a call", "\n.*\\brun\\d\\("),
            Map.entry("a call with aliased arguments", "\\b([xyz])(\\.run\\d\\(|, )\\1, "),
            Map.entry("a result that replaces an argument", "\n(z|k|w|ret) := .*run\\d\\(.*\\b\\1\\b"),
            Map.entry("a loop with an invariant", "\ninvariant "),
            Map.entry("an allocation", "new [CD]"),
            Map.entry("freshness", "fresh"),
            Map.entry("old", "old\\("),
            Map.entry("a read effect", "\nreads "),
            Map.entry("a separation-logic contract", "\\A(?!(?s:.*)\nmodifies )"),
            Map.entry("a bound value", "\\?h"),
            Map.entry("a definition", "def\\d\\("),
            Map.entry("a quantifier", "forall|exists|union"),
            Map.entry("a region field", "\\.r\\b"),
            Map.entry("a collection", "\\.(s|os|m)\\b"),
            Map.entry("an index or a division", "[a-z]\\[| [/%] "));

    @Test
    void theVerifierAndTheInterpreterAgree() {
        Coverage coverage = new Coverage();
        List<Draft> valid = new ArrayList<>();
        Generator.seeds(2).forEach(seed -> valid.addAll(program(Programs.random(FIRST_SEED + seed), coverage)));
        coverage.requireEach(1);
        assertThat(valid).hasSizeGreaterThan(METHODS);
        assertThat(FEATURES.keySet())
                .filteredOn(feature -> valid.stream().noneMatch(method -> has(method, feature)))
                .as("what no valid method has")
                .hasSizeLessThanOrEqualTo(valid.size() < MANY ? FEATURES.size() / 3 : 0);
    }

    static boolean has(Draft method, String feature) {
        return Pattern.compile(FEATURES.get(feature)).matcher(method.text()).find();
    }

    /** Gives the methods that were valid. Each may call those before it. */
    static List<Draft> program(Random random, Coverage coverage) {
        Library library = DefinitionGenerator.verified(random, 1 + random.nextInt(2));
        Judged lemma = random.nextInt(3) == 0 ? Judged.of(library, DefinitionGenerator.lemma(random, library)) : null;
        if (lemma != null && lemma.verdict() == Verdict.VALID) {
            library.add(lemma.draft());
        }
        for (int i = 0; i < METHODS; i++) {
            MethodGenerator generator = new MethodGenerator(random, library);
            Judged judged = check(library, generator.likely(), random, coverage);
            for (int left = MENDINGS; left > 0 && judged != null && judged.verdict() != Verdict.VALID; left--) {
                judged = judged.mended() == null ? null : check(library, judged.mended(), random, coverage);
            }
            if (!generator.misses().isEmpty()) {
                check(library, pick(random, generator.misses()), random, coverage);
            }
            if (judged != null && judged.verdict() == Verdict.VALID) {
                Draft valid = judged.draft();
                if (i == METHODS - 1) {
                    refutable(library, generator.pinned(valid), coverage);
                }
                library.add(valid);
            }
        }
        return library.methods();
    }

    private static void refutable(Library library, Draft pinned, Coverage coverage) {
        Judged judged = pinned == null ? null : Judged.of(library, pinned);
        if (judged != null) {
            assertThat(judged.verdict())
                    .as("a run breaks the last assertion of%n%s", judged.text())
                    .isNotEqualTo(Verdict.VALID);
            coverage.note("pinned", true);
            coverage.note("pinned and invalid", judged.verdict() == Verdict.INVALID);
            if (judged.verdict() == Verdict.INVALID) {
                countermodelHoldsUp(judged, coverage);
            }
        }
    }

    private static Judged check(Library library, Draft draft, Random random, Coverage coverage) {
        Judged judged = Judged.of(library, draft);
        if (judged == null) {
            return null;
        }
        judged.note("method", coverage);
        if (judged.verdict() == Verdict.INVALID) {
            countermodelHoldsUp(judged, coverage);
        }
        if (judged.verdict() == Verdict.VALID) {
            derive(judged);
            try {
                Sample sample = Sample.of(judged.fixture(), draft.name(), random.nextLong(), RUNS);
                assertThat(sample.fault())
                        .as("a valid method is clean:%n%s", judged.text())
                        .isNull();
            } catch (Undecided undecided) {
                return null;
            }
        }
        return judged;
    }

    /** As {@code why} does. There need be no derivation, but the search must come to an end. */
    private static void derive(Judged judged) {
        Fixture fixture = judged.fixture();
        fixture.verifying(verifier ->
                new Derivations(fixture.meaning, verifier, judged.outcome().routine()).blocks());
    }

    /** It starts where the precondition holds. It is a run that faults, unless it rests on the contract of another routine, or is about a measure or the call of a lemma, which a run passes over. */
    private static void countermodelHoldsUp(Judged judged, Coverage coverage) {
        Fixture fixture = judged.fixture();
        Routine method = judged.outcome().routine();
        Countermodel countermodel = judged.outcome().countermodel();
        Snapshot start = countermodel.start() == null ? countermodel.end() : countermodel.start();
        assertThat(fixture.holds(fixture.meaning.precondition(method), start.heap(), start.store()))
                .as("the countermodel meets the precondition of%n%s", judged.text())
                .isTrue();
        Obligation obligation = countermodel.obligation();
        boolean declared = (obligation.kind() == Obligation.Kind.READ || obligation.kind() == Obligation.Kind.WRITE)
                && obligation.span().text().matches("(?s).*((run|def)\\d|lst)\\(.*");
        boolean passedOver = obligation.kind() == Obligation.Kind.TERMINATION
                || obligation.span().text().matches("def\\d\\(.*");
        boolean concrete = countermodel.leaps().isEmpty() && !declared && !passedOver;
        coverage.note("a countermodel that was run", concrete);
        if (concrete) {
            assertThatThrownBy(
                            () -> Sample.run(
                                    fixture,
                                    method,
                                    method.parameters().stream()
                                            .map(start.store()::get)
                                            .toList(),
                                    start.heap()),
                            "the countermodel of %s is a run of%n%s",
                            obligation.text(),
                            judged.text())
                    .isInstanceOfAny(Fault.class, Undecided.class);
        }
    }
}
