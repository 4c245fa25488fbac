package sepl.restrict;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import sepl.block.Fault;
import sepl.block.Fuel;
import sepl.block.Programs;
import sepl.block.Programs.Coverage;
import sepl.block.Rejection;
import sepl.budget.Budget;
import sepl.restrict.c.CReader;
import sepl.restrict.c.CSyntax;
import sepl.restrict.run.Discipline;
import sepl.restrict.run.Interpreter;
import sepl.restrict.run.Modification;
import sepl.restrict.run.Poisoning;
import sepl.restrict.syntax.Parser;
import sepl.restrict.syntax.Program;
import sepl.restrict.syntax.Syntax;
import sepl.restrict.types.Inference;
import sepl.restrict.types.Variant;

/** No accepted program misuses a lock or breaks a restrict when it is run, in either notation. */
class LocksPropertyTest {
    private static final List<Variant> VARIANTS = List.of(
            new Variant(false, false), new Variant(true, false), new Variant(false, true), new Variant(true, true));

    /** The value, the fault, or null if the steps ran out. */
    private static Object run(Program program, Discipline discipline) {
        try {
            return new Interpreter(discipline, new Fuel(Budget.unlimited(), 6000), Interpreter.Observer.NONE)
                    .run(program.body());
        } catch (Fault fault) {
            return fault;
        } catch (Fuel.Spent spent) {
            return null;
        }
    }

    private static boolean hasType(Program program, Variant variant) {
        try {
            Inference.check(program.body(), variant, Budget.unlimited());
            return true;
        } catch (Rejection rejection) {
            assertThat(rejection).as(program.body().span().text()).hasMessageContaining("`restrict`");
            return false;
        }
    }

    private static void check(Program program, String text, List<String> features, Coverage coverage) {
        Object erased = run(program, new RestrictPropertyTest.Erased());
        for (Variant variant : VARIANTS) {
            boolean typed = hasType(program, variant);
            if (!variant.poly()) {
                assertThat(typed)
                        .as("%s: %s", variant, text)
                        .isEqualTo(PlainInference.accepts(program.body(), variant.mod()));
            }
            boolean accepted = typed && Restrict.accepts(program, variant, Budget.unlimited());
            Object result = run(program, variant.mod() ? new Modification(Budget.unlimited()) : new Poisoning());
            if (result instanceof Fault fault) {
                boolean misuse = fault.getMessage().startsWith("a lock");
                assertThat(misuse ? accepted : typed)
                        .as("%s, %s: %s", fault.getMessage(), variant, text)
                        .isFalse();
                coverage.note("only the lock check finds the fault", typed);
                if (features.stream().anyMatch(feature -> feature.contains("restrict"))) {
                    coverage.note("a restrict is broken", !misuse);
                }
            } else if (typed) {
                assertThat(result).as("%s: %s", variant, text).isEqualTo(erased);
            }
            for (String feature : features) {
                coverage.note("accepts " + feature, accepted && result != null && text.contains(feature));
            }
        }
    }

    @Test
    void withFunctionsAsValues() {
        Coverage coverage = new Coverage();
        List<String> features = List.of("(restrict x", "while", "let rec", "array", "fst", " := (fun", "(fun (");
        Programs.forSeeds(400, random -> {
            String text = new LockGenerator(random).program();
            check(Program.of(Parser.read(Programs.cursor(text, Syntax.LEXICON))), text, features, coverage);
        });
        coverage.requireEach(6);
    }

    @Test
    void withOneLockTakenAndPerhapsAnotherReleased() {
        Coverage coverage = new Coverage();
        Programs.forSeeds(60, random -> {
            String text = new LockGenerator(random).nearMiss();
            check(Program.of(Parser.read(Programs.cursor(text, Syntax.LEXICON))), text, List.of("unlock"), coverage);
        });
        coverage.requireEach(3);
    }

    @Test
    void inC() {
        Coverage coverage = new Coverage();
        List<String> features = List.of(
                "lock *restrict x", "struct s *restrict", "break", "continue", "return 2", "malloc", "++ +=", "do {");
        Programs.forSeeds(220, random -> {
            String text = new CGenerator(random).program();
            check(CReader.read(Programs.cursor(text, CSyntax.LEXICON)), text, features, coverage);
        });
        coverage.requireEach(3);
    }
}
