package sepl.restrict.run;

import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import sepl.block.Fault;
import sepl.block.Rejection.Link;
import sepl.restrict.run.Value.Cell;
import sepl.restrict.run.Value.Cell.Touch;
import sepl.restrict.run.Value.Element;
import sepl.restrict.syntax.Expr;
import sepl.text.Span;
import sepl.text.Spelling;

/**
 * The cells of a run. A restrict takes the cell that it is given at once (Fig. 2). As in C, it takes another cell of the
 * same array when its pointer first reaches it, so two restricted pointers may share out one array.
 */
public final class Store {
    private static final int COPIES_KEPT = 6;
    private static final int BITS_OF_AN_INDEX = 48;

    /** A running restrict: what its name stands for, and its copies. A null pointer has none. */
    record Loan(Value pointer, @Nullable Row row) {}

    /** The cells that the last few restricts began with. */
    public final Deque<Cell> copies = new ArrayDeque<>();

    private final Discipline discipline;
    private long names;
    private long rows;
    private long time;

    Store(Discipline discipline) {
        this.discipline = discipline;
    }

    private String name() {
        return "l" + ++names;
    }

    Cell allocate(Value content) {
        return new Cell(name(), content, null, null, 0);
    }

    /** Gives the first cell of a new array. */
    Cell allocate(int count, Value content) {
        return make(new Row(name(), ++rows, count, content), 0);
    }

    /** A pointer into an array of its own, as long as the program needs, of unknown values. */
    Cell outside() {
        return make(new Row(name(), ++rows, Row.ENDLESS, null), 0);
    }

    private static Cell make(Row array, long index) {
        boolean plain = array.size == Row.ENDLESS && index == 0;
        Value content = array.initial == null ? new Value.Unknown() : array.initial;
        Cell cell = new Cell(plain ? array.name : array.name + "[" + index + "]", content, null, array, index);
        array.cells.put(index, cell);
        return cell;
    }

    /** A pointer that is not null, as a place in a row. */
    private Element element(Value pointer) {
        if (!(pointer instanceof Cell cell)) {
            return (Element) pointer;
        }
        if (cell.row == null) {
            cell.row = new Row(cell.name, ++rows, 1, null);
            cell.row.cells.put(0L, cell);
        }
        return new Element(cell.row, cell.index);
    }

    Value move(Value pointer, BigInteger distance, Span place) {
        if (pointer instanceof Value.Null) {
            throw new Fault("a null pointer is used", place, "moves it");
        }
        Element from = element(pointer);
        BigInteger index = distance.add(BigInteger.valueOf(from.index()));
        if (index.bitLength() >= BITS_OF_AN_INDEX) {
            throw new Fault("a pointer leaves its array", place, "moves it far past the end");
        }
        return new Element(from.row(), index.longValue());
    }

    BigInteger address(Value pointer) {
        if (pointer instanceof Value.Null) {
            return BigInteger.ZERO;
        }
        Element element = element(pointer);
        return BigInteger.valueOf(element.row().number)
                .shiftLeft(BITS_OF_AN_INDEX)
                .add(BigInteger.valueOf(element.index()));
    }

    /** The cell that holds the value, for a read or a write. */
    Cell access(Value pointer, Expr access) {
        if (pointer instanceof Value.Null) {
            throw new Fault("a null pointer is used", access.span(), Discipline.verb(access) + " through it");
        }
        Cell named =
                pointer instanceof Element element ? at(element.row(), element.index(), access.span()) : (Cell) pointer;
        Cell cell = discipline.access(named, access);
        if (named.row != null && named.row.size > 1) {
            Cell root = root(named);
            root.lastAccess = new Touch(access, time++);
            if (Discipline.writes(access)) {
                root.lastWrite = root.lastAccess;
            }
        }
        return cell;
    }

    private static Cell root(Cell cell) {
        Cell root = cell;
        while (root.original != null) {
            root = root.original;
        }
        return root;
    }

    private Cell at(Row row, long index, Span place) {
        if (!row.has(index)) {
            throw new Fault(
                    "a pointer leaves its array",
                    place,
                    "uses index " + index + ", and the array has " + Spelling.count(row.size, "cell"));
        }
        Cell cell = row.cells.get(index);
        if (cell != null) {
            return cell;
        }
        return row.source == null ? make(row, index) : borrow(row, row.source, index, name(), place);
    }

    private Cell borrow(Row row, Row.Source source, long index, String name, Span place) {
        Expr.Restricted restricted = source.restricted();
        if (row.ended) {
            throw new Fault(
                    restricted.name().quoted() + " is used after its `restrict` has ended",
                    List.of(new Link(restricted.heading(), "has ended"), new Link(place, "uses its pointer")));
        }
        Cell original = at(source.row(), index, place);
        boolean first = place.equals(restricted.heading());
        if (!first) {
            Discipline.refuseIfPoisoned(original, place, "reaches");
        }
        Cell copy = discipline.enter(original, new Cell(name, original.content, original, row, index), restricted);
        row.cells.put(index, copy);
        Cell root = root(original);
        for (Touch earlier : new Touch[] {root.lastWrite, root.lastAccess}) {
            if (earlier != null && earlier.time() >= source.since()) {
                discipline.reachedBefore(copy, restricted, earlier.access(), place);
            }
        }
        if (first) {
            copies.add(copy);
        }
        if (copies.size() > COPIES_KEPT) {
            copies.remove();
        }
        return copy;
    }

    Loan lend(Value pointer, Expr.Restricted restricted) {
        if (pointer instanceof Value.Null) {
            return new Loan(pointer, null);
        }
        Element first = element(pointer);
        Row.Source source = new Row.Source(first.row(), restricted, time);
        Row row = new Row(name(), source);
        if (!row.has(first.index())) {
            return new Loan(new Element(row, first.index()), row);
        }
        return new Loan(borrow(row, source, first.index(), row.name, restricted.heading()), row);
    }

    void giveBack(Loan loan, Expr.Restricted restricted) {
        if (loan.row != null) {
            loan.row.ended = true;
            for (Cell copy : loan.row.cells.values()) {
                discipline.leave(Objects.requireNonNullElse(copy.original, copy), copy, restricted);
            }
        }
    }
}
