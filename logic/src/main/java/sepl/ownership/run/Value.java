package sepl.ownership.run;

import java.math.BigInteger;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import sepl.smt.Expr;
import sepl.text.Spelling;

/** A value of a run. Cells and arrays are equal only to themselves. */
public sealed interface Value {
    /** A cell or an array is shown by its location. */
    String text();

    /**
     * An integer.
     *
     * @param term how it depends on the run's choices, if that is being followed and it does
     */
    record Int(BigInteger value, @Nullable Expr term) implements Value {
        static final Int ZERO = new Int(BigInteger.ZERO, null);
        private static final int MOST_BITS_SHOWN = 120;

        @Override
        public String text() {
            return value.bitLength() > MOST_BITS_SHOWN
                    ? "an integer of " + Spelling.count(value.bitLength(), "bit")
                    : value.toString();
        }

        Expr symbolic() {
            return term == null ? Expr.number(value) : term;
        }
    }

    /** The null pointer. */
    record Nil() implements Value {
        @Override
        public String text() {
            return "null";
        }
    }

    /** A tuple. */
    record Tuple(List<Value> parts) implements Value {
        private static final int MOST_PARTS_SHOWN = 10;

        @Override
        public String text() {
            String end = parts.size() > MOST_PARTS_SHOWN ? ", ...)" : parts.size() == 1 ? ",)" : ")";
            return parts.stream().limit(MOST_PARTS_SHOWN).map(Value::text).collect(Collectors.joining(", ", "(", end));
        }
    }

    /** A cell, and so a pointer to it. */
    final class Cell implements Value {
        private final int number;
        private Value content;

        Cell(int number, Value content) {
            this.number = number;
            this.content = content;
        }

        @Override
        public String text() {
            return "l" + number;
        }

        public Value content() {
            return content;
        }

        void set(Value value) {
            content = value;
        }
    }

    /** An array. Only elements that were written take room. */
    final class Array implements Value {
        private final int number;
        private final Int length;
        private final Map<BigInteger, Int> elements = new HashMap<>();

        Array(int number, Int length) {
            this.number = number;
            this.length = length;
        }

        @Override
        public String text() {
            return "l" + number;
        }

        public Int length() {
            return length;
        }

        public Int get(BigInteger index) {
            return elements.getOrDefault(index, Int.ZERO);
        }

        void set(BigInteger index, Int value) {
            elements.put(index, value);
        }
    }
}
