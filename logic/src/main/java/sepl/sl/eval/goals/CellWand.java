package sepl.sl.eval.goals;

import static java.util.Objects.requireNonNull;

import java.util.List;
import sepl.sl.eval.arithmetic.Datum;
import sepl.sl.eval.arithmetic.Unknown;
import sepl.sl.eval.machine.Expression;
import sepl.sl.eval.machine.Extension;
import sepl.sl.eval.machine.Goal;
import sepl.sl.eval.machine.Machine;
import sepl.sl.eval.machine.Mode;
import sepl.sl.eval.machine.Task;
import sepl.sl.eval.machine.Traits;
import sepl.sl.model.Value.Location;
import sepl.sl.syntax.ast.Formula;

/** {@code E |-> F, G -* P}. There is at most one extension, so this needs no negation, and can bind unknowns. */
public final class CellWand extends CompoundGoal {
    private final CellGoal cell;
    private Goal right;

    public CellWand(Formula source, CellGoal cell, Goal right) {
        super(source, false);
        this.cell = cell;
        this.right = right;
    }

    @Override
    public boolean run(Machine machine, Object[] frame, Mode mode) {
        Task exact = () -> run(machine, frame, Mode.EXACT);
        if (mode == Mode.PART) {
            return Subsets.each(machine, exact);
        }
        Object at = machine.terms.inspect(cell.address, frame);
        if (at instanceof Unknown unknown) {
            return machine.labelling.label(unknown, exact);
        }
        if (!(at instanceof Location location) || machine.heap.has(location.id())) {
            return machine.recorder.vacuous(this, frame, at);
        }
        Object[] contents = new Object[cell.fields.length];
        for (int i = 0; i < contents.length; i++) {
            contents[i] = machine.terms.inspect(requireNonNull(cell.fields[i]), frame);
            if (contents[i] == Datum.BLOCKED) {
                return machine.labelling.label(machine.terms.blockedOn(), exact);
            }
            if (contents[i] == Datum.UNDEFINED) {
                return machine.recorder.vacuous(this, frame, Datum.UNDEFINED);
            }
        }
        Extension.begin(machine);
        machine.recorder.supposing(machine, this);
        Extension.add(machine, location.id(), contents);
        return right.run(machine, frame, Mode.EXACT);
    }

    @Override
    public Traits analyse() {
        return Traits.opaque(parts());
    }

    @Override
    Goal plan(Planner planner) {
        right = planner.plan(right);
        return this;
    }

    @Override
    public List<Goal> parts() {
        return List.of(right);
    }

    @Override
    public List<Expression> expressions() {
        return cell.expressions();
    }
}
