package sepl.sl.syntax;

import sepl.budget.Budget;
import sepl.sl.syntax.Command.Assign;
import sepl.sl.syntax.Command.Cons;
import sepl.sl.syntax.Command.Dispose;
import sepl.sl.syntax.Command.If;
import sepl.sl.syntax.Command.Lookup;
import sepl.sl.syntax.Command.Mutate;
import sepl.sl.syntax.Command.Program;
import sepl.sl.syntax.Command.Sequence;
import sepl.sl.syntax.Command.Skip;
import sepl.sl.syntax.Command.While;

/** Copies a command with its named programs written out, so that no part of it stands in two places. */
public final class Inliner implements CommandVisitor<Command, Budget> {
    private static final int LONGEST_LISTING = 60;

    private Inliner() {}

    public static Command copy(Command command, Budget budget) {
        budget.poll();
        return command.accept(new Inliner(), budget);
    }

    /** Whether the command, written out, is short enough to show beside each of its steps. */
    public static boolean isShort(Command command) {
        return count(command, LONGEST_LISTING) <= LONGEST_LISTING;
    }

    private static int count(Command command, int most) {
        int count = 1;
        for (Command part : command.parts()) {
            count += count > most ? 0 : count(part, most - count);
        }
        return count;
    }

    @Override
    public Command visitSkip(Skip skip, Budget budget) {
        return new Skip();
    }

    @Override
    public Command visitAssign(Assign assign, Budget budget) {
        return new Assign(assign.variable(), assign.value());
    }

    @Override
    public Command visitLookup(Lookup lookup, Budget budget) {
        return new Lookup(lookup.variable(), lookup.address(), lookup.field());
    }

    @Override
    public Command visitMutate(Mutate mutate, Budget budget) {
        return new Mutate(mutate.address(), mutate.field(), mutate.value());
    }

    @Override
    public Command visitCons(Cons cons, Budget budget) {
        return new Cons(cons.variable(), cons.values());
    }

    @Override
    public Command visitDispose(Dispose dispose, Budget budget) {
        return new Dispose(dispose.address());
    }

    @Override
    public Command visitSequence(Sequence sequence, Budget budget) {
        return Command.sequence(
                sequence.parts().stream().map(part -> copy(part, budget)).toList());
    }

    @Override
    public Command visitIf(If branch, Budget budget) {
        return new If(branch.test(), copy(branch.then(), budget), copy(branch.otherwise(), budget));
    }

    @Override
    public Command visitWhile(While loop, Budget budget) {
        return new While(loop.test(), loop.invariant(), copy(loop.body(), budget));
    }

    @Override
    public Command visitProgram(Program program, Budget budget) {
        return copy(program.body(), budget);
    }
}
