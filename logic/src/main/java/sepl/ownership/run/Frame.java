package sepl.ownership.run;

import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import sepl.ownership.syntax.Instruction;
import sepl.ownership.syntax.Route;
import sepl.ownership.syntax.Routine;
import sepl.ownership.syntax.Variable;

/** One call that has not returned. */
public final class Frame {
    /** The rest of a block, and the blocks around it. */
    private record Rest(
            Iterator<Instruction> block, @Nullable Rest outer) {}

    private final Routine routine;
    private final Instruction.@Nullable Call call;
    private final @Nullable Value[] values;
    private Rest rest;
    private Instruction.Mark mark;

    Frame(Routine routine, Instruction.@Nullable Call call) {
        this.routine = routine;
        this.call = call;
        this.values = new Value[routine.variables()];
        this.rest = new Rest(routine.body().iterator(), null);
        this.mark = (Instruction.Mark) routine.body().get(0);
    }

    Routine routine() {
        return routine;
    }

    /** Null for the main program. */
    public Instruction.@Nullable Call call() {
        return call;
    }

    /** The last mark that it passed. */
    public Instruction.Mark mark() {
        return mark;
    }

    void pass(Instruction.Mark passed) {
        mark = passed;
    }

    public Value get(Variable variable) {
        return Objects.requireNonNull(values[variable.number()]);
    }

    /** The value at the end of a route, or null if the route meets the null pointer on its way. */
    public @Nullable Value follow(Route route) {
        Value value = get(route.root());
        for (int step : route.steps()) {
            if (value instanceof Value.Nil) {
                return null;
            }
            value = value instanceof Value.Cell cell
                    ? cell.content()
                    : ((Value.Tuple) value).parts().get(step);
        }
        return value;
    }

    void set(Variable variable, Value value) {
        values[variable.number()] = value;
    }

    void enter(List<Instruction> block) {
        rest = new Rest(block.iterator(), rest);
    }

    /** There always is one, since every way through a function ends in a return. */
    Instruction next() {
        while (!rest.block.hasNext()) {
            rest = Objects.requireNonNull(rest.outer);
        }
        return rest.block.next();
    }
}
