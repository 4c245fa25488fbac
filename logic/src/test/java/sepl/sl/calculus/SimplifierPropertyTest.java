package sepl.sl.calculus;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import sepl.budget.Budget;
import sepl.sl.simplify.Rewrite;
import sepl.sl.syntax.ast.Fields;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.Transform;
import sepl.sl.syntax.ast.Transformer;
import sepl.sl.testing.AllRuns;
import sepl.sl.testing.BruteForce;
import sepl.sl.testing.Generator;
import sepl.sl.testing.Generator.Feature;
import sepl.sl.testing.Syntax;
import sepl.sl.testing.Trials;

/** Simplifying keeps the meaning on every state, partial stacks included, and these trials use every rewrite. */
class SimplifierPropertyTest {
    private static final int STATES = 12;
    private static final Map<Rewrite, Integer> USES = new ConcurrentHashMap<>();

    private static void keepsMeaning(
            int seeds, int fields, Function<Generator, Formula> formulas, Feature... features) {
        Trials.run(seeds, (seed, trials) -> {
            Generator generator = new Generator(seed, fields, features);
            Formula written = formulas.apply(generator);
            Calculus calculus = new Calculus(Fields.numbered(fields), Budget.of(Trials.AMPLE));
            Formula raw = calculus.raw(written);
            Formula simplified = calculus.simplified(written, rewrite -> USES.merge(rewrite, 1, Integer::sum));
            Syntax.formula(Syntax.text(simplified, fields), fields);
            for (int i = 0; i < STATES; i++) {
                BruteForce.World world = state(generator, written);
                Boolean wanted = Syntax.evaluate(world, raw, fields, Trials.BRIEF);
                if (wanted == null) {
                    break;
                }
                trials.expectOrUnknown(
                        wanted,
                        Syntax.evaluate(world, simplified, fields, Trials.BRIEF),
                        () -> Syntax.question(world, written, fields) + " // as " + Syntax.text(simplified, fields));
            }
        });
    }

    /** A random state seldom satisfies an sp, so half of them are states that its command reaches. */
    private static BruteForce.World state(Generator generator, Formula formula) {
        BruteForce.World world = generator.world();
        return formula instanceof Transform sp && sp.transformer() == Transformer.SP && generator.random.nextBoolean()
                ? new AllRuns().of(sp.command(), world).stream().findFirst().orElse(world)
                : world;
    }

    private static Formula transform(Generator generator, Formula formula, boolean loops) {
        return new Transform(generator.pick(List.of(Transformer.values())), formula, generator.command(2, loops));
    }

    @Test
    void formulas() {
        keepsMeaning(
                1500,
                1,
                generator -> generator.formula(4),
                Feature.QUANTIFIERS,
                Feature.CELL_WANDS,
                Feature.READS,
                Feature.PREDICATES);
    }

    @Test
    void arithmetic() {
        keepsMeaning(
                1500, 1, generator -> generator.formula(3), Feature.QUANTIFIERS, Feature.ARITHMETIC, Feature.PRODUCTS);
    }

    @Test
    void fixpoints() {
        keepsMeaning(800, 1, generator -> generator.formula(4), Feature.QUANTIFIERS, Feature.FIXPOINTS);
    }

    @Test
    void transformersOfSymbolicHeaps() {
        keepsMeaning(2000, 1, generator -> transform(generator, generator.symbolicHeap(), false), Feature.PREDICATES);
    }

    @Test
    void transformersOfAnyFormula() {
        keepsMeaning(
                1500,
                2,
                generator -> transform(generator, generator.formula(2), true),
                Feature.QUANTIFIERS,
                Feature.READS);
    }

    @Test
    void transformersWithArithmetic() {
        keepsMeaning(
                1500,
                1,
                generator -> transform(generator, generator.formula(1), false),
                Feature.ARITHMETIC,
                Feature.READS);
    }

    @AfterAll
    static void everyRewriteWasUsed() {
        assertThat(Rewrite.values())
                .allSatisfy(rewrite ->
                        assertThat(USES.get(rewrite)).as(rewrite.title()).isGreaterThan(10));
    }
}
