package sepl.ufrl;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import sepl.block.Programs;
import sepl.block.Programs.Coverage;
import sepl.ufrl.run.Fault;
import sepl.ufrl.run.Heap;
import sepl.ufrl.run.Interpreter;
import sepl.ufrl.verify.Outcome;
import sepl.ufrl.verify.Verifier;

/** The verifier against the interpreter, on whole programs: generic classes, constructors and clients. */
class ClientPropertyTest {
    private static final int CLAIMS = 12;

    private static Fixture read(List<String> declarations, List<String> client, String last) {
        return new Fixture(String.join("\n", declarations) + "\n" + String.join("\n", client) + "\n" + last);
    }

    private static boolean runs(Fixture fixture) {
        try {
            new Interpreter(fixture.meaning, new Heap(), (statement, state) -> {}).run();
            return true;
        } catch (Fault fault) {
            return false;
        }
    }

    /** Drops the lines that fail until every routine is valid, at each type that the client uses. False if one cannot go. */
    private static boolean mend(List<String> declarations, List<String> client) {
        while (true) {
            Set<Integer> failing = new TreeSet<>(Comparator.reverseOrder());
            for (Outcome outcome : read(declarations, client, "").verifying(Verifier::program)) {
                for (Outcome.Result result : outcome.results()) {
                    boolean failed =
                            result.status() == Outcome.Status.REFUTED || result.status() == Outcome.Status.OPEN;
                    if (failed && outcome.routine() != null) {
                        failing.add(result.obligation().span().line() - 1);
                    }
                }
            }
            if (failing.isEmpty()) {
                return true;
            }
            for (int line : failing) {
                if (!declarations.remove(line).endsWith(";")) {
                    return false;
                }
            }
        }
    }

    private static Outcome ofClient(Fixture fixture) {
        List<Outcome> outcomes = fixture.verifying(Verifier::program);
        return outcomes.get(outcomes.size() - 1);
    }

    @Test
    void aValidProgramRunsAndNoFalseAssertionIsProved() {
        Coverage coverage = new Coverage();
        Programs.forSeeds(3, random -> program(random, coverage));
        coverage.requireEach(1);
    }

    private static void program(Random random, Coverage coverage) {
        List<String> declarations = ClientGenerator.declarations(random);
        List<String> client = ClientGenerator.client(random);
        if (!mend(declarations, client.subList(0, 2))) {
            return;
        }
        Fixture plain = read(declarations, client, "");
        boolean clean = runs(plain);
        boolean valid = ofClient(plain).isProved();
        coverage.note("a valid client", valid);
        assertThat(clean || !valid)
                .as("valid, but it faults:%n%s", plain.meaning.program().span().text())
                .isTrue();
        if (!clean) {
            return;
        }
        // Each disjunct is false in the run, so misjudging any one of them proves the assertion.
        List<String> wrong = new ArrayList<>();
        for (int i = 0; i < CLAIMS; i++) {
            String claim = "(" + ClientGenerator.claim(random) + ")";
            wrong.add(runs(read(declarations, client, "assert " + claim + ";")) ? "!" + claim : claim);
        }
        Fixture broken = read(declarations, client, "assert " + String.join(" || ", wrong) + ";");
        Outcome outcome = ofClient(broken);
        coverage.note("a false assertion that is refuted", outcome.countermodel() != null);
        assertThat(outcome.isProved())
                .as(broken.meaning.program().span().text())
                .isFalse();
    }
}
