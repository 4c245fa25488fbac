package sepl.sl.eval;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import sepl.budget.Budget;
import sepl.document.Block.Outline;
import sepl.document.Finding;
import sepl.document.Verdict;
import sepl.sl.eval.compile.Compiler;
import sepl.sl.eval.explain.Explainer;
import sepl.sl.eval.machine.Compiled;
import sepl.sl.eval.machine.Recorder;
import sepl.sl.syntax.ast.Fields;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.print.Printer;
import sepl.sl.testing.BruteForce;
import sepl.sl.testing.Generator;
import sepl.sl.testing.Generator.Feature;
import sepl.sl.testing.Syntax;
import sepl.sl.testing.Trials;
import sepl.smt.Solver;

/** The evaluator agrees with the brute-force reading, and on the fragments that it promises it is never unknown. */
class EvaluatorPropertyTest {
    private static void agrees(int seeds, int fields, int depth, Duration allowance, Feature... features) {
        boolean arithmetic = List.of(features).contains(Feature.ARITHMETIC);
        Trials.run(seeds, (seed, trials) -> {
            Generator generator = new Generator(seed, fields, features);
            Formula formula = generator.formula(depth);
            BruteForce.World world = generator.world();
            boolean wanted = new BruteForce(fields, 3, arithmetic).holds(world, formula);
            Boolean found = Syntax.evaluate(world, formula, fields, allowance);
            if (found != null || allowance.equals(Trials.AMPLE)) {
                trials.expect(wanted, found, () -> Syntax.question(world, formula, fields));
            }
            Budget budget = Budget.of(Trials.AMPLE);
            Compiled program = Compiler.compile(formula, Fields.numbered(fields), budget);
            if (Walk.decide(program, world.model(fields), budget) != null) {
                try (Solver solver = new Solver(budget)) {
                    Evaluator.Run searched = new Evaluator(Fields.numbered(fields), solver, budget)
                            .search(world.model(fields), program, Recorder::off);
                    trials.expectOrUnknown(
                            wanted,
                            searched.result().truth(),
                            () -> "by search: " + Syntax.question(world, formula, fields));
                }
            }
        });
    }

    @Test
    void quantifiersAndCellWands() {
        agrees(3000, 2, 4, Trials.AMPLE, Feature.QUANTIFIERS, Feature.CELL_WANDS, Feature.READS);
    }

    @Test
    void linearArithmetic() {
        agrees(3000, 1, 3, Trials.AMPLE, Feature.QUANTIFIERS, Feature.ARITHMETIC, Feature.CELL_WANDS, Feature.READS);
    }

    @Test
    void anyWandsWithoutQuantifiers() {
        agrees(500, 1, 2, Trials.AMPLE, Feature.ANY_WANDS);
    }

    @Test
    void wandsThatReadFields() {
        agrees(300, 1, 2, Trials.BRIEF, Feature.ANY_WANDS, Feature.READS);
    }

    @Test
    void nestedAndAlternatingFixpoints() {
        agrees(3000, 1, 4, Trials.AMPLE, Feature.QUANTIFIERS, Feature.FIXPOINTS, Feature.READS);
    }

    @Test
    void predicates() {
        agrees(1500, 1, 3, Trials.AMPLE, Feature.QUANTIFIERS, Feature.PREDICATES);
    }

    @Test
    void fixpointsWithWandsAreNeverWrong() {
        agrees(
                1000,
                1,
                3,
                Trials.BRIEF,
                Feature.QUANTIFIERS,
                Feature.FIXPOINTS,
                Feature.CELL_WANDS,
                Feature.PREDICATES);
    }

    @Test
    void fixpointsWithArithmeticAreNeverWrong() {
        agrees(1000, 1, 3, Trials.BRIEF, Feature.QUANTIFIERS, Feature.FIXPOINTS, Feature.ARITHMETIC);
    }

    @Test
    void anExplanationHasTheSameVerdictAndGivesAReason() {
        Trials.run(2000, (seed, trials) -> {
            Generator generator = new Generator(
                    seed,
                    2,
                    Feature.QUANTIFIERS,
                    Feature.PREDICATES,
                    Feature.READS,
                    seed % 2 == 0 ? Feature.FIXPOINTS : Feature.CELL_WANDS);
            Formula formula = generator.formula(3);
            BruteForce.World world = generator.world();
            Budget budget = Budget.of(Trials.AMPLE);
            try (Solver solver = new Solver(budget)) {
                Evaluator evaluator = new Evaluator(Fields.PAIR, solver, budget);
                Finding finding = new Explainer(evaluator, new Printer(Fields.PAIR, budget), budget)
                        .explain(world.model(2), formula);
                assertThat(finding.blocks())
                        .anyMatch(block -> block instanceof Outline outline
                                && !outline.items().isEmpty());
                Evaluator.Result recorded =
                        evaluator.record(world.model(2), formula).result();
                trials.expect(
                        finding.verdict() == Verdict.TRUE, recorded.truth(), () -> Syntax.question(world, formula, 2));
            } catch (RuntimeException e) {
                throw new AssertionError(Syntax.question(world, formula, 2), e);
            }
        });
    }
}
