package sepl.restrict.run;

import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import sepl.restrict.run.Value.Cell;
import sepl.restrict.syntax.Expr;

/** The cells that a pointer can be moved to: an array, or a restrict's copy of one. Each is made when it is first used. */
public final class Row {
    /** The size of an array from code that is not shown. */
    static final long ENDLESS = Long.MAX_VALUE;

    /** What a restrict's row is a copy of, and the number of accesses before it began. */
    record Source(Row row, Expr.Restricted restricted, long since) {}

    final String name;
    final long size;
    final Map<Long, Cell> cells = new TreeMap<>();
    final @Nullable Source source;

    /** What a cell of an array holds at first. Null if that is unknown. */
    final @Nullable Value initial;

    /** Tells arrays apart when pointers are compared. A copy has the number of its original. */
    final long number;

    boolean ended;

    Row(String name, long number, long size, @Nullable Value initial) {
        this.name = name;
        this.number = number;
        this.size = size;
        this.initial = initial;
        this.source = null;
    }

    Row(String name, Source source) {
        this.name = name;
        this.number = source.row.number;
        this.size = source.row.size;
        this.initial = null;
        this.source = source;
    }

    boolean has(long index) {
        return size == ENDLESS || (index >= 0 && index < size);
    }
}
