package sepl.ufrl.verify;

import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import sepl.ufrl.syntax.ClassType;
import sepl.ufrl.syntax.Field;
import sepl.ufrl.syntax.Term;
import sepl.ufrl.syntax.Var;

/**
 * The loop-free, call-free language that everything to verify is reduced to. Its terms are core terms. The prover, the
 * search for countermodels and the replay of a countermodel all read the same commands.
 */
sealed interface Command {
    static void each(List<Command> commands, Consumer<Command> action) {
        for (Command command : commands) {
            action.accept(command);
            if (command instanceof Branch branch) {
                each(branch.then, action);
                each(branch.otherwise, action);
            }
        }
    }

    /** The same commands, but each check claims only what is necessary. */
    static List<Command> lenient(List<Command> commands) {
        return commands.stream()
                .map(command -> command instanceof Check check
                        ? new Check(check.obligation, check.necessary.get(), check.necessary)
                        : command instanceof Branch branch
                                ? new Branch(branch.guard, lenient(branch.then), lenient(branch.otherwise))
                                : command)
                .toList();
    }

    default List<Term> terms() {
        return List.of();
    }

    /** Goes to any closed heap, and gives the variables any values. */
    record Arbitrary(List<Var> variables) implements Command {}

    /** The value must exist. */
    record Bind(Var variable, Term value) implements Command {
        @Override
        public List<Term> terms() {
            return List.of(value);
        }
    }

    /** The variables are no longer worth showing. */
    record Forget(List<Var> variables) implements Command {}

    record Write(Term object, Field field, Term value) implements Command {
        @Override
        public List<Term> terms() {
            return List.of(object, value);
        }
    }

    record Allocate(Var variable, ClassType type) implements Command {}

    /**
     * Changes the variables and the region in any way, and makes any number of objects of these classes.
     *
     * @param cause the call or the loop that it stands for, as a sentence for a countermodel
     */
    record Havoc(List<Var> variables, Term region, Set<ClassType> classes, String cause) implements Command {
        @Override
        public List<Term> terms() {
            return List.of(region);
        }
    }

    /** Saves the heap for {@code old}. */
    record Mark(int label) implements Command {}

    record Assume(Term fact) implements Command {
        @Override
        public List<Term> terms() {
            return List.of(fact);
        }
    }

    /**
     * What follows may take the claim as a fact.
     *
     * @param necessary what a countermodel must break. It is weaker than the claim if a correct program can break that
     */
    record Check(Obligation obligation, Term claim, Supplier<Term> necessary) implements Command {
        @Override
        public List<Term> terms() {
            return List.of(claim);
        }
    }

    record Branch(Term guard, List<Command> then, List<Command> otherwise) implements Command {
        @Override
        public List<Term> terms() {
            return List.of(guard);
        }
    }
}
