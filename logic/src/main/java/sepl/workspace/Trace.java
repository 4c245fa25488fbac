package sepl.workspace;

import java.util.ArrayList;
import java.util.List;
import sepl.document.Block;
import sepl.document.Block.Steps;
import sepl.document.Glyph.Role;
import sepl.document.Notation;
import sepl.document.Step;
import sepl.sl.model.Interpreter;
import sepl.sl.model.Model;
import sepl.sl.model.ModelPrinter;
import sepl.sl.model.State;
import sepl.sl.syntax.Command;
import sepl.sl.syntax.Printer;
import sepl.text.Limits;
import sepl.text.Spelling;

/** Keeps the state after each step of a run. */
final class Trace implements Interpreter.Observer {
    private final Printer printer;
    private final List<Step> steps = new ArrayList<>();
    private long count;

    Trace(Model start, Printer printer) {
        this.printer = printer;
        steps.add(step(Notation.word(Role.NAME, "start"), new ModelPrinter(start).blocks()));
    }

    @Override
    public void after(Command command, State state) {
        if (command.parts().isEmpty() && ++count < Limits.SHOWN) {
            steps.add(step(printer.command(command), new ModelPrinter(state.model()).blocks()));
        }
    }

    @Override
    public void tested(Command command, boolean value, State state) {
        if (++count < Limits.SHOWN) {
            steps.add(step(printer.heading(command), List.of(Block.say("the test is ", value))));
        }
    }

    private Step step(Notation command, List<Block> notes) {
        return new Step(steps.size(), "", command, null, null, List.of(), notes);
    }

    List<Block> blocks() {
        Block shown = new Steps(steps, steps.size());
        long more = count + 1 - steps.size();
        return more > 0 ? List.of(shown, Block.say("and ", Spelling.count(more, "more step"))) : List.of(shown);
    }
}
