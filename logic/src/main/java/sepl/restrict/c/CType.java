package sepl.restrict.c;

import java.util.ArrayList;
import java.util.List;
import sepl.restrict.syntax.Expr;

/** A type of C. It decides how an expression is translated; locations and effects are inferred afterwards. */
sealed interface CType {
    /** As it is written, for a message. */
    String text();

    default String quoted() {
        return "`" + text() + "`";
    }

    /** A type without parts. Every type of number is {@code INT}, and a name that is not declared is {@code UNKNOWN}. */
    enum Base implements CType {
        INT("int"),
        VOID("void"),
        LOCK("lock"),
        UNKNOWN("...");

        private final String text;

        Base(String text) {
            this.text = text;
        }

        @Override
        public String text() {
            return text;
        }
    }

    /** It is {@code readOnly} if its target is {@code const}. */
    record Pointer(CType target, boolean restricted, boolean readOnly) implements CType {
        static Pointer to(CType target) {
            return new Pointer(target, false, false);
        }

        @Override
        public String text() {
            return target.text() + (target instanceof Pointer ? "*" : " *");
        }
    }

    record Array(CType element, Expr count) implements CType {
        @Override
        public String text() {
            return element.text() + "[]";
        }
    }

    /** What {@code sizeof} gives, which only {@code malloc} takes. Its value is a number of elements. */
    record Size(CType element) implements CType {
        @Override
        public String text() {
            return "sizeof(" + element.text() + ")";
        }
    }

    record Field(String name, CType type) {}

    /** It has no fields until its closing brace has been read. */
    final class Struct implements CType {
        final List<Field> fields = new ArrayList<>();
        String name;

        /** Whether a field of it, or of a struct inside it, is a restricted pointer. */
        boolean restricts;

        Struct(String name) {
            this.name = name;
        }

        int indexOf(String field) {
            for (int i = 0; i < fields.size(); i++) {
                if (fields.get(i).name.equals(field)) {
                    return i;
                }
            }
            return -1;
        }

        @Override
        public String text() {
            return name;
        }
    }

    /** Whether a variable of this type starts a restrict. */
    static boolean restricts(CType type) {
        if (type instanceof Array array) {
            return restricts(array.element);
        }
        return (type instanceof Pointer pointer && pointer.restricted)
                || (type instanceof Struct struct && struct.restricts);
    }

    /** Equal, but for qualifiers and for what is not known. */
    static boolean agree(CType first, CType second) {
        if (first instanceof Pointer left && second instanceof Pointer right) {
            return left.target == Base.VOID || right.target == Base.VOID || agree(left.target, right.target);
        }
        return first.equals(second) || first == Base.UNKNOWN || second == Base.UNKNOWN;
    }
}
