package sepl.sl.calculus;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import sepl.budget.Budget;
import sepl.sl.eval.Evaluator;
import sepl.sl.model.Interpreter;
import sepl.sl.model.Outcome;
import sepl.sl.model.Value;
import sepl.sl.model.Value.Location;
import sepl.sl.model.Value.Simple;
import sepl.sl.syntax.ast.Command;
import sepl.sl.syntax.ast.Command.If;
import sepl.sl.syntax.ast.Fields;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.HasKind;
import sepl.sl.syntax.ast.Formula.Not;
import sepl.sl.syntax.ast.Formula.Transform;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Kind;
import sepl.sl.syntax.ast.Term.Variable;
import sepl.sl.syntax.ast.Transformer;
import sepl.sl.syntax.print.Printer;
import sepl.sl.testing.AllRuns;
import sepl.sl.testing.BruteForce;
import sepl.sl.testing.Generator;
import sepl.sl.testing.Generator.Feature;
import sepl.sl.testing.Syntax;
import sepl.sl.testing.Trials;
import sepl.smt.Solver;

/** wlp and sp, held against every run of the command. */
class TransformerPropertyTest {
    private static Formula raw(Formula formula, int fields) {
        return new Calculus(Fields.numbered(fields), Budget.unlimited()).raw(formula);
    }

    private static Generator generator(long seed, int fields) {
        return new Generator(seed, fields, Feature.READS, seed % 3 == 0 ? Feature.ARITHMETIC : Feature.QUANTIFIERS);
    }

    @Test
    void wlpHoldsExactlyWhereEveryRunIsSafeAndEndsInThePostcondition() {
        Trials.run(4000, (seed, trials) -> {
            Generator generator = generator(seed, 2);
            Command command = generator.command(3, true);
            Formula post = seed % 4 == 0 ? Formulas.TRUE : generator.formula(2);
            BruteForce.World world = generator.world();
            AllRuns runs = new AllRuns();
            Set<BruteForce.World> ends = runs.of(command, world);
            boolean wanted =
                    !runs.faults() && ends.stream().allMatch(end -> new BruteForce(2, 0, false).holds(end, post));
            Formula wlp = new Transform(Transformer.WLP, post, command);
            trials.expect(
                    wanted, Syntax.evaluate(world, raw(wlp, 2), 2, Trials.AMPLE), () -> Syntax.question(world, wlp, 2));
            Budget budget = Budget.of(Trials.AMPLE);
            try (Solver solver = new Solver(budget)) {
                Boolean byRunning = new Evaluator(Fields.PAIR, solver, budget)
                        .evaluateWritten(world.model(2), wlp)
                        .truth();
                trials.expect(wanted, byRunning, () -> "by running: " + Syntax.question(world, wlp, 2));
            }
        });
    }

    @Test
    void theInterpreterTakesOneOfThoseRuns() {
        Trials.run(3000, (seed, trials) -> {
            Generator generator = generator(seed, 2);
            Command command = generator.command(3, true);
            BruteForce.World world = generator.world();
            AllRuns runs = new AllRuns();
            Set<BruteForce.World> ends = runs.of(command, world);
            Outcome outcome = new Interpreter(Fields.PAIR, Budget.unlimited(), Interpreter.Observer.NONE)
                    .runAtMost(command, world.model(2), 10_000);
            if (outcome instanceof Outcome.Finished) {
                Formula end = description(BruteForce.World.of(outcome.state()));
                assertThat(ends).as("seed %d", seed).anyMatch(state -> new BruteForce(2, 0, false).holds(state, end));
            }
            boolean oneRun = !new Printer(Fields.PAIR, Budget.unlimited())
                    .command(command)
                    .toString()
                    .contains("cons");
            if (oneRun || outcome instanceof Outcome.Fault) {
                trials.expect(runs.faults(), outcome instanceof Outcome.Fault, () -> "seed " + seed);
            }
        });
    }

