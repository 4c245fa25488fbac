package sepl.restrict.run;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import sepl.block.Fault;
import sepl.block.Rejection.Link;
import sepl.budget.Budget;
import sepl.restrict.run.Value.Cell;
import sepl.restrict.syntax.Expr;
import sepl.text.Span;

/**
 * C's meaning (C99, 6.7.3.1): if a cell is reached through a restricted pointer and is modified by any means, then every
 * access in that scope must go through that pointer. The pointer is a view of the cell, and dies with its scope.
 */
public final class Modification implements Discipline {
    /** A running restrict, with the first access of each kind that it has seen. */
    private static final class Claim {
        final Cell view;
        final Expr.Restricted restricted;
        final Set<Link> accesses = new LinkedHashSet<>();
        boolean through;
        boolean around;
        boolean modified;

        Claim(Cell view, Expr.Restricted restricted) {
            this.view = view;
            this.restricted = restricted;
        }
    }

    private final Budget budget;
    private final Map<Cell, List<Claim>> claims = new HashMap<>();
    private final Map<Cell, Cell> cells = new HashMap<>();

    public Modification(Budget budget) {
        this.budget = budget;
    }

    @Override
    public Cell enter(Cell original, Cell copy, Expr.Restricted restricted) {
        Discipline.refuseIfPoisoned(original, restricted.heading(), "restricts");
        Cell cell = cells.getOrDefault(original, original);
        cells.put(copy, cell);
        claims.computeIfAbsent(cell, key -> new ArrayList<>()).add(new Claim(copy, restricted));
        return copy;
    }

    @Override
    public void leave(Cell original, Cell copy, Expr.Restricted restricted) {
        claims.computeIfPresent(cells.remove(copy), (cell, running) -> {
            running.remove(claim(running, copy));
            return running.isEmpty() ? null : running;
        });
        copy.poison = new Cell.Poison(restricted, true);
    }

    @Override
    public Cell access(Cell pointer, Expr access) {
        Discipline.refuseIfPoisoned(pointer, access.span(), Discipline.verb(access));
        Cell cell = cells.getOrDefault(pointer, pointer);
        Set<Cell> bases = new HashSet<>();
        for (Cell base = pointer; base != null; base = base.original) {
            bases.add(base);
        }
        for (Claim claim : claims.getOrDefault(cell, List.of())) {
            budget.poll();
            note(claim, bases.contains(claim.view), access);
        }
        return cell;
    }

    @Override
    public void reachedBefore(Cell copy, Expr.Restricted restricted, Expr earlier, Span now) {
        List<Claim> running = claims.getOrDefault(cells.getOrDefault(copy, copy), List.of());
        note(running.get(claim(running, copy)), false, earlier);
    }

    /** The place of a view's claim. It is the last, unless an outer restrict has moved on to the cell later. */
    private static int claim(List<Claim> running, Cell view) {
        int place = running.size() - 1;
        while (!running.get(place).view.equals(view)) {
            place--;
        }
        return place;
    }

    private static void note(Claim claim, boolean through, Expr access) {
        boolean writes = Discipline.writes(access);
        String name = claim.restricted.name().quoted();
        if ((writes && !claim.modified) || !(through ? claim.through : claim.around)) {
            claim.accesses.add(new Link(
                    access.span(), Discipline.verb(access) + " it " + (through ? "through " : "without ") + name));
        }
        claim.modified |= writes;
        claim.through |= through;
        claim.around |= !through;
        if (claim.modified && claim.through && claim.around) {
            List<Link> chain = new ArrayList<>(List.of(new Link(claim.restricted.heading(), "restricts a cell")));
            chain.addAll(claim.accesses);
            throw new Fault("a restricted cell is modified, and is reached by two names", chain);
        }
    }
}
