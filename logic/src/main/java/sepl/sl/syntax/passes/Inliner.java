package sepl.sl.syntax.passes;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.sl.syntax.ast.Command;
import sepl.sl.syntax.ast.Command.Assert;
import sepl.sl.syntax.ast.Command.Assign;
import sepl.sl.syntax.ast.Command.Cons;
import sepl.sl.syntax.ast.Command.Dispose;
import sepl.sl.syntax.ast.Command.If;
import sepl.sl.syntax.ast.Command.Invoke;
import sepl.sl.syntax.ast.Command.Lookup;
import sepl.sl.syntax.ast.Command.Mutate;
import sepl.sl.syntax.ast.Command.Program;
import sepl.sl.syntax.ast.Command.Sequence;
import sepl.sl.syntax.ast.Command.Skip;
import sepl.sl.syntax.ast.Command.While;
import sepl.sl.syntax.ast.CommandVisitor;
import sepl.sl.syntax.ast.Formulas;
import sepl.sl.syntax.ast.Proc;
import sepl.sl.syntax.ast.Term;
import sepl.sl.syntax.ast.Term.Truth;
import sepl.sl.syntax.ast.Term.Variable;

/** Copies a command with its named programs written out, so that no part of it stands in two places. */
public final class Inliner implements CommandVisitor<Command, UnaryOperator<String>> {
    private static final int LONGEST_LISTING = 60;
    private static final While FOREVER = new While(Truth.TRUE, null, new Skip());

    private final Budget budget;

    /** Null to keep calls and assertions as they are. */
    private final @Nullable FreshNames names;

    private final int depth;

    /** The procedures that take the place of any others of their names. */
    private final Map<String, Proc> procedures;

    private Inliner(@Nullable FreshNames names, int depth, Map<String, Proc> procedures, Budget budget) {
        this.procedures = procedures;
        this.names = names;
        this.depth = depth;
        this.budget = budget;
    }

    public static Command copy(Command command, Budget budget) {
        return calling(command, Map.of(), budget);
    }

    /** A copy whose calls go to the procedures that are given for their names. */
    public static Command calling(Command command, Map<String, Proc> procedures, Budget budget) {
        return new Inliner(null, 0, procedures, budget).copy(command, name -> name);
    }

    /** Also writes out calls to this depth, and leaves out assertions. A deeper call never ends, so shows no fault. */
    public static Command withoutCalls(Command command, int depth, FreshNames names, Budget budget) {
        return new Inliner(names, depth, Map.of(), budget).copy(command, name -> name);
    }

    /** Goes on only where the test has this value, and otherwise never ends. */
    public static Command assume(Term test, boolean value) {
        return value ? new If(test, new Skip(), FOREVER) : new If(test, FOREVER, new Skip());
    }

    /** Whether this is the loop that {@link #assume} makes, and none that a user wrote. */
    @SuppressWarnings("ReferenceEquality")
    public static boolean isAssumption(While loop) {
        return loop == FOREVER;
    }

    private Command copy(Command command, UnaryOperator<String> renaming) {
        budget.poll();
        return command.accept(this, renaming);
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

    private static Term renamed(Term term, UnaryOperator<String> renaming) {
        return term instanceof Variable variable
                ? new Variable(renaming.apply(variable.name()))
                : term.mapOperands(operand -> renamed(operand, renaming));
    }

    @Override
    public Command visitSkip(Skip skip, UnaryOperator<String> renaming) {
        return new Skip();
    }

    @Override
    public Command visitAssign(Assign assign, UnaryOperator<String> renaming) {
        return new Assign(renaming.apply(assign.variable()), renamed(assign.value(), renaming));
    }

    @Override
    public Command visitLookup(Lookup lookup, UnaryOperator<String> renaming) {
        return new Lookup(renaming.apply(lookup.variable()), renamed(lookup.address(), renaming), lookup.field());
    }

    @Override
    public Command visitMutate(Mutate mutate, UnaryOperator<String> renaming) {
        return new Mutate(renamed(mutate.address(), renaming), mutate.field(), renamed(mutate.value(), renaming));
    }

    @Override
    public Command visitCons(Cons cons, UnaryOperator<String> renaming) {
        return new Cons(
                renaming.apply(cons.variable()),
                cons.values().stream().map(value -> renamed(value, renaming)).toList());
    }

    @Override
    public Command visitDispose(Dispose dispose, UnaryOperator<String> renaming) {
        return new Dispose(renamed(dispose.address(), renaming));
    }

    @Override
    public Command visitSequence(Sequence sequence, UnaryOperator<String> renaming) {
        return Command.sequence(
                sequence.parts().stream().map(part -> copy(part, renaming)).toList());
    }

    @Override
    public Command visitIf(If branch, UnaryOperator<String> renaming) {
        return new If(
                renamed(branch.test(), renaming), copy(branch.then(), renaming), copy(branch.otherwise(), renaming));
    }

    @Override
    public Command visitWhile(While loop, UnaryOperator<String> renaming) {
        return new While(
                renamed(loop.test(), renaming), names == null ? loop.invariant() : null, copy(loop.body(), renaming));
    }

    @Override
    public Command visitProgram(Program program, UnaryOperator<String> renaming) {
        return copy(program.body(), renaming);
    }

    @Override
    public Command visitAssert(Assert assertion, UnaryOperator<String> renaming) {
        return names == null ? new Assert(assertion.formula()) : new Skip();
    }

    @Override
    public Command visitInvoke(Invoke call, UnaryOperator<String> renaming) {
        FreshNames fresh = names;
        if (fresh == null || depth == 0) {
            return fresh == null
                    ? new Invoke(
                            call.variable(), procedures.getOrDefault(call.proc().name(), call.proc()), call.arguments())
                    : assume(Truth.TRUE, false);
        }
        Map<String, String> locals = new HashMap<>();
        UnaryOperator<String> inside = name -> locals.computeIfAbsent(name, fresh::numberedLike);
        Proc proc = call.proc();
        List<Command> commands = new ArrayList<>();
        Formulas.bindings(proc.parameters(), call.arguments())
                .forEach((name, value) -> commands.add(new Assign(inside.apply(name), renamed(value, renaming))));
        commands.add(new Inliner(fresh, depth - 1, procedures, budget)
                .copy(proc.text().body(), inside));
        if (call.variable() != null) {
            commands.add(new Assign(
                    renaming.apply(call.variable()), new Variable(inside.apply(requireNonNull(proc.result())))));
        }
        return Command.sequence(commands);
    }
}
