package sepl.ownership.syntax;

import org.jspecify.annotations.Nullable;
import sepl.text.Span;

/** An immutable variable. Each binding makes its own, whatever its name. */
public final class Variable {
    private final int number;
    private final @Nullable String name;
    private final Span span;
    private final Type type = Type.unknown();

    Variable(int number, @Nullable String name, Span span) {
        this.number = number;
        this.name = name;
        this.span = span;
    }

    /** Its place among the variables of its function. */
    public int number() {
        return number;
    }

    /** A temporary holds the value of a subexpression, and hands all its shares to the instruction that uses it. */
    public boolean isTemporary() {
        return name == null;
    }

    /** For a temporary, the text of its expression. */
    public String name() {
        return name == null ? Syntax.EXCERPTS.text(span) : name;
    }

    public Span span() {
        return span;
    }

    public Type type() {
        return type.find();
    }
}
