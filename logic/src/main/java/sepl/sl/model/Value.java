package sepl.sl.model;

import java.math.BigInteger;
import sepl.sl.syntax.Kind;
import sepl.sl.syntax.Term;
import sepl.sl.syntax.Term.Nil;
import sepl.sl.syntax.Term.Numeral;
import sepl.sl.syntax.Term.Quoted;
import sepl.sl.syntax.Term.Truth;
import sepl.text.Limits;

/** A value. Two are the same exactly when they are equal as objects. */
public sealed interface Value {

    Kind kind();

    /** The values without parts. */
    enum Simple implements Value {
        NIL,
        TRUE,
        FALSE;

        @Override
        public Kind kind() {
            return this == NIL ? Kind.NIL : Kind.BOOL;
        }
    }

    /** An integer that fits a {@code long}. */
    record Small(long value) implements Value {
        @Override
        public Kind kind() {
            return Kind.INT;
        }

        @Override
        public boolean equals(Object other) {
            return other instanceof Small small && small.value == value;
        }

        @Override
        public int hashCode() {
            return Long.hashCode(value);
        }
    }

    /** An integer that does not fit a {@code long}. */
    record Large(BigInteger value) implements Value {
        @Override
        public Kind kind() {
            return Kind.INT;
        }
    }

    /** An atom such as {@code 'red}. */
    record Atom(String name) implements Value {
        @Override
        public Kind kind() {
            return Kind.ATOM;
        }
    }

    /** A location, numbered from 0 within its model. */
    record Location(int id) implements Value {
        @Override
        public Kind kind() {
            return Kind.LOC;
        }

        @Override
        public boolean equals(Object other) {
            return other instanceof Location location && location.id == id;
        }

        @Override
        public int hashCode() {
            return id;
        }
    }

    static Value of(boolean truth) {
        return truth ? Simple.TRUE : Simple.FALSE;
    }

    static Value of(BigInteger integer) {
        if (integer.bitLength() > Limits.BITS) {
            throw Limits.tooManyDigits(null);
        }
        return integer.bitLength() < Long.SIZE ? new Small(integer.longValue()) : new Large(integer);
    }

    /** The value of a constant. */
    static Value of(Term literal) {
        if (literal instanceof Numeral numeral) {
            return of(numeral.value());
        }
        if (literal instanceof Truth truth) {
            return of(truth.value());
        }
        return literal instanceof Quoted atom ? new Atom(atom.name()) : Simple.NIL;
    }

    /** This value as an integer, which it must be. */
    default BigInteger integer() {
        return this instanceof Small small ? BigInteger.valueOf(small.value) : ((Large) this).value;
    }

    /** The constant for this value. A location has none. */
    default Term literal() {
        return switch (kind()) {
            case INT -> new Numeral(integer());
            case BOOL -> new Truth(equals(Simple.TRUE));
            case NIL -> Nil.NIL;
            case ATOM -> new Quoted(((Atom) this).name);
            case LOC -> throw new IllegalStateException("no term names a location");
        };
    }
}
