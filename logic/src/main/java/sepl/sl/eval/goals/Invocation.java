package sepl.sl.eval.goals;

import java.util.List;
import sepl.sl.eval.arithmetic.Datum;
import sepl.sl.eval.machine.Bounds;
import sepl.sl.eval.machine.Event;
import sepl.sl.eval.machine.Expression;
import sepl.sl.eval.machine.Goal;
import sepl.sl.eval.machine.Machine;
import sepl.sl.eval.machine.Mode;
import sepl.sl.eval.machine.Procedure;
import sepl.sl.eval.machine.Traits;
import sepl.sl.syntax.ast.Formula;

/** A use of a predicate, a fixpoint or a shared subformula. */
public final class Invocation extends Goal {
    public final Procedure procedure;
    private final List<Expression> arguments;

    /** This many of the first arguments must have values. The others only pass variables on. */
    public final int strict;

    public Invocation(Formula source, boolean negated, Procedure procedure, List<Expression> arguments, int strict) {
        super(source, negated);
        this.procedure = procedure;
        this.arguments = arguments;
        this.strict = strict;
    }

    @Override
    public boolean run(Machine machine, Object[] frame, Mode mode) {
        if (procedure.tabled && mode == Mode.PART) {
            return Subsets.each(machine, () -> run(machine, frame, Mode.EXACT));
        }
        Object[] inner = procedure.newFrame();
        for (int i = 0; i < arguments.size(); i++) {
            Object datum = machine.terms.demand(arguments.get(i), frame);
            if (datum == Datum.BLOCKED) {
                return machine.labelling.label(machine.terms.blockedOn(), () -> run(machine, frame, mode));
            }
            if (datum == Datum.UNDEFINED && i < strict) {
                return machine.fail(this, frame, Event.Cause.NO_VALUE, this);
            }
            inner[Procedure.FIRST_SLOT + i] = datum;
        }
        inner[Procedure.TABLES_SLOT] = frame[Procedure.TABLES_SLOT];
        Object[] seen = machine.recorder.snapshot(this, frame);
        if (procedure.tabled) {
            machine.then(() -> new TabledCall(machine, this, seen, inner).run());
            return true;
        }
        if (procedure.head != null && !procedure.traits.pure() && !hasRoom(machine, frame, mode)) {
            return false;
        }
        machine.recorder.unfolding(machine, this, procedure, seen, inner, mode);
        machine.then(() -> procedure.body().run(machine, inner, mode));
        return true;
    }

    /** While cells are generated, {@code reserved} starts at minus the size of the window. */
    private boolean hasRoom(Machine machine, Object[] frame, Mode mode) {
        if (mode == Mode.GENERATE) {
            return machine.heap.size() + machine.reserved <= machine.bounds.addedCells
                    || machine.query().giveUp(Bounds.Cutoff.WAND);
        }
        return machine.heap.size() >= machine.reserved || machine.fail(this, frame, Event.Cause.NO_CELL_LEFT, this);
    }

    @Override
    public Traits analyse() {
        return procedure.traits;
    }

    @Override
    public List<Expression> expressions() {
        return arguments;
    }
}
