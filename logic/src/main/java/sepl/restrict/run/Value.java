package sepl.restrict.run;

import java.math.BigInteger;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import sepl.block.Binder;
import sepl.block.Integers;
import sepl.document.Glyph.Role;
import sepl.document.Notation;
import sepl.document.Symbol;
import sepl.restrict.syntax.Expr;
import sepl.restrict.syntax.Syntax;
import sepl.text.Span;

/** What an expression evaluates to. */
public sealed interface Value {
    Notation notation();

    /** An integer. */
    record Int(BigInteger number) implements Value {
        @Override
        public Notation notation() {
            return Integers.notation(number);
        }
    }

    /** The content of a lock, and the place that last locked it, unlocked it or made it. */
    record Lock(boolean held, Span since) implements Value {
        @Override
        public Notation notation() {
            return Notation.word(Role.CONSTANT, held ? "locked" : "unlocked");
        }
    }

    /** C's null pointer. A null pointer to a struct is null in every field. */
    record Null() implements Value {
        @Override
        public Notation notation() {
            return Notation.word(Role.CONSTANT, "NULL");
        }
    }

    /** Two values, with the names of a struct's fields from the first on. */
    record Pair(Value first, Value second, List<String> fields) implements Value {
        private static final int DEEPEST_SHOWN = 4;

        @Override
        public Notation notation() {
            return shown(this, 0);
        }

        private static Notation shown(Value value, int depth) {
            if (!(value instanceof Pair pair)) {
                return value.notation();
            }
            if (depth == DEEPEST_SHOWN) {
                return Notation.of(Symbol.ELLIPSIS);
            }
            return new Notation.Builder()
                    .add(Symbol.OPEN_PAREN)
                    .add(shown(pair.first, depth + 1))
                    .add(Symbol.COMMA)
                    .space()
                    .add(shown(pair.second, depth + 1))
                    .add(Symbol.CLOSE_PAREN)
                    .build();
        }
    }

    /** A pointer that has been moved. It may lie outside its row, as long as it is not used. */
    record Element(Row row, long index) implements Value {
        /** Its cell, if the run has met it. */
        public @Nullable Cell cell() {
            return row.cells.get(index);
        }

        @Override
        public Notation notation() {
            Cell cell = cell();
            return cell == null ? Notation.word(Role.LOCATION, row.name + "[" + index + "]") : cell.notation();
        }
    }

    /** A value from code that is not shown. Its first use decides what it is. */
    final class Unknown implements Value {
        @Nullable
        Value chosen;

        private @Nullable Cell place;

        /** Where it points, if it is a pointer. */
        Cell place(Store store) {
            if (place == null) {
                place = store.outside();
            }
            return place;
        }

        /** As a pair. The first part keeps the address that the whole may have been given. */
        Pair split() {
            Unknown first = new Unknown();
            first.place = place;
            return new Pair(first, new Unknown(), List.of());
        }

        /** What it has turned out to be, or itself. */
        public Value known() {
            return chosen == null ? this : chosen;
        }

        @Override
        public Notation notation() {
            return chosen == null ? Notation.of(Symbol.ELLIPSIS) : chosen.notation();
        }
    }

    /** The variables of one call, or of one turn of a loop. Each is bound at most once, so closures can share it. */
    final class Frame {
        final Map<Binder, Value> variables = new HashMap<>(4);
        final @Nullable Frame outer;

        Frame(@Nullable Frame outer) {
            this.outer = outer;
        }
    }

    /** A function, with the variables that it can see. */
    record Closure(Expr.Lam code, Frame frame) implements Value {
        @Override
        public Notation notation() {
            return Syntax.EXCERPTS.code(code.span());
        }
    }

    /** A location of the store. */
    final class Cell implements Value {
        /** Why a cell may not be used: a restrict of it is running, or the restrict that made it has ended. */
        record Poison(Expr.Restricted cause, boolean ended) {}

        public final String name;

        /** For the cell that a restrict has made, the one that it stands for. */
        public final @Nullable Cell original;

        /** An access, and the number of accesses before it. */
        record Touch(Expr access, long time) {}

        final long index;

        /** Null for a cell by itself whose pointer has not been moved. */
        @Nullable
        Row row;

        @Nullable
        Touch lastAccess;

        @Nullable
        Touch lastWrite;

        Value content;

        @Nullable
        Poison poison;

        Cell(String name, Value content, @Nullable Cell original, @Nullable Row row, long index) {
            this.row = row;
            this.index = index;
            this.name = name;
            this.content = content;
            this.original = original;
        }

        public Value content() {
            return content;
        }

        /** The cells of its array that the run has met, in order. */
        public Collection<Cell> neighbours() {
            return row == null ? List.of() : row.cells.values();
        }

        public boolean isPoisoned() {
            return poison != null;
        }

        @Override
        public Notation notation() {
            return Notation.word(Role.LOCATION, name);
        }
    }
}
