package sepl.ownership;

import java.util.List;
import sepl.ownership.syntax.Instruction;
import sepl.ownership.syntax.Program;
import sepl.ownership.syntax.Type;
import sepl.ownership.syntax.Variable;

/** The paper's name for the typing rule of an instruction, and what that rule does with shares in plain words. */
final class Rules {
    private Rules() {}

    /** Empty for an instruction of the extensions, which have no named rules. */
    static List<String> of(Instruction instruction) {
        if (instruction instanceof Instruction.Fetch fetch) {
            return List.of(fetch.route().steps().isEmpty() ? "T-Let" : "T-Deref");
        }
        if (instruction instanceof Instruction.Alias alias) {
            return List.of(alias.route().steps().isEmpty() ? "T-Alias" : "T-AliasPtr");
        }
        if (instruction instanceof Instruction.Constant constant) {
            return constant.target().isTemporary() ? List.of() : List.of("T-LetInt");
        }
        if (instruction instanceof Instruction.Mark mark) {
            return mark.point() == Instruction.Point.THEN ? List.of("T-If") : List.of();
        }
        boolean named = instruction instanceof Instruction.MkRef
                || instruction instanceof Instruction.Assign
                || instruction instanceof Instruction.Call
                || instruction instanceof Instruction.Assert;
        return named ? List.of("T-" + instruction.getClass().getSimpleName()) : List.of();
    }

    /** To follow the instruction's text. */
    static String demand(Instruction instruction, Program program) {
        if (instruction instanceof Instruction.Assign write) {
            return "writes, so " + quoted(write.pointer()) + " needs share 1";
        }
        if (instruction instanceof Instruction.Update write) {
            return "writes, so " + quoted(write.array()) + " needs share 1";
        }
        if (instruction instanceof Instruction.Fetch fetch) {
            String source = "`" + fetch.route().text() + "`";
            return "splits the share of " + source + " between it and "
                    + (fetch.target().isTemporary() ? "a copy" : quoted(fetch.target()));
        }
        if (instruction instanceof Instruction.Call call) {
            return "can lend `" + program.callee(call).name()
                    + "` only what its arguments have, and gets back what that returns";
        }
        if (instruction instanceof Instruction.Alias) {
            return "says that two pointers have one cell, so their shares add up to at most 1";
        }
        if (instruction instanceof Instruction.MkRef cell) {
            return "makes a cell with share 1"
                    + (cell.content().type().kind() == Type.Kind.INT
                            ? ""
                            : ", and its content takes shares from " + quoted(cell.content()));
        }
        if (instruction instanceof Instruction.MkArray) {
            return "makes an array with share 1";
        }
        if (instruction instanceof Instruction.Return) {
            return "ends the function, which returns only the shares that its parameters and its result still have";
        }
        if (instruction instanceof Instruction.Branch) {
            return "leaves each pointer no more than both branches do";
        }
        return instruction instanceof Instruction.Unpack
                ? "hands the shares of the tuple to its components"
                : "takes the shares of the tuple from its components";
    }

    private static String quoted(Variable variable) {
        return "`" + variable.name() + "`";
    }
}
