package sepl.sl.eval.goals;

import java.util.ArrayList;
import java.util.List;
import sepl.sl.eval.machine.Event;
import sepl.sl.eval.machine.Goal;
import sepl.sl.eval.machine.HeapWindow;
import sepl.sl.eval.machine.Machine;
import sepl.sl.eval.machine.Mode;
import sepl.sl.eval.machine.Traits;
import sepl.sl.model.Value.Location;
import sepl.sl.syntax.ast.Formula;

/** {@code P && Q}: every part holds of the same cells. */
public final class Conjunction extends CompoundGoal {
    private final List<Goal> parts;

    public Conjunction(Formula source, boolean negated, List<Goal> parts) {
        super(source, negated);
        this.parts = parts;
    }

    @Override
    public boolean run(Machine machine, Object[] frame, Mode mode) {
        return mode == Mode.EXACT ? exactFrom(0, machine, frame) : partFrom(0, machine, frame);
    }

    private boolean exactFrom(int index, Machine machine, Object[] frame) {
        Goal part = parts.get(index);
        if (index + 1 == parts.size()) {
            return part.run(machine, frame, Mode.EXACT);
        }
        int low = machine.heap.low;
        int high = machine.heap.high;
        machine.then(() -> {
            machine.heap.setWindow(low, high);
            return exactFrom(index + 1, machine, frame);
        });
        return part instanceof Literal ? part.run(machine, frame, Mode.EXACT) : machine.once(part, frame);
    }

    private boolean partFrom(int index, Machine machine, Object[] frame) {
        if (index + 1 < parts.size()) {
            boolean slackBefore = machine.slack;
            int highBefore = machine.heap.high;
            machine.slack = false;
            machine.then(() -> machine.slack
                    ? afterOpenPart(index + 1, machine, frame, highBefore, slackBefore)
                    : Subsets.onTaken(machine, highBefore, slackBefore, () -> exactFrom(index + 1, machine, frame)));
        }
        return parts.get(index).run(machine, frame, Mode.PART);
    }

    /** The part before holds of the cells that it took and of any more, so the others must come to own those. */
    private boolean afterOpenPart(int index, Machine machine, Object[] frame, int highBefore, boolean slackBefore) {
        HeapWindow heap = machine.heap;
        int[] needed = heap.locationsBetween(heap.high, highBefore);
        heap.high = highBefore;
        machine.slack = false;
        machine.then(() -> {
            for (int location : needed) {
                if (heap.has(location)) {
                    if (!machine.slack) {
                        return machine.fail(this, frame, Event.Cause.DIFFERENT_CELLS, new Location(location));
                    }
                    heap.take(location);
                }
            }
            machine.slack |= slackBefore;
            return true;
        });
        return partFrom(index, machine, frame);
    }

    @Override
    public Traits analyse() {
        List<Goal> spatial = parts.stream().filter(part -> !part.traits.pure()).toList();
        boolean oneFindsTheCells = Traits.any(spatial, part -> part.threadable() && !part.upward());
        return new Traits(
                spatial.isEmpty(),
                Traits.all(parts, Traits::upward),
                oneFindsTheCells || Traits.all(spatial, Traits::threadable),
                spatial.size() <= 1 && Traits.any(parts, Traits::generative) && Traits.all(spatial, Traits::generative),
                Traits.any(parts, Traits::recursive),
                parts.stream().mapToInt(part -> part.traits.cells()).max().orElse(0));
    }

    boolean hasPureParts() {
        return Traits.any(parts, Traits::pure);
    }

    /** The pure parts as checks beside the others, so that each can run as soon as its variables are bound. */
    Goal asSeparation() {
        List<Goal> beside = new ArrayList<>();
        List<Goal> spatial = new ArrayList<>();
        for (Goal part : flattened()) {
            if (part.traits.pure()) {
                beside.add(new Check(part));
            } else {
                spatial.add(part);
            }
        }
        beside.add(spatial.size() == 1 ? spatial.get(0) : new Conjunction(source, negated, spatial).analysed());
        return new Separation(source, negated, beside).analysed();
    }

    private List<Goal> flattened() {
        List<Goal> flat = new ArrayList<>();
        for (Goal part : parts) {
            if (part instanceof Conjunction inner) {
                flat.addAll(inner.flattened());
            } else {
                flat.add(part);
            }
        }
        return flat;
    }

    @Override
    Goal plan(Planner planner) {
        List<Goal> flat = flattened();
        return !traits.pure() && Traits.any(flat, Traits::pure)
                ? planner.plan(asSeparation())
                : new Conjunction(source, negated, planner.inOrder(flat)).analysed();
    }

    @Override
    public List<Goal> parts() {
        return parts;
    }
}
