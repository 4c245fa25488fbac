package sepl.regions;

import java.math.BigInteger;
import java.util.LinkedHashMap;
import java.util.Map;
import sepl.block.Integers;
import sepl.document.Glyph.Role;
import sepl.document.Notation;
import sepl.document.Symbol;

/** What an expression evaluates to. */
sealed interface Value {
    Value UNIT = new Unit();

    /** A record is shown by its location. */
    Notation notation();

    record Int(BigInteger number) implements Value {

        @Override
        public Notation notation() {
            return Integers.notation(number);
        }
    }

    record Bool(boolean truth) implements Value {
        @Override
        public Notation notation() {
            return Notation.word(Role.CONSTANT, Boolean.toString(truth));
        }
    }

    record Unit() implements Value {
        @Override
        public Notation notation() {
            return Notation.of(Symbol.OPEN_PAREN, Symbol.CLOSE_PAREN);
        }
    }

    /** A record in the store. */
    final class Location implements Value {
        final Map<String, Value> fields = new LinkedHashMap<>();
        private final long number;

        Location(long number) {
            this.number = number;
        }

        @Override
        public Notation notation() {
            return Notation.word(Role.LOCATION, "l" + number);
        }
    }
}
