package sepl.sl.eval;

import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import org.jspecify.annotations.Nullable;
import sepl.sl.eval.machine.Event;
import sepl.sl.model.Model;
import sepl.sl.model.Value.Location;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formulas;

/** Finds the part of a heap that a formula describes. */
final class Footprint {
    private Footprint() {}

    /** The whole heap if that will do. Null if no part was found to satisfy the formula. */
    static @Nullable BitSet of(Formula formula, Model model, Evaluator evaluator) {
        if (evaluator.evaluate(model, formula).is(true)) {
            return model.cells();
        }
        Formula somePart = Formulas.star(formula, Formulas.TRUE);
        Evaluator.Run run = evaluator.record(model, somePart);
        if (!run.result().is(true)) {
            return null;
        }
        BitSet taken = taken(run.account());
        taken.and(model.cells());
        if (evaluator.evaluate(only(taken, model), formula).is(true)) {
            return taken;
        }
        // A heap that has such a part, and from which no cell can be spared, is one itself.
        BitSet needed = model.cells();
        for (int cell = needed.nextSetBit(0); cell >= 0; cell = needed.nextSetBit(cell + 1)) {
            needed.clear(cell);
            needed.set(cell, !evaluator.evaluate(only(needed, model), somePart).is(true));
        }
        return needed;
    }

    /** The cells that the points-tos of a proof took. They miss any that a wand or a negation needs. */
    private static BitSet taken(@Nullable Event proof) {
        BitSet taken = new BitSet();
        Deque<Event> events = new ArrayDeque<>(Event.inOrder(proof));
        while (!events.isEmpty()) {
            Event event = events.pop();
            if (event.type == Event.Type.TOOK && event.detail instanceof Location location) {
                taken.set(location.id());
            } else if (event.type == Event.Type.PROVED && event.detail instanceof Event.Inner inner) {
                events.addAll(Event.inOrder(inner.last()));
            }
        }
        return taken;
    }

    private static Model only(BitSet cells, Model model) {
        BitSet others = model.cells();
        others.andNot(cells);
        return model.without(others);
    }
}
