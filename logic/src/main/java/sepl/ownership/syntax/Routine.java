package sepl.ownership.syntax;

import java.util.ArrayList;
import java.util.List;
import sepl.text.Span;

/**
 * A function, or with the empty name the main program.
 *
 * @param result stands for the value that it returns, and has that type
 * @param variables how many it has, temporaries included
 */
public record Routine(
        String name, Span heading, List<Variable> parameters, Variable result, List<Instruction> body, int variables) {
    public boolean isMain() {
        return name.isEmpty();
    }

    /** All of them, those in branches too, in the order of the text. */
    public List<Instruction> instructions() {
        List<Instruction> all = new ArrayList<>();
        collect(body, all);
        return all;
    }

    private static void collect(List<Instruction> block, List<Instruction> all) {
        for (Instruction instruction : block) {
            all.add(instruction);
            if (instruction instanceof Instruction.Branch branch) {
                collect(branch.then(), all);
                collect(branch.otherwise(), all);
            }
        }
    }
}
