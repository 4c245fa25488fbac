package sepl.ufrl.verify;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sepl.smt.Expr;
import sepl.smt.Solver;
import sepl.ufrl.meaning.Meaning;
import sepl.ufrl.syntax.ClassType;
import sepl.ufrl.syntax.Field;
import sepl.ufrl.syntax.Op;
import sepl.ufrl.syntax.Terms;
import sepl.ufrl.syntax.Type;
import sepl.ufrl.verify.Command.Allocate;
import sepl.ufrl.verify.Command.Arbitrary;
import sepl.ufrl.verify.Command.Havoc;

/** Searches heaps of growing size for a run that breaks an obligation. */
final class Finder {
    private static final int MOST_SPARE_OBJECTS = 4;
    private static final int DEEPEST = 8;
    private static final int LONGEST = 12;
    private static final int STEPS = 3_000_000;
    private static final int READABLE = 9;
    private static final Expr TACTIC = Expr.symbol("(then simplify propagate-values solve-eqs smt)");

    private static final Execution.Theory NO_AXIOMS = new Execution.Theory() {
        @Override
        public Expr about(Scene heap, Predicate<Field> changed) {
            return Expr.TRUE;
        }

        @Override
        public Expr between(Scene before, Scene after) {
            return Expr.TRUE;
        }
    };

    private final Meaning meaning;
    private final Solver solver;
    private final List<Command> commands;
    private final Equations equations;
    private boolean exhausted;

    Finder(Meaning meaning, Solver solver, List<Command> commands) {
        this.meaning = meaning;
        this.solver = solver;
        this.commands = Command.lenient(commands);
        this.equations = new Equations(meaning, this.commands);
    }

    /** Tries to break the obligation with this number. The run that it gives may break an earlier one. */
    @Nullable
    Countermodel find(int goal) {
        exhausted = false;
        List<Command> leaps = new ArrayList<>();
        Command.each(
                commands,
                command -> leaps.addAll(
                        command instanceof Arbitrary || command instanceof Havoc ? List.of(command) : List.of()));
        for (int spare = leaps.isEmpty() ? MOST_SPARE_OBJECTS : 0; spare <= MOST_SPARE_OBJECTS && !exhausted; spare++) {
            SmallHeaps world = world(spare);
            Encoder encoder = new Encoder(meaning, world);
            Execution execution = new Execution(meaning, world, encoder, NO_AXIOMS, commands);
            Execution.Goal wanted = execution.goals.get(goal);
            Optional<Countermodel> found = wanted.failure().is("false")
                    ? Optional.empty()
                    : solver.scoped(() -> {
                        List<Expr> definitions = equations.unrolled(world, encoder, world.depth());
                        world.prelude(Stream.concat(definitions.stream(), execution.script.stream())
                                        .toList())
                                .forEach(solver::command);
                        definitions.forEach(solver::command);
                        for (int i = 0; i < execution.script.size(); i++) {
                            if (i < wanted.commands()
                                    || !execution.script.get(i).head().equals("assert")) {
                                solver.command(execution.script.get(i));
                            }
                        }
                        solver.assume(wanted.failure());
                        return search(execution, world);
                    });
            if (found.isPresent()) {
                return found.get();
            }
        }
        return null;
    }

    /** Small numbers read better, and keep recursion on integers within the depth. */
    private Optional<Countermodel> search(Execution execution, SmallHeaps world) {
        Solver.Result result = solver.checkUsing(TACTIC, STEPS);
        exhausted = result == Solver.Result.UNKNOWN;
        if (result != Solver.Result.SAT) {
            return Optional.empty();
        }
        Countermodel first = Replay.of(commands, meaning, execution, world, solver);
        List<Expr> numbers = numbers(execution, world);
        for (int largest : new int[] {2, READABLE}) {
            Optional<Countermodel> neat = solver.scoped(() -> {
                numbers.forEach(number -> solver.assume(Expr.apply(
                        "<=", Expr.number(largest == READABLE ? -READABLE : 0), number, Expr.number(largest))));
                return Optional.ofNullable(
                        solver.checkUsing(TACTIC, STEPS / 4) == Solver.Result.SAT
                                ? Replay.of(commands, meaning, execution, world, solver)
                                : null);
            });
            if (neat.isPresent()) {
                return neat;
            }
        }
        return Optional.ofNullable(first);
    }

    private List<Expr> numbers(Execution execution, SmallHeaps world) {
        List<Expr> numbers = new ArrayList<>();
        Command.each(commands, command -> {
            execution
                    .chosen
                    .getOrDefault(command, Map.of())
                    .forEach((variable, value) ->
                            numbers.addAll(variable.type() == Type.Basic.INT ? List.of(value) : List.of()));
            for (Field field : command instanceof Arbitrary ? meaning.program().fields() : List.<Field>of()) {
                for (int object = 1; field.type() == Type.Basic.INT && object <= world.size(field.owner()); object++) {
                    numbers.add(requireNonNull(execution.choices.get(command)).read(field, Expr.number(object)));
                }
            }
        });
        return numbers;
    }

    /** Room for what the commands allocate, and some objects to spare. */
    private SmallHeaps world(int spare) {
        Map<ClassType, Integer> sizes = new HashMap<>();
        meaning.program().classes().forEach(type -> sizes.put(type, spare));
        List<Integer> lengths = new ArrayList<>(List.of(spare + 1));
        Command.each(commands, command -> {
            (command instanceof Allocate allocate
                            ? Set.of(allocate.type())
                            : command instanceof Havoc havoc && spare > 0 ? havoc.classes() : Set.<ClassType>of())
                    .forEach(type -> sizes.merge(type, 1, Integer::sum));
            command.terms()
                    .forEach(term -> Terms.each(
                            term,
                            part -> lengths.add(
                                    part.is(Op.SEQUENCE) ? part.parts().size() : 0)));
        });
        int most = Math.max(
                Collections.max(lengths),
                sizes.values().stream().mapToInt(Integer::intValue).max().orElse(0));
        return new SmallHeaps(sizes, Math.min(LONGEST, most + 1), Math.min(DEEPEST, most + 1));
    }
}
