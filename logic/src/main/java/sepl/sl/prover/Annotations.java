package sepl.sl.prover;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import sepl.sl.syntax.Command;
import sepl.sl.syntax.Command.Assert;
import sepl.sl.syntax.Command.If;
import sepl.sl.syntax.Command.While;
import sepl.sl.syntax.Formula;
import sepl.sl.syntax.Formulas;

/** The states that symbolic execution has met at each place of a command, for its proof outline. */
final class Annotations {
    private final IdentityHashMap<Command, List<SymbolicState>> before = new IdentityHashMap<>();
    private final IdentityHashMap<Command, List<SymbolicState>> after = new IdentityHashMap<>();
    private final IdentityHashMap<Command, List<SymbolicState>> invariants = new IdentityHashMap<>();
    private int pauses;

    /** While an invariant is being sought, the states met are not yet part of the proof. */
    void pause() {
        pauses++;
    }

    void resume() {
        pauses--;
    }

    void before(Command block, List<SymbolicState> states) {
        note(before, block, states);
    }

    void after(Command command, List<SymbolicState> states) {
        note(after, command, states);
    }

    void invariant(While loop, List<SymbolicState> states) {
        note(invariants, loop, states);
    }

    private void note(
            IdentityHashMap<Command, List<SymbolicState>> places, Command command, List<SymbolicState> states) {
        if (pauses == 0) {
            places.computeIfAbsent(command, first -> new ArrayList<>()).addAll(states);
        }
    }

    /** The command with its assertions, each tidied by the function. */
    Command outline(Command block, UnaryOperator<Formula> tidy) {
        Function<@Nullable List<SymbolicState>, Formula> assertion = states -> tidy.apply(Formulas.or(
                states == null
                        ? List.of()
                        : states.stream().map(SymbolicState::formula).distinct().toList()));
        List<Command> steps = new ArrayList<>();
        if (before.containsKey(block)) {
            steps.add(new Assert(assertion.apply(before.get(block))));
        }
        for (Command command : block.steps()) {
            if (command instanceof If branch) {
                steps.add(new If(branch.test(), outline(branch.then(), tidy), outline(branch.otherwise(), tidy)));
            } else if (command instanceof While loop) {
                steps.add(new While(
                        loop.test(),
                        loop.invariant() == null ? assertion.apply(invariants.get(loop)) : loop.invariant(),
                        outline(loop.body(), tidy)));
            } else {
                steps.add(command);
            }
            steps.addAll(
                    command instanceof Assert ? List.of() : List.of(new Assert(assertion.apply(after.get(command)))));
        }
        return Command.sequence(steps);
    }
}
