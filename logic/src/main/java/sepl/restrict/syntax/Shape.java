package sepl.restrict.syntax;

import java.util.List;

/** What a declaration says of a type: its outline, without locations. */
public record Shape(Form form, List<Shape> parts) {
    public static final Shape ANY = new Shape(Form.ANY, List.of());
    public static final Shape INT = new Shape(Form.INT, List.of());
    public static final Shape LOCK = new Shape(Form.LOCK, List.of());

    /** The outermost constructor. */
    public enum Form {
        ANY,
        INT,
        LOCK,
        REF,
        PAIR
    }

    public static Shape ref(Shape content) {
        return new Shape(Form.REF, List.of(content));
    }

    public static Shape pair(Shape first, Shape second) {
        return new Shape(Form.PAIR, List.of(first, second));
    }
}
