package sepl.ownership.syntax;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import sepl.text.Spelling;

/**
 * A simple type. Types are graphs, in which a cycle is a recursive type, so no fold or unfold is needed. Once inference
 * is over, a value only ever moves between variables of the very same type.
 */
public final class Type {
    /** What is left unknown at the end of inference is an integer. */
    public enum Kind {
        UNKNOWN,
        INT,
        REF,
        ARRAY,
        TUPLE
    }

    private static final int DEPTH_SHOWN = 4;
    private static final int PARTS_SHOWN = 6;

    private final Kind kind;
    private final List<Type> parts;
    private @Nullable Type link;
    private int rank;

    Type(Kind kind, List<Type> parts) {
        this.kind = kind;
        this.parts = parts;
    }

    static Type unknown() {
        return of(Kind.UNKNOWN);
    }

    static Type of(Kind kind, Type... parts) {
        return new Type(kind, List.of(parts));
    }

    Type find() {
        Type type = this;
        while (type.link != null) {
            type = type.link;
        }
        return type;
    }

    public Kind kind() {
        return kind;
    }

    /** Whether a value of this type is the address of a cell or an array. */
    public boolean isAddress() {
        return kind == Kind.REF || kind == Kind.ARRAY;
    }

    /** A tuple's components, or a pointer's content. */
    public List<Type> parts() {
        return parts.stream().map(Type::find).toList();
    }

    /** The type after one step of a {@link Route}. */
    public Type after(int step) {
        return parts.get(Math.max(0, step)).find();
    }

    /** Makes two types the same, or leaves both as they were. */
    static boolean unify(Type first, Type second) {
        List<Type> linked = new ArrayList<>();
        Deque<Type> pairs = new ArrayDeque<>(List.of(first, second));
        while (!pairs.isEmpty()) {
            Type a = pairs.remove().find();
            Type b = pairs.remove().find();
            if (a.equals(b)) {
                continue;
            }
            if (a.kind != Kind.UNKNOWN && b.kind != Kind.UNKNOWN) {
                if (a.kind != b.kind || a.parts.size() != b.parts.size()) {
                    linked.forEach(type -> type.link = null);
                    return false;
                }
                for (int i = 0; i < a.parts.size(); i++) {
                    pairs.add(a.parts.get(i));
                    pairs.add(b.parts.get(i));
                }
            }
            boolean keepFirst = a.kind == b.kind ? a.rank >= b.rank : b.kind == Kind.UNKNOWN;
            Type kept = keepFirst ? a : b;
            Type dropped = keepFirst ? b : a;
            dropped.link = kept;
            kept.rank = Math.max(kept.rank, dropped.rank + 1);
            linked.add(dropped);
        }
        return true;
    }

    /** As a noun, such as "a pointer to an integer". */
    String describe() {
        Type type = find();
        return switch (type.kind) {
            case UNKNOWN -> "a value";
            case INT -> "an integer";
            case ARRAY -> "an array";
            case REF ->
                type.after(Route.DEREF).kind == Kind.UNKNOWN
                        ? "a pointer"
                        : "a pointer of type `" + type.text(DEPTH_SHOWN) + "`";
            case TUPLE ->
                type.parts().stream().allMatch(part -> part.kind == Kind.UNKNOWN)
                        ? "a tuple of " + Spelling.count(type.parts.size(), "component")
                        : "a tuple of type `" + type.text(DEPTH_SHOWN) + "`";
        };
    }

    private String text(int depth) {
        if (depth == 0 && !parts.isEmpty()) {
            return "...";
        }
        return switch (kind) {
            case UNKNOWN -> "_";
            case INT -> "int";
            case ARRAY -> "int array";
            case REF -> after(Route.DEREF).text(depth - 1) + " ref";
            case TUPLE ->
                parts().stream()
                        .limit(PARTS_SHOWN)
                        .map(part -> part.text(depth - 1))
                        .collect(Collectors.joining(", ", "(", parts.size() > PARTS_SHOWN ? ", ...)" : ")"));
        };
    }
}
