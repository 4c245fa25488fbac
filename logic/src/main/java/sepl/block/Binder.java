package sepl.block;

import sepl.document.Glyph;
import sepl.document.Notation;
import sepl.text.Cursor;
import sepl.text.Span;

/** The place where a name is bound. Two binders are different even if they are spelled alike. */
public final class Binder {
    private final String name;
    private final Span span;

    public Binder(String name, Span span) {
        this.name = name;
        this.span = span;
    }

    /** Takes the name that the cursor stands on. */
    public static Binder read(Cursor in, String what) {
        Span span = in.span();
        return new Binder(in.name(what), span);
    }

    public String name() {
        return name;
    }

    public Span span() {
        return span;
    }

    public Notation notation() {
        return Notation.word(Glyph.Role.VARIABLE, name);
    }

    /** Between backquotes, for a message. */
    public String quoted() {
        return "`" + name + "`";
    }
}
