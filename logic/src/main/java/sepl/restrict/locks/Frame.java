package sepl.restrict.locks;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import sepl.restrict.syntax.Expr;

/**
 * Stands for every call that is reached by one chain of calls. A deep recursive call shares the frame of a caller, so there
 * are finitely many. What its variables may be only grows.
 */
final class Frame {
    /** A function may be running this many times, each with a frame of its own, before its calls share the last. */
    private static final int MOST_ACTIVATIONS = 3;

    /** One part of a pair, which is kept like a variable of the frame that makes the pair. */
    record Half(Thing pair, boolean first) {}

    /** By binder, or by {@link Half}. */
    final Map<Object, Values> variables = new HashMap<>();

    /** The frames in which its function was made. */
    final Set<Frame> outers = new LinkedHashSet<>();

    private final Map<List<Thing>, Frame> callees = new HashMap<>();
    private final @Nullable Frame caller;
    private final Expr.@Nullable Lam function;

    /** While its function runs: the join of the heaps that it is called in, and of those that it has returned. */
    Heap entry = Heap.unreachable();

    Heap exit = Heap.unreachable();
    Values result = Values.NONE;
    boolean running;
    boolean recursive;

    Frame(@Nullable Frame caller, Expr.@Nullable Lam function) {
        this.caller = caller;
        this.function = function;
    }

    /** The frame for a call from this one. */
    @SuppressWarnings("ReferenceEquality")
    Frame callee(Expr site, Expr.Lam callee) {
        List<Thing> key = List.of(new Thing(site, this), new Thing(callee, this));
        Frame known = callees.get(key);
        if (known != null) {
            return known;
        }
        Frame nearest = null;
        int activations = 0;
        for (Frame frame = this; frame != null; frame = frame.caller) {
            if (frame.function == callee && activations++ == 0) {
                nearest = frame;
            }
        }
        Frame frame = nearest != null && activations >= MOST_ACTIVATIONS ? nearest : new Frame(this, callee);
        callees.put(key, frame);
        return frame;
    }

    /** Each step outwards leaves a function's text, so this ends. */
    Values lookUp(Object name) {
        Values values = variables.get(name);
        if (values != null) {
            return values;
        }
        values = Values.NONE;
        for (Frame outer : outers) {
            values = values.join(outer.lookUp(name));
        }
        return values;
    }
}
