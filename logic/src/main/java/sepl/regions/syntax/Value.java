package sepl.regions.syntax;

import java.math.BigInteger;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import sepl.block.Integers;
import sepl.document.Glyph.Role;
import sepl.document.Notation;
import sepl.document.Symbol;

/** A constant of a program, or the location of a record (Fig. 1). */
public sealed interface Value {
    Value UNIT = new Unit();

    /** A record is shown by its location. */
    Notation notation();

    /** An integer. */
    record Int(BigInteger number) implements Value {
        @Override
        public Notation notation() {
            return Integers.notation(number);
        }
    }

    /** A truth value. */
    record Bool(boolean truth) implements Value {
        @Override
        public Notation notation() {
            return Notation.word(Role.CONSTANT, Boolean.toString(truth));
        }
    }

    /** {@code ()}. */
    record Unit() implements Value {
        @Override
        public Notation notation() {
            return Notation.of(Symbol.OPEN_PAREN, Symbol.CLOSE_PAREN);
        }
    }

    /**
     * A record in the store, or an array. An array has a field for each element that was written, and the others have
     * the value of {@link Fields#ELEMENTS}, so that its size costs nothing.
     */
    final class Location implements Value {
        public final Map<String, Value> fields = new LinkedHashMap<>();
        private final long number;

        public Location(long number) {
            this.number = number;
        }

        /** Makes a new location an array. */
        public Location filled(BigInteger length, Value element) {
            fields.put(Fields.LENGTH, new Int(length));
            fields.put(Fields.ELEMENTS, element);
            return this;
        }

        public boolean isArray() {
            return Fields.isArray(fields.keySet());
        }

        public BigInteger length() {
            return ((Int) Objects.requireNonNull(fields.get(Fields.LENGTH))).number();
        }

        public Value element(BigInteger index) {
            return Objects.requireNonNull(fields.getOrDefault(index.toString(), fields.get(Fields.ELEMENTS)));
        }

        public void store(BigInteger index, Value element) {
            fields.put(index.toString(), element);
        }

        /** One of the same name, with no fields yet. */
        public Location twin() {
            return new Location(number);
        }

        @Override
        public Notation notation() {
            return Notation.word(Role.LOCATION, "l" + number);
        }
    }
}
