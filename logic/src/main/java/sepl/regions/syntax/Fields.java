package sepl.regions.syntax;

import java.util.Collection;
import org.jspecify.annotations.Nullable;

/**
 * Arrays and values of abstract types are records to the type system, with fields that no program can spell. So the
 * paper's rules apply to them unchanged.
 */
public final class Fields {
    public static final String LENGTH = "length";

    /** All the elements of an array, as one field. Its type is that of an element. */
    public static final String ELEMENTS = "[]";

    private static final String TYPE = "type ";
    private static final String ARGUMENT = "'";

    private Fields() {}

    /** The field that has a value at each integer, and is read as in {@code s.name[i]}. */
    static String indexed(String name) {
        return name + ELEMENTS;
    }

    public static boolean isIndexed(String field) {
        return field.endsWith(ELEMENTS);
    }

    /** The field that only the values of this abstract type have. */
    static String mark(String type) {
        return TYPE + type;
    }

    /** The field whose type is an argument of an abstract type. */
    public static String argument(int position) {
        return ARGUMENT + position;
    }

    public static boolean isArray(Collection<String> fields) {
        return fields.contains(ELEMENTS);
    }

    /** The name of the abstract type that has these fields, if one does. */
    public static @Nullable String abstractType(Collection<String> fields) {
        for (String field : fields) {
            if (field.startsWith(TYPE)) {
                return field.substring(TYPE.length());
            }
        }
        return null;
    }

    /** Whether a program may mention it, in a formula at least. */
    public static boolean isWritten(String field) {
        return !field.startsWith(TYPE) && !field.startsWith(ARGUMENT);
    }
}
