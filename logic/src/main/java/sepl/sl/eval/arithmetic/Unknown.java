package sepl.sl.eval.arithmetic;

import org.jspecify.annotations.Nullable;
import sepl.sl.model.Value;
import sepl.smt.Expr;

/** A logic variable. One that stands inside a {@link IntegerSum} is an integer; any other may become any value. */
public final class Unknown implements Undoable {
    /** Something that waits for an unknown to be bound. */
    public interface Watcher {
        /** False if the binding contradicts it. */
        boolean wake();
    }

    /** A list that shares its tail, so that undoing is cheap. */
    public record Watchers(Watcher first, @Nullable Watchers rest) {}

    /** Later unknowns have larger numbers, which tells which query made each. */
    public final long id;

    public @Nullable Object binding;

    public @Nullable Watchers watchers;

    public Interval range = Interval.ALL;

    /** Whether a {@link Condition.Some} binds it. That outlives the line of search, so each later binding must be undone. */
    public boolean quantified;

    public Unknown(long id) {
        this.id = id;
    }

    /** What a datum stands for under the bindings made so far. */
    public static Object resolve(Object datum) {
        Object current = datum;
        while (current instanceof Unknown unknown) {
            if (unknown.binding == null) {
                return unknown;
            }
            current = unknown.binding;
        }
        if (current instanceof Value) {
            return current;
        }
        if (current instanceof IntegerSum linear) {
            return linear.resolved().datum();
        }
        return current instanceof Condition condition ? condition.resolved().datum() : current;
    }

    Expr symbol() {
        return Expr.symbol("n" + id);
    }

    @Override
    public void undo() {
        binding = null;
    }
}
