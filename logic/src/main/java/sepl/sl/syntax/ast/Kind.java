package sepl.sl.syntax.ast;

import java.util.List;
import java.util.Locale;

/** The kinds of value. */
public enum Kind {
    INT("an integer"),
    BOOL("a truth value"),
    LOC("a location"),
    NIL("nil"),
    ATOM("an atom");

    /** The kinds that a formula can test for by name. */
    public static final List<Kind> TESTED = List.of(INT, BOOL, LOC);

    private final String description;

    Kind(String description) {
        this.description = description;
    }

    /** The name of its test, such as {@code isint}. */
    public String test() {
        return "is" + name().toLowerCase(Locale.ROOT);
    }

    public String description() {
        return description;
    }
}
