package sepl.ownership;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import sepl.document.Block;
import sepl.ownership.run.Frame;
import sepl.ownership.run.Interpreter;
import sepl.ownership.run.Value;
import sepl.ownership.syntax.Instruction;
import sepl.ownership.syntax.Instruction.Mark;
import sepl.ownership.syntax.Program;
import sepl.ownership.syntax.Scope;
import sepl.ownership.syntax.Syntax;
import sepl.ownership.syntax.Variable;
import sepl.text.Span;

/** Notes what each statement of a run did. It counts them all, and keeps those in a window. */
final class Diary implements Interpreter.Observer {
    private static final int MOST_VARIABLES = 12;

    /** One statement, and the heap after it if pictures were asked for. */
    record Entry(Span span, int depth, String text, String effect, List<Block> picture) {}

    private final long from;
    private final long to;
    private final boolean pictures;
    private final List<Entry> entries = new ArrayList<>();
    private final Set<Variable> truthValues = new HashSet<>();
    private @Nullable Instruction last;
    private Scope scope;
    private long count;

    Diary(Program program, long from, long to, boolean pictures) {
        this.from = from;
        this.to = to;
        this.pictures = pictures;
        this.scope = ((Mark) program.main().body().get(0)).scope();
        program.all(Instruction.Choose.class).stream()
                .filter(choice -> choice.target().isTemporary())
                .forEach(choice -> truthValues.add(choice.target()));
        program.all(Instruction.Primitive.class).stream()
                .filter(primitive -> primitive.operator().isLogical())
                .forEach(primitive -> truthValues.add(primitive.target()));
    }

    List<Entry> entries() {
        return entries;
    }

    long count() {
        return count;
    }

    @Override
    public void before(Instruction instruction, Frame frame, int depth) {
        if (instruction instanceof Mark mark) {
            scope = mark.scope();
            boolean silent =
                    mark.point() == Instruction.Point.JOIN || (depth == 0 && mark.point() == Instruction.Point.ENTRY);
            if (!silent && ++count > from && count <= to) {
                List<Block> picture = pictures ? Pictures.of(frame, scope, Block.Picture.Purpose.EXTRA) : List.of();
                entries.add(
                        new Entry(mark.span(), depth, Syntax.EXCERPTS.text(mark.span()), effect(mark, frame), picture));
            }
        }
        last = instruction instanceof Instruction.Return ? frame.call() : instruction;
    }

    private String effect(Mark mark, Frame frame) {
        if (mark.point() == Instruction.Point.ENTRY || mark.point() == Instruction.Point.BINDING) {
            return mark.scope().visible(MOST_VARIABLES).stream()
                    .filter(variable -> variable.span().start() >= mark.span().start())
                    .map(variable -> variable.name() + " = " + described(frame.get(variable)))
                    .collect(Collectors.joining(", "));
        }
        if (last instanceof Instruction.Branch branch) {
            String taken = "takes `" + (mark.point() == Instruction.Point.THEN ? "then" : "else") + "`";
            boolean plain = branch.testsNull() || truthValues.contains(branch.test());
            return plain
                    ? taken
                    : taken + ": the test is " + frame.get(branch.test()).text() + ", and only zero is true";
        }
        if (last instanceof Instruction.Assign write) {
            return frame.get(write.pointer()).text() + " now holds "
                    + frame.get(write.value()).text();
        }
        if (last instanceof Instruction.Update write) {
            return frame.get(write.array()).text() + "["
                    + frame.get(write.index()).text() + "] now holds "
                    + frame.get(write.value()).text();
        }
        if (last instanceof Instruction.Call call) {
            return "returned " + frame.get(call.target()).text();
        }
        return last instanceof Instruction.Assert || last instanceof Instruction.Alias ? "holds" : "";
    }

    private static String described(Value value) {
        return value instanceof Value.Cell cell
                ? cell.text() + " (holds " + cell.content().text() + ")"
                : value.text();
    }
}
