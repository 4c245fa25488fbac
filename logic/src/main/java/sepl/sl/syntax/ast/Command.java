package sepl.sl.syntax.ast;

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
import sepl.sl.syntax.ast.Term.Variable;

/** A command of the pointer language (Sims 2007, section 2.1). Fields count from 0 here. */
public sealed interface Command {
    <R, A> R accept(CommandVisitor<R, A> visitor, A argument);

    /** The commands immediately inside this one. */
    List<Command> parts();

    /** The terms that stand in this node itself, with the variable that it assigns. */
    List<Term> terms();

    /** The formulas that stand in this node itself. */
    List<Formula> assertions();

    /** The variables that this node itself assigns. */
    Set<String> assigned();

    /** A command with no command and no formula inside it. */
    sealed interface Basic extends Command {
        @Override
        default List<Command> parts() {
            return List.of();
        }

        @Override
        default List<Formula> assertions() {
            return List.of();
        }
    }

    /** A command that only decides which of its parts run, and assigns nothing itself. */
    sealed interface Control extends Command {
        @Override
        default Set<String> assigned() {
            return Set.of();
        }
    }

    /** The parts of a sequence, and any other command by itself. */
    default List<Command> steps() {
        return this instanceof Sequence ? parts() : List.of(this);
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
    record Skip() implements Basic {
        @Override
        public <R, A> R accept(CommandVisitor<R, A> visitor, A argument) {
            return visitor.visitSkip(this, argument);
        }

        @Override
        public List<Term> terms() {
            return List.of();
        }

        @Override
        public Set<String> assigned() {
            return Set.of();
        }
    }

    /** {@code x := E}. */
    record Assign(String variable, Term value) implements Basic {
        @Override
        public <R, A> R accept(CommandVisitor<R, A> visitor, A argument) {
            return visitor.visitAssign(this, argument);
        }

        @Override
        public Set<String> assigned() {
            return Set.of(variable);
        }

        @Override
        public List<Term> terms() {
            return List.of(new Variable(variable), value);
        }
    }

    /** {@code x := E.1}. */
    record Lookup(String variable, Term address, int field) implements Basic {
        @Override
        public <R, A> R accept(CommandVisitor<R, A> visitor, A argument) {
            return visitor.visitLookup(this, argument);
        }

        @Override
        public Set<String> assigned() {
            return Set.of(variable);
        }

        @Override
        public List<Term> terms() {
            return List.of(new Variable(variable), address);
        }
    }

    /** {@code E.1 := F}. */
    record Mutate(Term address, int field, Term value) implements Basic {
        @Override
        public <R, A> R accept(CommandVisitor<R, A> visitor, A argument) {
            return visitor.visitMutate(this, argument);
        }

        @Override
        public Set<String> assigned() {
            return Set.of();
        }

        @Override
        public List<Term> terms() {
            return List.of(address, value);
        }
    }

    /** {@code x := cons(E, F)}. */
    record Cons(String variable, List<Term> values) implements Basic {
        @Override
        public <R, A> R accept(CommandVisitor<R, A> visitor, A argument) {
            return visitor.visitCons(this, argument);
        }

        @Override
        public Set<String> assigned() {
            return Set.of(variable);
        }

        @Override
        public List<Term> terms() {
            List<Term> terms = new ArrayList<>(values);
            terms.add(0, new Variable(variable));
            return terms;
        }
    }

    /** {@code dispose(E)}. */
    record Dispose(Term address) implements Basic {
        @Override
        public <R, A> R accept(CommandVisitor<R, A> visitor, A argument) {
            return visitor.visitDispose(this, argument);
        }

        @Override
        public Set<String> assigned() {
            return Set.of();
        }

        @Override
        public List<Term> terms() {
            return List.of(address);
        }
    }

    /** Two or more commands, one after another. */
    record Sequence(@Override List<Command> parts) implements Control {
        @Override
        public <R, A> R accept(CommandVisitor<R, A> visitor, A argument) {
            return visitor.visitSequence(this, argument);
        }

        @Override
        public List<Term> terms() {
            return List.of();
        }

        @Override
        public List<Formula> assertions() {
            return List.of();
        }
    }

    /** {@code if E then C else D fi}. Without an {@code else}, the second branch is {@code skip}. */
    record If(Term test, Command then, Command otherwise) implements Control {
        @Override
        public <R, A> R accept(CommandVisitor<R, A> visitor, A argument) {
            return visitor.visitIf(this, argument);
        }

        @Override
        public List<Formula> assertions() {
            return List.of();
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
    record While(Term test, @Nullable Formula invariant, Command body) implements Control {
        @Override
        public <R, A> R accept(CommandVisitor<R, A> visitor, A argument) {
            return visitor.visitWhile(this, argument);
        }

        @Override
        public List<Formula> assertions() {
            return invariant == null ? List.of() : List.of(invariant);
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
    record Program(@Override String name, Command body) implements Control, Definition {
        @Override
        public <R, A> R accept(CommandVisitor<R, A> visitor, A argument) {
            return visitor.visitProgram(this, argument);
        }

        @Override
        public List<Term> terms() {
            return List.of();
        }

        @Override
        public List<Formula> assertions() {
            return List.of();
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
        public List<Command> parts() {
            return List.of();
        }

        @Override
        public List<Term> terms() {
            return List.of();
        }

        @Override
        public Set<String> assigned() {
            return Set.of();
        }

        @Override
        public List<Formula> assertions() {
            return List.of(formula);
        }
    }

    /** {@code x := p(E, F)}, or without a variable {@code p(E, F)}. */
    record Invoke(@Nullable String variable, Proc proc, List<Term> arguments) implements Basic {
        @Override
        public <R, A> R accept(CommandVisitor<R, A> visitor, A argument) {
            return visitor.visitInvoke(this, argument);
        }

        @Override
        public Set<String> assigned() {
            return variable == null ? Set.of() : Set.of(variable);
        }

        @Override
        public List<Term> terms() {
            return Stream.concat(Stream.ofNullable(variable).<Term>map(Variable::new), arguments.stream())
                    .toList();
        }
    }
}
