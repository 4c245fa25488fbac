package sepl.document;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;

/** A formula, program or model as it is written, in a form that every renderer can set. It is flat, however deep. */
public record Notation(List<Glyph> glyphs) {
    public Notation {
        glyphs = List.copyOf(glyphs);
    }

    public static Notation of(Glyph... glyphs) {
        return new Notation(List.of(glyphs));
    }

    public static Notation word(Glyph.Role role, String text) {
        return of(new Glyph.Word(role, text));
    }

    /** The first glyphs and an ellipsis, if this would take more than about {@code width} characters. */
    public Notation shortened(int width) {
        int used = 0;
        for (int i = 0; i < glyphs.size(); i++) {
            used += spelling(glyphs.get(i)).length();
            if (used > width && glyphs.size() - i > 12) {
                Builder start = new Builder();
                for (Glyph glyph : glyphs.subList(0, i)) {
                    if (!spelling(glyph).isEmpty()) {
                        start.add(glyph instanceof Glyph.Layout ? Glyph.Layout.SPACE : glyph);
                    }
                }
                return start.add(Symbol.ELLIPSIS).build();
            }
        }
        return this;
    }

    public boolean hasMark() {
        return glyphs.contains(Glyph.Layout.MARK);
    }

    /** On one line, in ASCII syntax. */
    @Override
    public String toString() {
        StringBuilder text = new StringBuilder();
        for (Glyph glyph : glyphs) {
            text.append(spelling(glyph));
        }
        return text.toString();
    }

    private static String spelling(Glyph glyph) {
        if (glyph instanceof Glyph.Word word) {
            return word.text();
        }
        if (glyph instanceof Symbol symbol) {
            return symbol.ascii();
        }
        return ((Glyph.Layout) glyph).isGap() ? " " : "";
    }

    /** Collects glyphs from left to right. */
    public static final class Builder {
        private final List<Glyph> glyphs = new ArrayList<>();

        public Builder add(Glyph... more) {
            Collections.addAll(glyphs, more);
            return this;
        }

        public Builder add(Notation notation) {
            glyphs.addAll(notation.glyphs);
            return this;
        }

        public Builder word(Glyph.Role role, String text) {
            return add(new Glyph.Word(role, text));
        }

        public Builder keyword(String text) {
            return word(Glyph.Role.KEYWORD, text);
        }

        public Builder space() {
            return add(Glyph.Layout.SPACE);
        }

        /** A symbol with a space on each side. */
        public Builder infix(Symbol symbol) {
            return add(Glyph.Layout.SPACE, symbol, Glyph.Layout.SPACE);
        }

        /** Writes each item, with a comma and {@code gap} between them. */
        public <T> Builder commas(List<T> items, Glyph.Layout gap, Consumer<T> write) {
            for (int i = 0; i < items.size(); i++) {
                if (i > 0) {
                    add(Symbol.COMMA, gap);
                }
                write.accept(items.get(i));
            }
            return this;
        }

        public Notation build() {
            return new Notation(glyphs);
        }
    }
}
