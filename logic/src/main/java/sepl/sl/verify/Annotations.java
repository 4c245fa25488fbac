package sepl.sl.verify;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.sl.heap.Lists;
import sepl.sl.heap.SymbolicState;
import sepl.sl.syntax.ast.Command;
import sepl.sl.syntax.ast.Command.Assert;
import sepl.sl.syntax.ast.Command.If;
import sepl.sl.syntax.ast.Command.While;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.And;
import sepl.sl.syntax.ast.Formula.Emp;
import sepl.sl.syntax.ast.Formula.Star;
import sepl.sl.syntax.ast.Formulas;

/** The states that symbolic execution has met at each place of a command, for its proof outline. */
final class Annotations {
    private final IdentityHashMap<Command, List<SymbolicState>> before = new IdentityHashMap<>();
    private final IdentityHashMap<Command, List<SymbolicState>> after = new IdentityHashMap<>();
    private final IdentityHashMap<Command, List<SymbolicState>> invariants = new IdentityHashMap<>();
    private final IdentityHashMap<Command, List<SymbolicState>> frames = new IdentityHashMap<>();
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

    /** What a loop with a given invariant leaves alone. The states of its body do not have those cells. */
    void frame(While loop, SymbolicState frame) {
        note(frames, loop, List.of(frame));
    }

    private void note(
            IdentityHashMap<Command, List<SymbolicState>> places, Command command, List<SymbolicState> states) {
        if (pauses == 0) {
            places.computeIfAbsent(command, first -> new ArrayList<>()).addAll(states);
        }
    }

    /** The command with its assertions, each tidied by the function. */
    Command outline(Command program, UnaryOperator<Formula> tidy) {
        return outline(program, List.of(), tidy);
    }

    /** Each assertion of the block stands beside the frames of the loops around it, as the frame rule allows. */
    private Command outline(Command block, List<Formula> around, UnaryOperator<Formula> tidy) {
        List<Command> steps = new ArrayList<>();
        if (before.containsKey(block)) {
            steps.add(new Assert(assertion(before.get(block), around, tidy)));
        }
        for (Command command : block.steps()) {
            if (command instanceof If branch) {
                steps.add(new If(
                        branch.test(),
                        outline(branch.then(), around, tidy),
                        outline(branch.otherwise(), around, tidy)));
            } else if (command instanceof While loop) {
                steps.add(outline(loop, around, tidy));
            } else {
                steps.add(command);
            }
            if (!(command instanceof Assert)) {
                steps.add(new Assert(assertion(after.get(command), around, tidy)));
            }
        }
        return Command.sequence(steps);
    }

    private While outline(While loop, List<Formula> around, UnaryOperator<Formula> tidy) {
        Formula given = loop.invariant();
        if (given == null || !frames.containsKey(loop)) {
            return new While(
                    loop.test(), assertion(invariants.get(loop), around, tidy), outline(loop.body(), around, tidy));
        }
        Formula frame = assertion(frames.get(loop), List.of(), tidy);
        boolean hasCells =
                frames.get(loop).stream().anyMatch(state -> !state.heap().isEmp());
        List<Formula> inside = hasCells ? Lists.join(around, List.of(frame)) : around;
        Formula beside = around.isEmpty() ? frame : assertion(frames.get(loop), around, tidy);
        return new While(loop.test(), framed(given, beside), outline(loop.body(), inside, tidy));
    }

    /** The user's invariant in its own words, beside a frame whose facts are brought to the front. */
    private static Formula framed(Formula invariant, Formula frame) {
        List<Formula> facts = new ArrayList<>();
        List<Formula> cells = new ArrayList<>();
        for (Formula part : frame instanceof And ? frame.parts() : List.of(frame)) {
            if (Formulas.readsHeap(part, Budget.unlimited())) {
                cells.add(part);
            } else {
                facts.add(part);
            }
        }
        if (cells.size() != 1) {
            return Formulas.star(invariant, frame);
        }
        Formula whole = invariant;
        if (!(cells.get(0) instanceof Emp)) {
            whole = Formulas.star(Lists.join(separate(invariant), separate(cells.get(0))));
        }
        List<Formula> conjuncts = whole instanceof And ? whole.parts() : List.of(whole);
        facts.removeAll(conjuncts);
        return facts.isEmpty() ? whole : Formulas.and(Lists.join(facts, conjuncts));
    }

    private static List<Formula> separate(Formula formula) {
        return formula instanceof Star ? formula.parts() : List.of(formula);
    }

    private static Formula assertion(
            @Nullable List<SymbolicState> states, List<Formula> around, UnaryOperator<Formula> tidy) {
        if (states == null) {
            return Formulas.FALSE;
        }
        Formula own = Formulas.or(
                states.stream().map(SymbolicState::formula).distinct().toList());
        return tidy.apply(Formulas.star(Lists.join(List.of(own), around)));
    }
}
