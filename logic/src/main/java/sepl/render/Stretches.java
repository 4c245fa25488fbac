package sepl.render;

import java.util.ArrayList;
import java.util.List;
import sepl.document.Glyph;
import sepl.document.Glyph.Layout;

/** Cuts the successive lines of one notation into what a rule made and what it kept. */
final class Stretches {
    /** Words, symbols and spaces. One that is made neither starts nor ends with a space. */
    record Stretch(boolean made, List<Glyph> glyphs) {}

    /** A stretch can go on over the end of a line. */
    private boolean making;

    List<Stretch> of(List<Glyph> line) {
        List<Stretch> stretches = new ArrayList<>();
        int spaces = 0;
        for (Glyph glyph : line) {
            if (glyph == Layout.MADE || glyph == Layout.KEPT) {
                making = glyph == Layout.MADE;
            } else if (glyph instanceof Layout layout) {
                spaces += layout.isGap() ? 1 : 0;
            } else {
                boolean afterMade = !stretches.isEmpty()
                        && stretches.get(stretches.size() - 1).made();
                for (; spaces > 0; spaces--) {
                    add(stretches, making && afterMade, Layout.SPACE);
                }
                add(stretches, making, glyph);
            }
        }
        for (; spaces > 0; spaces--) {
            add(stretches, false, Layout.SPACE);
        }
        return stretches;
    }

    private static void add(List<Stretch> stretches, boolean made, Glyph glyph) {
        if (stretches.isEmpty() || stretches.get(stretches.size() - 1).made() != made) {
            stretches.add(new Stretch(made, new ArrayList<>()));
        }
        stretches.get(stretches.size() - 1).glyphs().add(glyph);
    }
}
