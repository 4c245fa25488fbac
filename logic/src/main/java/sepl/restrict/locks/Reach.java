package sepl.restrict.locks;

import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.Set;
import sepl.block.Binder;
import sepl.budget.Budget;
import sepl.restrict.syntax.Expr;
import sepl.restrict.syntax.Parts;

/** Finds what can be reached from some things: through cells, pairs, and the free variables of functions. */
final class Reach {
    private final Budget budget;
    private final IdentityHashMap<Expr.Lam, Set<Binder>> free = new IdentityHashMap<>();

    Reach(Budget budget) {
        this.budget = budget;
    }

    Set<Thing> from(Collection<Thing> roots, Heap heap) {
        Set<Thing> seen = new HashSet<>(roots);
        Deque<Thing> waiting = new ArrayDeque<>(seen);
        while (!waiting.isEmpty()) {
            budget.poll();
            Thing thing = waiting.remove();
            Heap.Cells cells = heap.find(thing);
            if (cells != null) {
                follow(cells.content(), seen, waiting);
                if (cells.beside() != null) {
                    follow(cells.beside(), seen, waiting);
                }
            } else if (thing.site() instanceof Expr.Lam lam) {
                for (Binder name : freeIn(lam)) {
                    follow(thing.frame().lookUp(name), seen, waiting);
                }
            } else if (thing.site() instanceof Expr.Pair) {
                follow(thing.frame().lookUp(new Frame.Half(thing, true)), seen, waiting);
                follow(thing.frame().lookUp(new Frame.Half(thing, false)), seen, waiting);
            }
        }
        return seen;
    }

    private static void follow(Values values, Set<Thing> seen, Deque<Thing> waiting) {
        for (Thing thing : values.things()) {
            if (seen.add(thing)) {
                waiting.add(thing);
            }
        }
    }

    private Set<Binder> freeIn(Expr.Lam lam) {
        Set<Binder> names = free.get(lam);
        if (names == null) {
            names = new LinkedHashSet<>();
            gather(lam.body(), names);
            names.remove(lam.parameter());
            free.put(lam, names);
        }
        return names;
    }

    /** A binder is used only in its scope, so it can be taken out once that has been walked. */
    private void gather(Expr expr, Set<Binder> names) {
        budget.poll();
        if (expr instanceof Expr.Lam lam) {
            names.addAll(freeIn(lam));
            return;
        }
        for (Expr part : Parts.of(expr)) {
            gather(part, names);
        }
        if (expr instanceof Expr.Var variable) {
            names.add(variable.binder());
        } else if (expr instanceof Expr.Restricted restricted) {
            names.remove(restricted.name());
        } else if (expr instanceof Expr.Sequence sequence) {
            sequence.forEach(line -> names.remove(line.name()));
        }
    }
}
