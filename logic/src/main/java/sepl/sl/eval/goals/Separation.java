package sepl.sl.eval.goals;

import java.util.ArrayList;
import java.util.List;
import sepl.sl.eval.machine.Goal;
import sepl.sl.eval.machine.Machine;
import sepl.sl.eval.machine.Mode;
import sepl.sl.eval.machine.Traits;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.Star;
import sepl.text.Limits;

/** {@code P * Q}. Each part takes its cells from what the parts before it have left, and the last gets the rest. */
public final class Separation extends CompoundGoal {
    private final List<Goal> parts;

    /** For each part, the cells to keep back for later ones. This is what makes a left recursion end. */
    private int[] reserves = {};

    private int lastSpatial;

    public Separation(Formula source, boolean negated, List<Goal> parts) {
        super(source, negated);
        this.parts = parts;
    }

    @Override
    public boolean run(Machine machine, Object[] frame, Mode mode) {
        machine.slack &= mode != Mode.EXACT;
        return runFrom(0, machine, frame, mode, machine.reserved);
    }

    private boolean runFrom(int first, Machine machine, Object[] frame, Mode mode, int reserved) {
        int index = first;
        while (index + 1 < parts.size() && parts.get(index) instanceof Check check && check.body() instanceof Literal) {
            if (!check.run(machine, frame, mode) || !machine.bindings.settle()) {
                return false;
            }
            index++;
        }
        int next = index + 1;
        if (next < parts.size()) {
            machine.then(() -> runFrom(next, machine, frame, mode, reserved));
        }
        Goal part = parts.get(index);
        boolean getsRest = index == lastSpatial && (!machine.slack || part.traits.upward());
        Mode partMode = mode == Mode.EXACT && !getsRest ? Mode.PART : mode;
        machine.reserved = reserved + reserves[index];
        if (machine.recorder.isOn() && source instanceof Star && !(part instanceof Check)) {
            machine.recorder.side(machine, part, frame, partMode);
        }
        return part.run(machine, frame, partMode);
    }

    @Override
    public Traits analyse() {
        long cells = parts.stream().mapToLong(part -> part.traits.cells()).sum();
        return new Traits(
                Traits.all(parts, Traits::pure),
                Traits.any(parts, Traits::upward),
                Traits.all(parts, Traits::threadable),
                Traits.all(parts, Traits::generative),
                Traits.any(parts, Traits::recursive),
                (int) Math.min(cells, Limits.CELLS));
    }

    @Override
    Goal plan(Planner planner) {
        if (traits.pure()) {
            return planner.plan(new Conjunction(source, negated, parts).analysed());
        }
        List<Goal> flat = new ArrayList<>();
        parts.forEach(part -> flatten(part, flat));
        if (flat.stream().anyMatch(part -> !(part instanceof Check || part instanceof Empty))) {
            flat.removeIf(Empty.class::isInstance);
        }
        Separation planned = new Separation(shown(), negated, planner.inOrder(flat));
        planned.prepare(planner);
        return planned.analysed();
    }

    /** One that the planner has made of a conjunction is explained as the {@code *} inside it, if there is one. */
    private Formula shown() {
        List<Goal> inner = parts.stream().filter(Separation.class::isInstance).toList();
        boolean hasStar = inner.stream().anyMatch(part -> part.source instanceof Star);
        return hasStar && !(source instanceof Star) ? inner.get(0).source : source;
    }

    private static void flatten(Goal part, List<Goal> flat) {
        if (part.traits.pure()) {
            if (!(part instanceof Trivial trivial && trivial.value)) {
                flat.add(new Check(part));
            }
            flat.add(new Absorb(part).analysed());
        } else if (part instanceof Separation inner) {
            inner.parts.forEach(each -> flatten(each, flat));
        } else if (part instanceof Conjunction conjunction && conjunction.hasPureParts()) {
            flatten(conjunction.asSeparation(), flat);
        } else {
            flat.add(part);
        }
    }

    private void prepare(Planner planner) {
        reserves = new int[parts.size()];
        lastSpatial = -1;
        long later = 0;
        for (int i = parts.size() - 1; i >= 0; i--) {
            Goal part = parts.get(i);
            if (lastSpatial < 0 && !(part instanceof Check)) {
                lastSpatial = i;
            }
            reserves[i] = later > 0 && planner.recurs(part) ? (int) Math.min(later, Limits.CELLS) : 0;
            later += part.traits.cells();
        }
    }

    @Override
    public List<Goal> parts() {
        return parts;
    }
}
