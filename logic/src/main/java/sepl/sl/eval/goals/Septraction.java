package sepl.sl.eval.goals;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import sepl.sl.eval.arithmetic.Datum;
import sepl.sl.eval.arithmetic.Unknown;
import sepl.sl.eval.machine.Bounds;
import sepl.sl.eval.machine.Expression;
import sepl.sl.eval.machine.Extension;
import sepl.sl.eval.machine.Goal;
import sepl.sl.eval.machine.HeapWindow;
import sepl.sl.eval.machine.Machine;
import sepl.sl.eval.machine.Mode;
import sepl.sl.eval.machine.Traits;
import sepl.sl.model.State;
import sepl.sl.model.Value;
import sepl.sl.model.Value.Location;
import sepl.sl.model.Value.Simple;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.Wand;
import sepl.text.Limits;

/** {@code !(L -* !R)}: some extension that satisfies {@code L} makes the heap satisfy {@code R}. */
public final class Septraction extends CompoundGoal {
    private final @Nullable SmallModel smallModel;

    /** The variables that the wand reads; null if it also uses a fixpoint around it. */
    private final @Nullable Map<String, Expression> variables;

    private Goal left;
    private Goal right;

    public Septraction(
            Formula source,
            Goal left,
            Goal right,
            @Nullable SmallModel smallModel,
            @Nullable Map<String, Expression> variables) {

        super(source, true);
        this.left = left;
        this.right = right;
        this.smallModel = smallModel;
        this.variables = variables;
    }

    @Override
    public boolean run(Machine machine, Object[] frame, Mode mode) {
        if (mode == Mode.PART) {
            return Subsets.each(machine, () -> run(machine, frame, Mode.EXACT));
        }
        if (right instanceof Trivial trivial && !trivial.value) {
            return false;
        }
        boolean open = left.traits.generative() ? left.traits.recursive() : smallModel == null;
        if (open && variables != null && machine.bounds.addedCells > 1 && isProved(machine, frame, variables)) {
            return false;
        }
        // What stays true as cells are added cannot be made false by an extension, if it is true now.
        if (open && right instanceof Negation negation && negation.body().traits.upward()) {
            machine.then(() -> extend(machine, frame));
            return right.run(machine, frame, Mode.EXACT);
        }
        return extend(machine, frame);
    }

    /** Asks the prover, if the state is small and has no unknowns in it. */
    private boolean isProved(Machine machine, Object[] frame, Map<String, Expression> free) {
        HeapWindow heap = machine.heap;
        State state = new State(machine.model.fields());
        Map<Object, Location> locations = new HashMap<>();
        boolean[] concrete = {heap.size() <= Limits.SHOWN};
        Function<Object, Value> valueOf = datum -> {
            Object now = Unknown.resolve(datum);
            concrete[0] &= now instanceof Value;
            if (now instanceof Location) {
                return locations.computeIfAbsent(now, old -> state.newLocation());
            }
            return now instanceof Value value ? value : Simple.NIL;
        };
        free.forEach((name, slot) -> {
            if (Literal.glance(slot, frame) != Datum.UNDEFINED) {
                state.stack().put(name, valueOf.apply(Literal.glance(slot, frame)));
            }
        });
        for (int at = heap.low; at < heap.high && concrete[0]; at++) {
            int location = heap.locationAt(at);
            state.put(
                    (Location) valueOf.apply(new Location(location)),
                    Arrays.stream(heap.contents(location)).map(valueOf).toArray(Value[]::new));
        }
        return concrete[0] && machine.prover.proves(state.model(), (Wand) source);
    }

    private boolean extend(Machine machine, Object[] frame) {
        HeapWindow heap = machine.heap;
        int low = heap.low;
        int high = heap.high;
        boolean outermost = machine.bounds.isOutermost(this);
        Extension.begin(machine);
        machine.recorder.supposing(machine, this);
        if (left.traits.generative()) {
            machine.reserved = -heap.size();
            machine.then(() -> {
                machine.reserved = 0;
                return outermost && heap.size() > machine.bounds.modelCells
                        ? machine.query().giveUp(Bounds.Cutoff.WAND)
                        : right.run(machine, frame, Mode.EXACT);
            });
            return left.run(machine, frame, Mode.GENERATE);
        }
        machine.then(() -> {
            int end = heap.high;
            machine.then(() -> {
                heap.setWindow(low, end);
                return right.run(machine, frame, Mode.EXACT);
            });
            heap.setWindow(high, end);
            return machine.once(left, frame);
        });
        return smallModel == null ? anyCells(machine) : smallModel.generate(machine, frame);
    }

    /** With nothing to bound the extension, this looks for a small one, and can never show that there is none. */
    private static boolean anyCells(Machine machine) {
        int most = machine.bounds.addedCells;
        return machine.choose(
                most + 2,
                count -> count > most ? machine.query().giveUp(Bounds.Cutoff.WAND) : addCells(machine, count));
    }

    private static boolean addCells(Machine machine, int count) {
        if (count == 0) {
            return true;
        }
        Unknown address = machine.bindings.newUnknown();
        return machine.labelling.labelFreeLocation(address, () -> {
            Object[] contents = new Object[machine.model.fields()];
            Arrays.setAll(contents, i -> machine.bindings.newUnknown());
            Extension.add(machine, ((Location) Unknown.resolve(address)).id(), contents);
            return addCells(machine, count - 1);
        });
    }

    @Override
    public Traits analyse() {
        return Traits.opaque(parts());
    }

    @Override
    Goal plan(Planner planner) {
        left = planner.plan(left);
        right = planner.plan(right);
        return this;
    }

    @Override
    public List<Goal> parts() {
        return List.of(left, right);
    }
}
