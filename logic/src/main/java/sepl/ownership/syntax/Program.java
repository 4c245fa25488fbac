package sepl.ownership.syntax;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import sepl.text.Diagnostic;

/**
 * A program in core form, with simple types.
 *
 * @param routines the functions, and last the main program
 * @param warnings about text that is legal and probably not what was meant
 */
public record Program(List<Routine> routines, List<Diagnostic> warnings) {
    public Routine main() {
        return routines.get(routines.size() - 1);
    }

    public Routine callee(Instruction.Call call) {
        return routines.get(call.callee());
    }

    /** All the instructions of one kind, in the order of the text. */
    public <T extends Instruction> List<T> all(Class<T> kind) {
        return routines.stream()
                .flatMap(routine -> routine.instructions().stream())
                .filter(kind::isInstance)
                .map(kind::cast)
                .toList();
    }

    /** The same program with more instructions after some of its marks. */
    public Program inserting(Function<Instruction.Mark, List<? extends Instruction>> more) {
        List<Routine> longer = routines.stream()
                .map(routine -> new Routine(
                        routine.name(),
                        routine.heading(),
                        routine.parameters(),
                        routine.result(),
                        insert(routine.body(), more),
                        routine.variables()))
                .toList();
        return new Program(longer, warnings);
    }

    private static List<Instruction> insert(
            List<Instruction> block, Function<Instruction.Mark, List<? extends Instruction>> more) {
        List<Instruction> longer = new ArrayList<>();
        for (Instruction instruction : block) {
            longer.add(
                    instruction instanceof Instruction.Branch branch
                            ? new Instruction.Branch(
                                    branch.span(),
                                    branch.testsNull(),
                                    branch.test(),
                                    insert(branch.then(), more),
                                    insert(branch.otherwise(), more))
                            : instruction);
            if (instruction instanceof Instruction.Mark mark) {
                longer.addAll(more.apply(mark));
            }
        }
        return longer;
    }
}
