package sepl.sl.eval.machine;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import sepl.sl.syntax.ast.Formula;

/** A formula, compiled. Its variables are slots in the frame of the {@link Procedure} that it stands in. */
public abstract class Goal {
    /** The formula that this comes from, for explanations. */
    public final Formula source;

    /** Whether the goal is the negation of its source. */
    public final boolean negated;

    public Traits traits = Traits.PURE;
    private @Nullable Set<Integer> reads;
    private @Nullable List<Expression.Slot> freeSlots;

    public Goal(Formula source, boolean negated) {
        this.source = source;
        this.negated = negated;
    }

    /**
     * Starts on a proof, and leaves the rest of it on the machine's agenda. A pure goal is always run as {@link
     * Mode#EXACT}, and leaves the window alone.
     */
    public abstract boolean run(Machine machine, Object[] frame, Mode mode);

    /** The traits that follow from those of its parts. */
    public abstract Traits analyse();

    public List<Goal> parts() {
        return List.of();
    }

    public List<Expression> expressions() {
        return List.of();
    }

    /** The slots that this goal sets for its parts. */
    public List<Integer> binds() {
        return List.of();
    }

    /** Whether a glance at the frame shows that it fails. It may be asked of a goal that has not been reached. */
    public boolean isPlainlyFalse(Machine machine, Object[] frame, Mode mode) {
        return false;
    }

    /** The slots that it reads and does not set. */
    public final Set<Integer> reads() {
        if (reads == null) {
            Set<Integer> slots = new HashSet<>();
            parts().forEach(part -> slots.addAll(part.reads()));
            binds().forEach(slots::remove);
            expressions().forEach(expression -> expression.forEachSlot(slot -> slots.add(slot.index())));
            reads = slots;
        }
        return reads;
    }

    /** The variables that an explanation needs, to put the source of this goal into the user's words. */
    public List<Expression.Slot> freeSlots() {
        if (freeSlots == null) {
            Map<Integer, Expression.Slot> slots = new LinkedHashMap<>();
            parts().forEach(part -> part.freeSlots().forEach(slot -> slots.put(slot.index(), slot)));
            binds().forEach(slots::remove);
            expressions()
                    .forEach(expression -> expression.forEachSlot(slot -> {
                        slots.put(slot.index(), slot);
                        Expression.Slot address = slot.origin().address();
                        if (address != null) {
                            slots.put(address.index(), address);
                        }
                    }));
            freeSlots = List.copyOf(slots.values());
        }
        return freeSlots;
    }

    public final Object[] inputs(Object[] frame) {
        return reads().stream().sorted().map(slot -> frame[slot]).toArray();
    }

    /** Notes the traits of a goal that planning has just made. */
    public final Goal analysed() {
        traits = analyse();
        return this;
    }
}
