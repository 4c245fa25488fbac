package sepl.sl.shape.translate;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import sepl.sl.calculus.Calculus;
import sepl.sl.model.Model;
import sepl.sl.shape.domain.Shape;
import sepl.sl.shape.present.Presentation;
import sepl.sl.shape.present.ShapeFixtures;
import sepl.sl.syntax.ast.Fields;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.Transform;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Transformer;
import sepl.sl.testing.BruteForce;
import sepl.sl.testing.BruteForce.World;
import sepl.sl.testing.Generator;
import sepl.sl.testing.Generator.Feature;
import sepl.sl.testing.Syntax;
import sepl.sl.testing.Trials;

/** A model of a formula is in its shape, and many other states are not. */
class TranslationPropertyTest {
    private static final int WORLDS = 12;

    private static void sound(int seeds, int depth, Feature... features) {
        boolean arithmetic = List.of(features).contains(Feature.ARITHMETIC);
        Trials.run(seeds, (seed, trials) -> {
            Generator generator = new Generator(seed, 2, features);
            Formula formula = generator.formula(depth);
            Shape shape = shape(formula, seed);
            BruteForce reference = new BruteForce(2, 1, arithmetic);
            for (int i = 0; i < WORLDS; i++) {
                World world = generator.world();
                boolean inside = ShapeFixtures.has(shape, world.model(2));
                boolean model = !inside
                        && reference.holds(world, formula)
                        && Boolean.TRUE.equals(Syntax.evaluate(world, formula, 2, Trials.BRIEF));
                trials.expect(inside || model, inside, () -> question(world, formula, seed));
            }
        });
    }

    private static Shape shape(Formula formula, long seed) {
        try {
            Shape shape = ShapeFixtures.shape(formula, ShapeFixtures.effort(seed));
            Presentation shown = new Presentation(shape, Fields.PAIR, false, ShapeFixtures.BUDGET);
            assertThat(shown.reading().toString()).endsWith(".");
            assertThat(shown.pictures(2)).isNotEmpty();
            return shape;
        } catch (RuntimeException e) {
            throw new AssertionError(seed + ": shape " + Syntax.text(formula, 2), e);
        }
    }

    private static String question(World world, Formula formula, long seed) {
        return Syntax.question(world, formula, 2).replace(" |= ", " in shape ") + " // seed " + seed;
    }

    @Test
    void quantifiersAndWands() {
        sound(150, 3, Feature.QUANTIFIERS, Feature.CELL_WANDS, Feature.READS);
    }

    @Test
    void arithmetic() {
        sound(120, 3, Feature.ARITHMETIC, Feature.PRODUCTS, Feature.READS);
    }

    @Test
    void anyWands() {
        sound(20, 2, Feature.ANY_WANDS);
    }

    @Test
    void fixpointsAndPredicates() {
        sound(80, 3, Feature.QUANTIFIERS, Feature.FIXPOINTS, Feature.PREDICATES);
    }

    @Test
    void transformers() {
        Trials.run(30, (seed, trials) -> {
            Generator generator = new Generator(seed, 2, Feature.READS);
            Formula written = new Transform(
                    generator.pick(List.of(Transformer.values())), generator.formula(1), generator.command(2, true));
            Formula formula = new Calculus(Fields.PAIR, ShapeFixtures.BUDGET).raw(written);
            Shape shape = shape(seed % 2 == 0 ? written : formula, seed);
            BruteForce reference = new BruteForce(2, 1, false);
            for (int i = 0; i < WORLDS / 2; i++) {
                World world = generator.world();
                boolean inside = ShapeFixtures.has(shape, world.model(2));
                trials.expect(inside || reference.holds(world, formula), inside, () -> question(world, written, seed));
            }
        });
    }

    /** The candidates come from the shape of a part, so they are larger than random states and often are models. */
    @Test
    void conjunctionsOfStructures() {
        Trials.run(15, (seed, trials) -> {
            Generator generator = new Generator(seed, 2);
            Formula first = ShapeFixtures.structures(generator);
            Formula second = seed % 2 == 0
                    ? generator.formula(1)
                    : Formulas.star(ShapeFixtures.structures(generator), Formulas.TRUE);
            Formula formula = seed % 3 == 0 ? first : Formulas.and(first, second);
            Shape shape = shape(formula, seed);
            for (Model model : ShapeFixtures.models(shape(first, 14), 10, generator.random)) {
                boolean inside = ShapeFixtures.has(shape, model);
                trials.expect(
                        inside || Boolean.TRUE.equals(Syntax.evaluate(World.of(model), formula, 2, Trials.BRIEF)),
                        inside,
                        () -> question(World.of(model), formula, seed));
            }
        });
    }
}
