package sepl.ufrl.syntax;

import java.util.Locale;

/** The type of a variable, a field or a term. */
public sealed interface Type permits Type.Basic, Type.SeqOf, Type.MapOf, ClassType {
    /** The types without parts. */
    enum Basic implements Type {
        INT,
        BOOL,
        REGION,
        /** The type of {@code null}, which fits every class. */
        NULL,
        /** The elements of an empty literal, which fit every type. */
        ANY;

        @Override
        public String toString() {
            return this == ANY ? "_" : name().toLowerCase(Locale.ROOT);
        }
    }

    /** Finite sequences of integers or of objects. */
    record SeqOf(Type element) implements Type {
        @Override
        public String toString() {
            return "seq<" + element + ">";
        }
    }

    /** Finite maps between integers or objects. */
    record MapOf(Type key, Type value) implements Type {
        @Override
        public String toString() {
            return "map<" + key + ", " + value + ">";
        }
    }

    /** Whether a value of this type can stand where the other is wanted. */
    default boolean fits(Type wanted) {
        if (this instanceof SeqOf seq && wanted instanceof SeqOf other) {
            return seq.element.fits(other.element);
        }
        if (this instanceof MapOf map && wanted instanceof MapOf other) {
            return map.key.fits(other.key) && map.value.fits(other.value);
        }
        return equals(wanted) || this == Basic.ANY || (this == Basic.NULL && wanted instanceof ClassType);
    }

    /** Whether its values can mention objects. */
    default boolean holdsObjects() {
        return this instanceof ClassType
                || this == Basic.REGION
                || (this instanceof SeqOf seq && seq.element.holdsObjects())
                || (this instanceof MapOf map && (map.key.holdsObjects() || map.value.holdsObjects()));
    }
}
