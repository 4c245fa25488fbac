package sepl.restrict.run;

import sepl.restrict.run.Value.Cell;
import sepl.restrict.syntax.Expr;

/** The paper's meaning (Fig. 2): copy the cell, poison the original, and at the end do the reverse. */
public final class Poisoning implements Discipline {
    /** The figure does not test that the original is sound. Without the test, a cell could be restricted twice. */
    @Override
    public Cell enter(Cell original, Cell copy, Expr.Restricted restricted) {
        Discipline.refuseIfPoisoned(original, restricted.heading(), "restricts");
        original.poison = new Cell.Poison(restricted, false);
        return copy;
    }

    @Override
    public void leave(Cell original, Cell copy, Expr.Restricted restricted) {
        original.content = copy.content;
        original.poison = null;
        copy.poison = new Cell.Poison(restricted, true);
    }

    @Override
    public Cell access(Cell pointer, Expr access) {
        Discipline.refuseIfPoisoned(pointer, access.span(), Discipline.verb(access));
        return pointer;
    }
}
