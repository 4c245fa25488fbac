package sepl.regions.types;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sepl.budget.Budget;
import sepl.regions.syntax.Fields;

/** A type without its regions, while it is being inferred. Equal shapes are merged, so they form a graph. */
final class Shape {
    /** What is known so far. */
    enum Kind {
        UNKNOWN,
        INT,
        BOOL,
        UNIT,
        /** A record with at least its fields. */
        OPEN,
        RECORD
    }

    private static final int MOST_FIELDS_SHOWN = 6;

    private Shape representative = this;
    private Kind kind;
    private final Map<String, Shape> fields;

    Shape(Kind kind) {
        this(kind, new LinkedHashMap<>());
    }

    Shape(Kind kind, Map<String, Shape> fields) {
        this.kind = kind;
        this.fields = fields;
    }

    Shape find() {
        Shape shape = this;
        while (shape.representative != shape) {
            shape.representative = shape.representative.representative;
            shape = shape.representative;
        }
        return shape;
    }

    Kind kind() {
        return find().kind;
    }

    boolean isRecord() {
        return kind() == Kind.OPEN || kind() == Kind.RECORD;
    }

    Map<String, Shape> fields() {
        return find().fields;
    }

    /** The shape of a field, which is added if it may be. Null if there is no such field. */
    @Nullable
    Shape field(String name) {
        Shape shape = find();
        shape.kind = shape.kind == Kind.UNKNOWN ? Kind.OPEN : shape.kind;
        return shape.kind == Kind.OPEN
                ? shape.fields.computeIfAbsent(name, field -> new Shape(Kind.UNKNOWN))
                : shape.fields.get(name);
    }

    static Shape array(Shape length, Shape element) {
        Shape array = new Shape(Kind.RECORD);
        array.fields.put(Fields.LENGTH, length);
        array.fields.put(Fields.ELEMENTS, element);
        return array;
    }

    /** With new unknowns in place of its own. The copies that have been made are shared. */
    Shape copy(Map<Shape, Shape> copies, Budget budget) {
        budget.poll();
        Shape original = find();
        if (original.kind != Kind.UNKNOWN && !isRecord()) {
            return original;
        }
        Shape known = copies.get(original);
        if (known != null) {
            return known;
        }
        Shape copy = new Shape(original.kind);
        copies.put(original, copy);
        original.fields.forEach((name, field) -> copy.fields.put(name, field.copy(copies, budget)));
        return copy;
    }

    /** Makes two shapes one. Gives null, or else the parts that clash, in words and in this order. */
    static @Nullable List<String> unify(Shape first, Shape second, Budget budget) {
        budget.poll();
        Shape left = first.find();
        Shape right = second.find();
        if (left == right) {
            return null;
        }
        boolean keepLeft = left.covers(right) && !(right.covers(left) && right.fields.size() >= left.fields.size());
        Shape kept = keepLeft ? left : right;
        Shape merged = keepLeft ? right : left;
        if (!kept.covers(merged)) {
            return List.of(left.describe(), right.describe());
        }
        merged.representative = kept;
        for (Map.Entry<String, Shape> field : List.copyOf(merged.fields.entrySet())) {
            Shape own = kept.field(field.getKey());
            List<String> clash = own == null
                    ? List.of(left.describe(), right.describe())
                    : keepLeft ? unify(own, field.getValue(), budget) : unify(field.getValue(), own, budget);
            if (clash != null) {
                return clash.stream()
                        .map(part -> part.length() > 80 ? part : kept.around(field.getKey(), part))
                        .toList();
            }
        }
        return null;
    }

    /** Describes it by one of its fields. */
    private String around(String field, String content) {
        String type = Fields.abstractType(fields().keySet());
        if (type != null && !Fields.isWritten(field)) {
            return type + "(" + content + ")";
        }
        return field.equals(Fields.ELEMENTS) ? "[" + content + "]" : "{" + field + ": " + content + "}";
    }

    /** Whether this representative says all that the other does, at the top level, once it has the other's fields. */
    private boolean covers(Shape other) {
        return switch (other.kind) {
            case UNKNOWN -> true;
            case OPEN -> kind == Kind.OPEN || (kind == Kind.RECORD && hasFieldsOf(other));
            case RECORD -> kind == Kind.RECORD && fields.size() == other.fields.size() && hasFieldsOf(other);
            case INT, BOOL, UNIT -> kind == other.kind;
        };
    }

    private boolean hasFieldsOf(Shape other) {
        return fields.keySet().containsAll(other.fields.keySet());
    }

    /** Its kind, or the names of its fields. */
    String describe() {
        if (!isRecord()) {
            return kind().name().toLowerCase(Locale.ROOT);
        }
        String type = Fields.abstractType(fields().keySet());
        if (type != null) {
            return type;
        }
        if (Fields.isArray(fields().keySet())) {
            return "array";
        }
        boolean more = kind() == Kind.OPEN || fields().size() > MOST_FIELDS_SHOWN;
        return Stream.concat(fields().keySet().stream().limit(MOST_FIELDS_SHOWN), more ? Stream.of("...") : Stream.of())
                .collect(Collectors.joining(", ", "{", "}"));
    }
}
