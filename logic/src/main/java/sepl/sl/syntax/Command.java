package sepl.sl.syntax;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.sl.syntax.Term.Variable;

/** A command of the pointer language (Sims 2007, section 2.1). Fields count from 0 here. */
public sealed interface Command {
    <R, A> R accept(CommandVisitor<R, A> visitor, A argument);

    /** The commands immediately inside this one. */
    default List<Command> parts() {
        return List.of();
    }

    /** The parts of a sequence, and any other command by itself. */
    default List<Command> steps() {
        return this instanceof Sequence ? parts() : List.of(this);
    }

    /** The terms that stand in this node itself, with the variable that it assigns. */
    default List<Term> terms() {
        return List.of();
    }

    /** The formulas that stand in this node itself. */
    default List<Formula> assertions() {
        return this instanceof While loop && loop.invariant != null ? List.of(loop.invariant) : List.of();
    }

    /** One sequence, with no sequence directly inside it. */
    static Command sequence(List<Command> commands) {
        List<Command> flat = new ArrayList<>();
        for (Command command : commands) {
            flat.addAll(command.steps());
        }
        return flat.size() == 1 ? flat.get(0) : new Sequence(flat);
    }

    /** Visits each command once, from the top and from left to right. */
    default void forEachCommand(Budget budget, Consumer<Command> visit) {
        Set<Command> seen = Collections.newSetFromMap(new IdentityHashMap<>());
        Deque<Command> waiting = new ArrayDeque<>(List.of(this));
        while (!waiting.isEmpty()) {
            budget.poll();
            Command command = waiting.pop();
            if (seen.add(command)) {
                visit.accept(command);
                List<Command> parts = command.parts();
                for (int i = parts.size() - 1; i >= 0; i--) {
                    waiting.push(parts.get(i));
                }
            }
        }
    }

    /** Whether this command, or one inside it, passes the test. The bodies of procedures are not entered. */
    default boolean anyCommand(Budget budget, java.util.function.Predicate<Command> test) {
        boolean[] found = {false};
        forEachCommand(budget, command -> found[0] = found[0] || test.test(command));
        return found[0];
    }

    /** Adds the variables that it reads or assigns. Those of its assertions do not count. */
    default void addVariablesTo(Collection<String> names, Budget budget) {
        forEachCommand(budget, command -> command.terms().forEach(term -> term.addVariablesTo(names)));
    }

    /** {@code skip}. */
    record Skip() implements Command {
        @Override
        public <R, A> R accept(CommandVisitor<R, A> visitor, A argument) {
            return visitor.visitSkip(this, argument);
        }
    }

    /** {@code x := E}. */
    record Assign(String variable, Term value) implements Command {
        @Override
        public <R, A> R accept(CommandVisitor<R, A> visitor, A argument) {
            return visitor.visitAssign(this, argument);
        }

        @Override
        public List<Term> terms() {
            return List.of(new Variable(variable), value);
        }
    }

    /** {@code x := E.1}. */
    record Lookup(String variable, Term address, int field) implements Command {
        @Override
        public <R, A> R accept(CommandVisitor<R, A> visitor, A argument) {
            return visitor.visitLookup(this, argument);
        }

        @Override
        public List<Term> terms() {
            return List.of(new Variable(variable), address);
        }
    }

    /** {@code E.1 := F}. */
    record Mutate(Term address, int field, Term value) implements Command {
        @Override
        public <R, A> R accept(CommandVisitor<R, A> visitor, A argument) {
            return visitor.visitMutate(this, argument);
        }

        @Override
        public List<Term> terms() {
            return List.of(address, value);
        }
    }

    /** {@code x := cons(E, F)}. */
    record Cons(String variable, List<Term> values) implements Command {
        @Override
        public <R, A> R accept(CommandVisitor<R, A> visitor, A argument) {
            return visitor.visitCons(this, argument);
        }

        @Override
        public List<Term> terms() {
            List<Term> terms = new ArrayList<>(values);
            terms.add(0, new Variable(variable));
            return terms;
        }
    }

    /** {@code dispose(E)}. */
    record Dispose(Term address) implements Command {
        @Override
        public <R, A> R accept(CommandVisitor<R, A> visitor, A argument) {
            return visitor.visitDispose(this, argument);
        }

        @Override
        public List<Term> terms() {
            return List.of(address);
        }
    }

    /** Two or more commands, one after another. */
    record Sequence(@Override List<Command> parts) implements Command {
        @Override
        public <R, A> R accept(CommandVisitor<R, A> visitor, A argument) {
            return visitor.visitSequence(this, argument);
        }
    }

    /** {@code if E then C else D fi}. Without an {@code else}, the second branch is {@code skip}. */
    record If(Term test, Command then, Command otherwise) implements Command {
        @Override
        public <R, A> R accept(CommandVisitor<R, A> visitor, A argument) {
            return visitor.visitIf(this, argument);
        }

        @Override
        public List<Command> parts() {
            return List.of(then, otherwise);
        }

        @Override
        public List<Term> terms() {
            return List.of(test);
        }
    }

    /** {@code while E invariant {P} do C done}. */
    record While(Term test, @Nullable Formula invariant, Command body) implements Command {
        @Override
        public <R, A> R accept(CommandVisitor<R, A> visitor, A argument) {
            return visitor.visitWhile(this, argument);
        }

        @Override
        public List<Command> parts() {
            return List.of(body);
        }

        @Override
        public List<Term> terms() {
            return List.of(test);
        }
    }

    /** A command that a statement has named. */
    record Program(@Override String name, Command body) implements Command, Definition {
        @Override
        public <R, A> R accept(CommandVisitor<R, A> visitor, A argument) {
            return visitor.visitProgram(this, argument);
        }

        @Override
        public List<Command> parts() {
            return List.of(body);
        }

        @Override
        public String sort() {
            return "program";
        }
    }

    /** {@code {P}}, a step of a proof outline. */
    record Assert(Formula formula) implements Command {
        @Override
        public <R, A> R accept(CommandVisitor<R, A> visitor, A argument) {
            return visitor.visitAssert(this, argument);
        }

        @Override
        public List<Formula> assertions() {
            return List.of(formula);
        }
    }

    /** {@code x := p(E, F)}, or without a variable {@code p(E, F)}. */
    record Invoke(@Nullable String variable, Proc proc, List<Term> arguments) implements Command {
        @Override
        public <R, A> R accept(CommandVisitor<R, A> visitor, A argument) {
            return visitor.visitInvoke(this, argument);
        }

        @Override
        public List<Term> terms() {
            return Stream.concat(Stream.ofNullable(variable).<Term>map(Variable::new), arguments.stream())
                    .toList();
        }
    }
}
