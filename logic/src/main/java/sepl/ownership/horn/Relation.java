package sepl.ownership.horn;

import java.util.List;
import java.util.stream.IntStream;
import sepl.smt.Expr;

/**
 * An unknown refinement.
 *
 * @param name the symbol for it
 * @param title what it says, for a reader
 */
public record Relation(String name, String title, Kind kind, List<Slot> slots) {
    /** What it is about. */
    enum Kind {
        /** The integers at the entry of a function. */
        ENTRY,
        /** Those, and the integers at its exit. */
        EXIT,
        /** The integers where ways through a function meet. */
        JOIN,
        /** Each element of an array. Its last two slots are the index and the value. */
        ELEMENT,
        /** Each later cell of a recursive structure, and the cell before it. */
        CELL
    }

    /** The part that a slot plays. */
    enum Role {
        CONTEXT,
        INTEGER,
        /** Whether a pointer is null. */
        NULL,
        /** Whether the cell in question is there at all. If not, the relation holds. */
        PRESENT
    }

    /**
     * One argument.
     *
     * @param under the places of the null flags on the way to it; if one is set, its value means nothing
     * @param own whether it belongs to the element or cell in question, and not to the state around it
     */
    record Slot(Role role, List<Integer> under, boolean own) {
        Expr sort() {
            return role == Role.NULL || role == Role.PRESENT ? Expr.BOOL : Expr.INT;
        }
    }

    Expr at(List<Expr> arguments) {
        return new Expr(name, List.copyOf(arguments));
    }

    /** Symbols that stand for its arguments. */
    List<Expr> parameters() {
        return IntStream.range(0, slots.size())
                .mapToObj(i -> Expr.symbol((slots.get(i).sort().equals(Expr.BOOL) ? "bx" : "ix") + i))
                .toList();
    }
}
