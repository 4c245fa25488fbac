package sepl.ufrl.run;

import java.math.BigInteger;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import sepl.ufrl.syntax.ClassType;
import sepl.ufrl.syntax.Field;
import sepl.ufrl.syntax.Type;
import sepl.ufrl.syntax.Type.SeqOf;

/** What a variable or a field holds. */
public sealed interface Value {
    /** An integer. */
    record Int(BigInteger value) implements Value {}

    /** The values without parts. */
    enum Constant implements Value {
        TRUE,
        FALSE,
        NULL
    }

    /**
     * An object.
     *
     * @param serial its name in pictures
     * @param base the number of its first location
     */
    record Instance(ClassType type, int serial, int base) implements Value {
        public int location(Field field) {
            return base + field.index();
        }

        @Override
        public String toString() {
            return "o" + serial;
        }
    }

    /** A sequence. */
    record Items(List<Value> items) implements Value {}

    /** A finite map. */
    record Entries(Map<Value, Value> entries) implements Value {}

    /** A region, by the numbers of its locations. The set is never changed. */
    record Locations(BitSet set) implements Value {}

    static Value of(boolean truth) {
        return truth ? Constant.TRUE : Constant.FALSE;
    }

    static Value of(long number) {
        return new Int(BigInteger.valueOf(number));
    }

    static Value initial(Type type) {
        if (type instanceof Type.Basic) {
            return type == Type.Basic.BOOL
                    ? Constant.FALSE
                    : type == Type.Basic.REGION ? new Locations(new BitSet()) : of(0);
        }
        return type instanceof ClassType
                ? Constant.NULL
                : type instanceof SeqOf ? new Items(List.of()) : new Entries(Map.of());
    }
}
