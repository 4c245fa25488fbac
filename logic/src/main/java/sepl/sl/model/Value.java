package sepl.sl.model;

import java.math.BigInteger;
import sepl.sl.syntax.ast.Kind;
import sepl.sl.syntax.ast.Term;
import sepl.sl.syntax.ast.Term.Nil;
import sepl.sl.syntax.ast.Term.Numeral;
import sepl.sl.syntax.ast.Term.Quoted;
import sepl.sl.syntax.ast.Term.Truth;
import sepl.text.Limits;

/** A value. Two are the same exactly when they are equal as objects. */
public sealed interface Value {

    Kind kind();

    <R> R accept(Visitor<R> visitor);

    /** One method for each form of value, so that a pass which misses one does not compile. */
    interface Visitor<R> {
        R visitSimple(Simple simple);

        R visitSmall(Small small);

        R visitLarge(Large large);

        R visitAtom(Atom atom);

        R visitLocation(Location location);
    }

    /** The values without parts. */
    enum Simple implements Value {
        NIL,
        TRUE,
        FALSE;

        @Override
        public Kind kind() {
            return switch (this) {
                case NIL -> Kind.NIL;
                case TRUE, FALSE -> Kind.BOOL;
            };
        }

        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.visitSimple(this);
        }
    }

    /** An integer that fits a {@code long}. */
    record Small(long value) implements Value {
        @Override
        public BigInteger integer() {
            return BigInteger.valueOf(value);
        }

        @Override
        public Kind kind() {
            return Kind.INT;
        }

        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.visitSmall(this);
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
        public BigInteger integer() {
            return value;
        }

        @Override
        public Kind kind() {
            return Kind.INT;
        }

        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.visitLarge(this);
        }
    }

    /** An atom such as {@code 'red}. */
    record Atom(String name) implements Value {
        @Override
        public Kind kind() {
            return Kind.ATOM;
        }

        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.visitAtom(this);
        }
    }

    /** A location, numbered from 0 within its model. */
    record Location(int id) implements Value {
        @Override
        public Kind kind() {
            return Kind.LOC;
        }

        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.visitLocation(this);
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

    /** The value of a term that must be a constant. */
    static Value of(Term literal) {
        Value value = literal.isLiteral() ? literal.accept(Operations.CONSTANTS) : null;
        if (value == null) {
            throw new IllegalArgumentException(literal + " is not a constant");
        }
        return value;
    }

    /** This value as an integer, which it must be. */
    default BigInteger integer() {
        throw new IllegalStateException(this + " is not an integer");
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
