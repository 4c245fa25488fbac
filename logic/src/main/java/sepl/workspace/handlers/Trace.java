package sepl.workspace.handlers;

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
import sepl.sl.model.Value;
import sepl.sl.model.Value.Location;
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
import sepl.sl.syntax.ast.Term;
import sepl.sl.syntax.print.Printer;
import sepl.text.Limits;
import sepl.text.Spelling;

/** Keeps the state after each step of a run, and what that step changed. */
final class Trace implements Interpreter.Observer {
    private final Engines engines;
    private final Printer printer;
    private final @Nullable Command listing;
    private final List<Step> steps = new ArrayList<>();
    private Model last;
    private long count;

    /** The listing is the program that runs, if it is short enough to show beside each step. */
    Trace(Engines engines, Model start, @Nullable Command listing) {
        this.engines = engines;
        this.printer = engines.printer();
        this.listing = listing;
        this.last = start;
        add(new Skip(), Notation.word(Role.KEYWORD, "start"), List.of(), start);
    }

    @Override
    public void after(Command command, State state) {
        if (command.parts().isEmpty() && ++count < Limits.SHOWN) {
            Model now = state.model();
            add(command, printer.command(command), List.of(new Paragraph(command.accept(new Change(), now))), now);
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
            engines.budget().check();
            List<Block> notes = List.of(Block.say("the test is ", value), engines.picture(last, Picture.Purpose.EXTRA));
            steps.add(step(command, printer.heading(command), notes));
        }
    }

    private void add(Command command, Notation heading, List<Block> remarks, Model state) {
        engines.budget().check();
        List<Block> notes = new ArrayList<>(remarks);
        notes.addAll(new ModelPrinter(state).blocks());
        notes.add(engines.picture(state, Markings.changes(last, state), Picture.Purpose.EXTRA));
        steps.add(step(command, heading, notes));
        last = state;
    }

    /** Says what a command without parts has just done. Its argument is the state after it. */
    private final class Change implements CommandVisitor<Prose, Model> {
        @Override
        public Prose visitSkip(Skip command, Model now) {
            return Prose.of("changes nothing");
        }

        @Override
        public Prose visitAssert(Assert command, Model now) {
            return Prose.of("holds");
        }

        @Override
        public Prose visitInvoke(Invoke command, Model now) {
            return Prose.of("returns");
        }

        @Override
        public Prose visitAssign(Assign command, Model now) {
            return sets(command, "", now);
        }

        @Override
        public Prose visitLookup(Lookup command, Model now) {
            return sets(command, "", now);
        }

        @Override
        public Prose visitCons(Cons command, Model now) {
            return sets(command, "a new cell at ", now);
        }

        @Override
        public Prose visitMutate(Mutate command, Model now) {
            ModelPrinter values = new ModelPrinter(now);
            Location at = address(command);
            Notation value = values.value(requireNonNull(now.cell(at.id()))[command.field()]);
            return Prose.of(
                    "sets field ", engines.fields().name(command.field()), " of ", values.value(at), " to ", value);
        }

        @Override
        public Prose visitDispose(Dispose command, Model now) {
            return Prose.of("removes the cell at ", new ModelPrinter(now).value(address(command)));
        }

        @Override
        public Prose visitSequence(Sequence command, Model now) {
            return Prose.of();
        }

        @Override
        public Prose visitIf(If command, Model now) {
            return Prose.of();
        }

        @Override
        public Prose visitWhile(While command, Model now) {
            return Prose.of();
        }

        @Override
        public Prose visitProgram(Program command, Model now) {
            return Prose.of();
        }

        private Location address(Command command) {
            return (Location)
                    requireNonNull(Operations.evaluate(command.terms().get(0), last.stack(), engines.budget()));
        }

        private Prose sets(Command command, String what, Model now) {
            Term target = command.terms().get(0);
            Value value = requireNonNull(Operations.evaluate(target, now.stack(), engines.budget()));
            return Prose.of("sets ", printer.term(target), " to ", what, new ModelPrinter(now).value(value));
        }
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
