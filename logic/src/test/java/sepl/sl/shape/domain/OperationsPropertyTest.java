package sepl.sl.shape.domain;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import sepl.sl.model.Model;
import sepl.sl.model.Value;
import sepl.sl.shape.domain.Union.Tolerance;
import sepl.sl.shape.present.ShapeFixtures;
import sepl.sl.syntax.ast.Command;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.Transform;
import sepl.sl.syntax.ast.Transformer;
import sepl.sl.testing.BruteForce.World;
import sepl.sl.testing.Generator;
import sepl.sl.testing.Generator.Feature;

/** Each operation of the domain keeps the states of its arguments. */
class OperationsPropertyTest {
    private static final int MODELS = 6;

    /** Two shapes, some states of each, and a way to say that a shape must have a state. */
    private record Case(
            Shape first, Shape second, List<Model> ofFirst, List<Model> ofBoth, Effort effort, Random random) {}

    private interface Property {
        void check(Case given, BiConsumer<Shape, List<Model>> keeps);
    }

    private static Shape shape(Generator generator, Effort effort) {
        if (generator.random.nextInt(3) == 0) {
            return ShapeFixtures.shape(generator.formula(2), effort);
        }
        Formula formula = ShapeFixtures.structures(generator);
        Command command = generator.command(1, false);
        return ShapeFixtures.shape(
                generator.random.nextBoolean() ? formula : new Transform(Transformer.SP, formula, command), effort);
    }

    private static void holds(int seeds, Property property) {
        int[] checked = {0};
        Generator.seeds(seeds).forEach(seed -> {
            Generator generator = new Generator(seed, 2, Feature.ARITHMETIC, Feature.QUANTIFIERS);
            Effort effort = ShapeFixtures.effort(seed);
            Shape first = shape(generator, effort);
            Shape second = shape(generator, effort);
            List<Model> ofFirst = ShapeFixtures.models(first, MODELS, generator.random);
            List<Model> ofBoth = new ArrayList<>(ofFirst);
            ofBoth.addAll(ShapeFixtures.models(second, MODELS, generator.random));
            property.check(new Case(first, second, ofFirst, ofBoth, effort, generator.random), (shape, models) -> {
                for (Model model : models) {
                    checked[0]++;
                    assertThat(ShapeFixtures.has(shape, model))
                            .as(() -> "seed " + seed + " loses " + ShapeFixtures.text(model))
                            .isTrue();
                }
            });
        });
        assertThat(checked[0]).isGreaterThan(seeds);
    }

    @Test
    void extensionCleaningMergingAndUnfolding() {
        holds(14, (given, keeps) -> {
            Effort effort = given.effort;
            keeps.accept(given.first.map(graph -> graph.extend("y"), effort), given.ofFirst);
            keeps.accept(given.first.merged(effort), given.ofFirst);
            for (String variable : Generator.VARIABLES) {
                keeps.accept(
                        given.first.flatMap(graph -> Unfolding.focus(graph, graph.extend(variable)), effort),
                        given.ofFirst.stream()
                                .filter(model -> ValueSet.of(model.stack().get(variable), model)
                                        .equals(ValueSet.CELL))
                                .toList());
            }
        });
    }

    @Test
    void unionAndStabilisation() {
        holds(14, (given, keeps) -> {
            Effort effort = given.effort;
            Shape union = given.first.union(given.second, effort);
            keeps.accept(union, given.ofBoth);
            for (Tolerance tolerance : List.of(Tolerance.ALIKE, Tolerance.SIMILAR, Tolerance.ANY)) {
                keeps.accept(union.joined(tolerance, effort), given.ofBoth);
            }
            Stabilisation chain = new Stabilisation(List.of(), effort);
            List.of(given.first, given.second, union).forEach(shape -> chain.add(shape.merged(effort)));
            keeps.accept(chain.shape(), given.ofBoth);
            keeps.accept(Stabilisation.narrowed(chain.shape(), given.first, effort), given.ofFirst);
        });
    }

    @Test
    void intersectionAndInclusion() {
        holds(14, (given, keeps) -> {
            Shape wider = given.first.union(given.second, given.effort).joined(Tolerance.SIMILAR, given.effort);
            keeps.accept(ShapeConjunctions.intersection(given.first, wider, given.effort), given.ofFirst);
            keeps.accept(
                    ShapeConjunctions.intersection(given.first, given.second, given.effort),
                    given.ofBoth.stream()
                            .filter(model ->
                                    ShapeFixtures.has(given.first, model) && ShapeFixtures.has(given.second, model))
                            .toList());
            for (ShapeGraph large : given.second.cases) {
                for (ShapeGraph small : wider.cases) {
                    if (Union.includes(large, small)) {
                        keeps.accept(
                                new Shape(List.of(large)),
                                ShapeFixtures.models(new Shape(List.of(small)), 2, given.random));
                    }
                }
            }
        });
    }

    /** Each state of the first shape is given the cells of a state of the second, at the locations that it has free. */
    @Test
    void ast() {
        holds(14, (given, keeps) -> {
            Shape other = given.second.map(graph -> graph.stack.keySet().retainAll(Set.of("i")), given.effort);
            List<Model> joined = new ArrayList<>();
            for (Model own : given.ofFirst) {
                World world = World.of(own);
                for (Model extra : ShapeFixtures.models(other, 2, given.random)) {
                    Map<Value.Location, List<Value>> heap = new HashMap<>();
                    int shift = given.random.nextInt(own.locations() + 1);
                    UnaryOperator<Value> moved =
                            value -> value instanceof Value.Location at ? new Value.Location(at.id() + shift) : value;
                    World.of(extra)
                            .heap()
                            .forEach((at, cell) -> heap.put(
                                    (Value.Location) moved.apply(at),
                                    cell.stream().map(moved).toList()));
                    if (Collections.disjoint(heap.keySet(), world.heap().keySet())
                            && ShapeFixtures.has(other, new World(world.stack(), heap).model(2))) {
                        heap.putAll(world.heap());
                        joined.add(new World(world.stack(), heap).model(2));
                    }
                }
            }
            keeps.accept(ShapeConjunctions.ast(given.first, other, given.effort), joined);
        });
    }
}
