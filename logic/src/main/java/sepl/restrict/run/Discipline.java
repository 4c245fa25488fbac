package sepl.restrict.run;

import java.util.List;
import sepl.block.Fault;
import sepl.block.Rejection.Link;
import sepl.restrict.run.Value.Cell;
import sepl.restrict.syntax.Expr;
import sepl.text.Span;

/** What {@code restrict} means at run time. */
public interface Discipline {
    /** Starts a restrict, and gives the pointer that its name stands for: the copy, which is new, or another. */
    Cell enter(Cell original, Cell copy, Expr.Restricted restricted);

    void leave(Cell original, Cell copy, Expr.Restricted restricted);

    /** The cell that holds the value for a read or an assignment. Throws a {@link Fault} if the access is forbidden. */
    Cell access(Cell pointer, Expr access);

    /** A restricted pointer has moved on to a cell that this access reached by another name since the restrict began. */
    default void reachedBefore(Cell copy, Expr.Restricted restricted, Expr earlier, Span now) {
        String name = restricted.name().quoted();
        throw new Fault(
                "a restricted cell is reached by another name",
                List.of(
                        new Link(restricted.heading(), "restricts each cell that " + name + " reaches"),
                        new Link(earlier.span(), verb(earlier) + " one without " + name),
                        new Link(now, "reaches the same cell through " + name)));
    }

    static void refuseIfPoisoned(Cell cell, Span place, String verb) {
        Cell.Poison poison = cell.poison;
        if (poison != null) {
            String name = poison.cause().name().quoted();
            throw new Fault(
                    poison.ended()
                            ? name + " is used after its `restrict` has ended"
                            : "a restricted cell is reached by another name",
                    List.of(
                            new Link(
                                    poison.cause().heading(),
                                    poison.ended()
                                            ? "made " + cell.name + " for " + name + ", and poisoned it at its end"
                                            : "moves " + cell.name + " to a new cell for " + name
                                                    + ", and poisons it meanwhile"),
                            new Link(place, verb + " " + cell.name)));
        }
    }

    static String verb(Expr access) {
        if (access instanceof Expr.Locking locking) {
            return locking.acquires() ? "locks" : "unlocks";
        }
        return writes(access) ? "writes" : "reads";
    }

    static boolean writes(Expr access) {
        return access instanceof Expr.Assign || access instanceof Expr.Locking;
    }
}
