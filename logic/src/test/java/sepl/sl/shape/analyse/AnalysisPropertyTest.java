package sepl.sl.shape.analyse;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.EnumMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import sepl.sl.model.Interpreter;
import sepl.sl.model.Model;
import sepl.sl.model.Outcome;
import sepl.sl.model.Stacks;
import sepl.sl.model.State;
import sepl.sl.model.Value;
import sepl.sl.shape.domain.NumericDomain;
import sepl.sl.shape.domain.Shape;
import sepl.sl.shape.present.ShapeFixtures;
import sepl.sl.shape.translate.ProgramPoint.Place;
import sepl.sl.shape.translate.ShapeFinder;
import sepl.sl.syntax.ast.Command;
import sepl.sl.syntax.ast.Fields;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.print.Printer;
import sepl.sl.testing.Generator;
import sepl.sl.testing.Generator.Feature;
import sepl.sl.testing.Syntax;
import sepl.sl.testing.Trials;
import sepl.text.Refusal;

/** A run faults only at a command in doubt, and each state that it passes through is in the shape for that point. */
class AnalysisPropertyTest {
    private static final int LONGEST_RUN = 60;

    private static void sound(int seeds, Function<Generator, Formula> start, Function<Generator, Command> commands) {
        Trials.run(seeds, (seed, trials) -> {
            Generator generator = new Generator(seed, 2, Feature.ARITHMETIC, Feature.PREDICATES);
            Formula pre = start.apply(generator);
            Command program = commands.apply(generator);
            String question = "analyze " + new Printer(Fields.PAIR, ShapeFixtures.BUDGET).command(program) + " from "
                    + Syntax.text(pre, 2);
            ShapeFinder shapes =
                    new ShapeFinder(Fields.PAIR, NumericDomain.values()[seed % 5 == 0 ? 1 : 0], ShapeFixtures.BUDGET);
            try {
                ShapeAnalysis.Result result =
                        new ShapeAnalysis(shapes, Stacks.TOTAL, List::of).byShapes(program, pre, false);
                for (Model model : ShapeFixtures.models(result.points().get(0).shape(), 6, generator.random)) {
                    run(result, model, generator.random, trials, () -> question + " on " + ShapeFixtures.text(model));
                }
            } catch (RuntimeException e) {
                throw new AssertionError(question, e);
            }
        });
    }

    private static void run(
            ShapeAnalysis.Result result, Model start, Random random, Trials trials, Supplier<String> question) {
        Map<Place, Map<Command, Shape>> shapes = new EnumMap<>(Place.class);
        result.points()
                .forEach(point -> shapes.computeIfAbsent(point.place(), place -> new IdentityHashMap<>())
                        .put(point.command(), point.shape()));
        Interpreter.Observer observer = new Interpreter.Observer() {
            @Override
            public void after(Command command, State state) {
                check(Place.AFTER, command, state);
            }

            @Override
            public void tested(Command command, boolean value, State state) {
                check(Place.HEAD, command, state);
            }

            private void check(Place place, Command command, State state) {
                Shape shape = shapes.getOrDefault(place, Map.of()).get(command);
                if (shape != null) {
                    Model now = state.model();
                    trials.expect(
                            true,
                            ShapeFixtures.has(shape, now),
                            () -> question.get() + " " + place + " "
                                    + new Printer(Fields.PAIR, ShapeFixtures.BUDGET).heading(command) + " "
                                    + ShapeFixtures.text(now));
                }
            }
        };
        List<Value.Location> reused = random.ints(random.nextInt(3), 0, start.locations() + 1)
                .mapToObj(Value.Location::new)
                .toList();
        try {
            Outcome outcome = new Interpreter(Fields.PAIR, ShapeFixtures.BUDGET, observer)
                    .runAtMost(result.program(), start.withLocation("spare"), reused, LONGEST_RUN);
            if (outcome instanceof Outcome.Fault fault) {
                trials.expect(
                        false,
                        result.alarms().stream().noneMatch(alarm -> alarm.command() == fault.command()),
                        question);
            }
        } catch (Refusal taken) {
            assertThat(reused).isNotEmpty();
        }
    }

    @Test
    void programsOnStructures() {
        sound(
                24,
                generator -> Formulas.and(ShapeFixtures.structures(generator), Syntax.formula("isint(i)", 2)),
                ShapeFixtures::program);
    }

    @Test
    void randomPrograms() {
        sound(60, Generator::symbolicHeap, generator -> generator.command(3, true));
    }
}
