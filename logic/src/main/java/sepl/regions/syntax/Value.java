package sepl.regions.syntax;

import java.math.BigInteger;
import java.util.LinkedHashMap;
import java.util.Map;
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

    /** A record in the store. */
    final class Location implements Value {
        public final Map<String, Value> fields = new LinkedHashMap<>();
        private final long number;

        public Location(long number) {
            this.number = number;
        }

        @Override
        public Notation notation() {
            return Notation.word(Role.LOCATION, "l" + number);
        }
    }
}
