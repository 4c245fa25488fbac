package sepl.ownership;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigInteger;
import java.time.Duration;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import sepl.block.Programs;
import sepl.budget.Budget;
import sepl.document.Notation;
import sepl.document.Verdict;
import sepl.ownership.horn.Outcome;
import sepl.ownership.horn.Portfolio;
import sepl.ownership.horn.Question;
import sepl.ownership.horn.Types;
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
import sepl.ownership.syntax.Variable;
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

    static Program parse(String text) {
        return Parser.read(Programs.cursor(text, Syntax.LEXICON));
    }

    /** Null if the first round finds none. */
    static Checker.Safe typing(Program program, Question question) {
        Budget budget = Budget.of(Trials.AMPLE);
        Support support = ShareSolver.solve(ShareRules.of(program, budget), budget);
        if (support == null) {
            return null;
        }
        Outcome outcome = Race.first(new Portfolio(program, support, question, budget).round(0), budget);
        return outcome instanceof Outcome.Typed typed ? new Checker.Safe(support, typed) : null;
    }

    private static boolean isTyped(String text, boolean paper) {
        return typing(parse(text), new Question(1, false, paper)) != null;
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
            assertThat(isTyped(broken, false)).as("seed %d%n%s", seed, broken).isFalse();
            if (broken.startsWith("f")) {
                assertThat(isTyped(broken, true))
                        .as("with `paper`, seed %d%n%s", seed, broken)
                        .isFalse();
            }
            proved[0] += seed % 2 == 0 && isTyped(claiming(text, probe, "<= " + values.get(values.size() - 1)), false)
                    ? 1
                    : 0;
        });
        assertThat(proved[0])
                .as("true claims that were proved")
                .isGreaterThan((int) Generator.seeds(SEEDS).count() / 8);
    }

    /** Holds the printed types of integers and of pointers to them against runs, wherever they give a constant. */
    @Test
    void aPrintedTypeHoldsInEveryRun() {
        Pattern constant = Pattern.compile("\\{nu:int \\| nu = (-?\\d+)}( ref\\S+)*");
        int[] compared = {0};
        Generator.seeds(SEEDS).forEach(seed -> {
            String text = ProgramGenerator.of(seed).replace("assert(", "(");
            Program program = parse(text);
            Checker.Safe safe = typing(program, new Question(1, false, seed % 2 == 0));
            if (safe == null) {
                return;
            }
            List<String> fractions = ShareSolver.fractions(safe.support(), Budget.unlimited());
            Types types = new Types(program, safe.support(), safe.typing(), fractions, 100, Budget.unlimited());
            assertThat(PaperTypes.blocks(program, types).toString()).doesNotContain("<value>");
            Map<Instruction, Map<Variable, Notation>> printed = new IdentityHashMap<>();
            types.changes().forEach(change -> printed.put(change.mark(), change.types()));
            Interpreter.Observer observer = new Interpreter.Observer() {
                @Override
                public void before(Instruction instruction, Frame frame, int depth) {
                    printed.getOrDefault(instruction, Map.of()).forEach((variable, type) -> {
                        Matcher claim = constant.matcher(type.toString());
                        Value value = frame.get(variable);
                        while (claim.matches() && value instanceof Value.Cell cell) {
                            value = cell.content();
                        }
                        if (claim.matches() && value instanceof Value.Int number) {
                            compared[0]++;
                            assertThat(number.value())
                                    .as("seed %d, %s%n%s", seed, variable.name(), text)
                                    .isEqualTo(claim.group(1));
                        }
                    });
                }
            };
            new Sampling(program, Budget.unlimited()).find(5_000, observer, run -> false);
        });
        assertThat(compared[0]).isGreaterThan(50);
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