    /** What a state shows without naming locations: its size, and the values of its variables. */
    private static Formula description(BruteForce.World world) {
        List<Formula> parts = new ArrayList<>();
        world.stack()
                .forEach((name, value) -> parts.add(
                        value instanceof Location
                                ? new HasKind(Kind.LOC, new Variable(name))
                                : Formulas.equal(new Variable(name), value.literal())));
        Formula more =
                Formulas.star(Collections.nCopies(Math.min(4, world.heap().size()) + 1, new Not(Formulas.EMP)));
        parts.add(world.heap().size() > 4 ? more : new Not(more));
        return Formulas.and(parts);
    }

    @Test
    void spHoldsOfEveryStateThatIsReached() {
        Trials.run(4000, (seed, trials) -> {
            Generator generator = generator(seed, 2);
            Command command = generator.command(2, true);
            BruteForce.World world = generator.world();
            Formula some = generator.formula(2);
            Formula pre = new BruteForce(2, 0, false).holds(world, some) ? some : new Not(some);
            Formula sp = new Transform(Transformer.SP, pre, command);
            for (BruteForce.World end :
                    world.stack().size() == 3 ? new AllRuns().of(command, world) : Set.<BruteForce.World>of()) {
                trials.expect(
                        true, Syntax.evaluate(end, raw(sp, 2), 2, Trials.AMPLE), () -> Syntax.question(end, sp, 2));
                Formula never = new Transform(Transformer.SP, Formulas.FALSE, command);
                trials.expectOrUnknown(
                        false,
                        Syntax.evaluate(end, raw(never, 2), 2, Trials.BRIEF),
                        () -> Syntax.question(end, never, 2));
            }
        });
    }

    /** The command has one variable and one field to change, so the states that it could have started in are few. */
    @Test
    void spHoldsOfNoOtherState() {
        Trials.run(1500, (seed, trials) -> {
            Generator generator = new Generator(seed, 1, Feature.READS);
            Command step = generator.command(0, false);
            Command command = seed % 3 == 0 ? new If(generator.test(0), step, generator.command(0, false)) : step;
            Formula pre = seed % 2 == 0 ? generator.formula(1) : Formulas.star(generator.formula(1), Formulas.TRUE);
            BruteForce.World start = generator.world();
            BruteForce.World end =
                    new AllRuns().of(command, start).stream().findFirst().orElse(start);
            boolean reached = neighbours(end).stream()
                    .anyMatch(
                            before -> new BruteForce(1, 0, false).holds(before, pre) && reaches(command, before, end));
            Formula sp = new Transform(Transformer.SP, pre, command);
            trials.expect(
                    reached, Syntax.evaluate(end, raw(sp, 1), 1, Trials.AMPLE), () -> Syntax.question(end, sp, 1));
        });
    }

    /** A variable that nothing reads keeps the locations of the end in sight, so that cons may choose them. */
    private static boolean reaches(Command command, BruteForce.World before, BruteForce.World end) {
        Value kept = end.heap().keySet().stream()
                .filter(at -> !before.heap().containsKey(at))
                .map(Value.class::cast)
                .findFirst()
                .orElse(Simple.NIL);
        return new AllRuns().of(command, before.with("kept", kept)).contains(end.with("kept", kept));
    }

    /** The states that differ in the value of one variable, or one cell, or both. */
    private static Set<BruteForce.World> neighbours(BruteForce.World world) {
        List<Value> values = new BruteForce(1, 0, false).universe(world);
        Set<BruteForce.World> states = new HashSet<>(Set.of(world));
        for (Value value : values) {
            world.stack().keySet().forEach(variable -> states.add(world.with(variable, value)));
        }
        for (Value address : values) {
            if (address instanceof Location at) {
                List.copyOf(states)
                        .forEach(state -> states.add(state.heap().equals(world.heap()) ? state.with(at, null) : state));
                values.forEach(value -> states.add(world.with(at, List.of(value))));
            }
        }
        return states;
    }
}
