package sepl.workspace;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import sepl.block.StepQuota;
import sepl.document.Block;
import sepl.document.Block.Paragraph;
import sepl.document.Block.Picture;
import sepl.document.Glyph.Role;
import sepl.document.Notation;
import sepl.document.Prose;
import sepl.document.Step;
import sepl.sl.model.Interpreter;
import sepl.sl.model.Markings;
import sepl.sl.model.Model;
import sepl.sl.model.ModelPrinter;
import sepl.sl.model.Operations;
import sepl.sl.model.State;
import sepl.sl.model.Value.Location;
import sepl.sl.syntax.ast.Command;
import sepl.sl.syntax.ast.Command.Assert;
import sepl.sl.syntax.ast.Command.Cons;
import sepl.sl.syntax.ast.Command.Dispose;
import sepl.sl.syntax.ast.Command.Invoke;
import sepl.sl.syntax.ast.Command.Mutate;
import sepl.sl.syntax.ast.Command.Skip;
import sepl.sl.syntax.ast.Term;
import sepl.sl.syntax.print.Printer;
import sepl.text.Limits;
import sepl.text.Spelling;

/** Keeps the state after each step of a run, and what that step changed. */
final class Trace implements Interpreter.Observer {
    private final Turn turn;
    private final Printer printer;
    private final @Nullable Command listing;
    private final List<Step> steps = new ArrayList<>();
    private Model last;
    private long count;

    /** The listing is the program that runs, if it is short enough to show beside each step. */
    Trace(Turn turn, Model start, @Nullable Command listing) {
        this.turn = turn;
        this.printer = turn.printer();
        this.listing = listing;
        this.last = start;
        add(new Skip(), Notation.word(Role.KEYWORD, "start"), List.of(), start);
    }

    @Override
    public void after(Command command, State state) {
        if (command.parts().isEmpty() && ++count < Limits.SHOWN) {
            Model now = state.model();
            add(command, printer.command(command), List.of(new Paragraph(change(command, now))), now);
        }
    }

    /** A call changes the stack, so the state before a command need not be that after the one before. */
    @Override
    public void before(Command command, State state) {
        if (count < Limits.SHOWN && !state.stack().equals(last.stack())) {
            last = state.model();
        }
    }

    @Override
    public void tested(Command command, boolean value, State state) {
        if (++count < Limits.SHOWN) {
            turn.budget.check();
            List<Block> notes = List.of(Block.say("the test is ", value), turn.picture(last, Picture.Purpose.EXTRA));
            steps.add(step(command, printer.heading(command), notes));
        }
    }

    private void add(Command command, Notation heading, List<Block> remarks, Model state) {
        turn.budget.check();
        List<Block> notes = new ArrayList<>(remarks);
        notes.addAll(new ModelPrinter(state).blocks());
        notes.add(turn.picture(state, Markings.changes(last, state), Picture.Purpose.EXTRA));
        steps.add(step(command, heading, notes));
        last = state;
    }

    private Prose change(Command command, Model now) {
        ModelPrinter values = new ModelPrinter(now);
        if (command instanceof Skip || command instanceof Assert || command instanceof Invoke) {
            return Prose.of(
                    command instanceof Invoke ? "returns" : command instanceof Skip ? "changes nothing" : "holds");
        }
        Term target = command.terms().get(0);
        if (command instanceof Mutate || command instanceof Dispose) {
            Location at = (Location) requireNonNull(Operations.evaluate(target, last.stack(), turn.budget));
            return command instanceof Mutate write
                    ? Prose.of(
                            "sets field ",
                            turn.fields().name(write.field()),
                            " of ",
                            values.value(at),
                            " to ",
                            values.value(requireNonNull(now.cell(at.id()))[write.field()]))
                    : Prose.of("removes the cell at ", values.value(at));
        }
        Notation value = values.value(requireNonNull(Operations.evaluate(target, now.stack(), turn.budget)));
        return Prose.of("sets ", printer.term(target), " to ", command instanceof Cons ? "a new cell at " : "", value);
    }

    private Step step(Command command, Notation heading, List<Block> notes) {
        return new Step(
                steps.size(),
                "",
                heading,
                listing == null ? null : printer.listing(listing, command),
                null,
                null,
                List.of(),
                notes);
    }

    List<Block> blocks() {
        List<Block> blocks = new ArrayList<>(StepQuota.ofStates(steps));
        long more = count + 1 - steps.size();
        if (more > 0) {
            blocks.add(Block.say("and ", Spelling.count(more, "more step")));
        }
        return blocks;
    }
}
