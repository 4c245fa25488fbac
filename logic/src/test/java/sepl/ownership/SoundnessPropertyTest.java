package sepl.ownership;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigInteger;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import sepl.block.Programs;
import sepl.budget.Budget;
import sepl.document.Verdict;
import sepl.ownership.horn.Outcome;
import sepl.ownership.horn.Portfolio;
import sepl.ownership.run.Chooser;
import sepl.ownership.run.Frame;
import sepl.ownership.run.Interpreter;
import sepl.ownership.run.Sampling;
import sepl.ownership.run.Value;
import sepl.ownership.shares.ShareRules;
import sepl.ownership.shares.ShareSolver;
import sepl.ownership.shares.Support;
import sepl.ownership.syntax.Instruction;
import sepl.ownership.syntax.Parser;
import sepl.ownership.syntax.Program;
import sepl.ownership.syntax.Syntax;
import sepl.sl.testing.Generator;
import sepl.sl.testing.Trials;
import sepl.smt.Race;
import sepl.workspace.Workspace;

/**
 * Theorem 1 of Toman and others (2020), with the extensions: no typed program fails an assertion. The type system is
 * asked directly, since the checker's own first runs would hide a wrong proof.
 */
class SoundnessPropertyTest {
    private static final int SEEDS = 18;

    private static Program parse(String text) {
        return Parser.read(Programs.cursor(text, Syntax.LEXICON));
    }

    private static boolean isTyped(String text) {
        Budget budget = Budget.of(Trials.AMPLE);
        Program program = parse(text);
        Support support = ShareSolver.solve(ShareRules.of(program, budget), budget);
        return support != null
                && Race.first(new Portfolio(program, support, 1, false, budget).round(0), budget)
                        instanceof Outcome.Typed;
    }

    /** The values that runs show at each probe. Empty if a run fails, as when it is out of bounds. */
    private static Map<BigInteger, Set<BigInteger>> observe(Program program) {
        Map<BigInteger, Set<BigInteger>> seen = new TreeMap<>();
        Interpreter.Observer observer = new Interpreter.Observer() {
            @Override
            public void before(Instruction instruction, Frame frame, int depth) {
                if (instruction instanceof Instruction.Assert probe) {
                    seen.computeIfAbsent(((Value.Int) frame.get(probe.right())).value(), key -> new TreeSet<>())
                            .add(((Value.Int) frame.get(probe.left())).value());
                }
            }
        };
        return new Sampling(program, Budget.unlimited()).find(20_000, observer, run -> run.fails(false)) == null
                ? seen
                : Map.of();
    }

    /** With one probe turned into a claim, and the others into plain reads. */
    private static String claiming(String text, BigInteger probe, String claim) {
        return text.replace("!= " + probe + ")", claim + ")").replaceAll("assert\\(([^;{}!]+) != 1\\d{6}\\)", "$1");
    }

    @Test
    void aClaimThatSomeRunBreaksIsNeverTyped() {
        int[] proved = {0};
        Generator.seeds(SEEDS).forEach(seed -> {
            String text = ProgramGenerator.of(seed);
            Map<BigInteger, Set<BigInteger>> seen = observe(parse(text));
            if (seen.isEmpty()) {
                return;
            }
            Random random = new Random(seed);
            BigInteger probe =
                    List.copyOf(seen.keySet()).get(seen.size() - 1 - random.nextInt(Math.min(4, seen.size())));
            List<BigInteger> values = List.copyOf(seen.get(probe));
            String broken = claiming(text, probe, "!= " + values.get(random.nextInt(values.size())));
            assertThat(isTyped(broken)).as("seed %d%n%s", seed, broken).isFalse();
            proved[0] += seed % 2 == 0 && isTyped(claiming(text, probe, "<= " + values.get(values.size() - 1))) ? 1 : 0;
        });
        assertThat(proved[0])
                .as("true claims that were proved")
                .isGreaterThan((int) Generator.seeds(SEEDS).count() / 8);
    }

    @Test
    void noProgramCalledSafeFailsWhenRun() {
        int[] counts = new int[2];
        Generator.seeds(SEEDS / 3).forEach(seed -> {
            Random random = new Random(seed);
            String text = Pattern.compile("!= 1\\d{6}")
                    .matcher(ProgramGenerator.of(-1 - seed))
                    .replaceAll(probe -> random.nextInt(3) == 0 ? "!= " + random.nextInt(5) : ">= 0");
            Workspace workspace = new Workspace();
            workspace.setTimeout(Duration.ofSeconds(2));
            Verdict verdict = workspace
                    .execute("ownership {" + text + "}")
                    .get(0)
                    .finding()
                    .verdict();
            assertThat(verdict).as("seed %d%n%s", seed, text).isNotEqualTo(Verdict.ERROR);
            counts[verdict == Verdict.SAFE ? 0 : 1]++;
            Program program = parse(text);
            for (int run = 0; verdict == Verdict.SAFE && run < 200; run++) {
                assertThat(Interpreter.run(
                                        program,
                                        Chooser.seeded(run),
                                        5_000,
                                        Interpreter.Observer.NONE,
                                        Budget.unlimited())
                                .fails(false))
                        .as("seed %d, run %d%n%s", seed, run, text)
                        .isFalse();
            }
        });
        assertThat(Math.min(counts[0], counts[1]))
                .as("the rarer of safe and the rest")
                .isPositive();
    }
}
