package sepl.render;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import sepl.document.Glyph;
import sepl.document.Glyph.Layout;
import sepl.document.Glyph.Word;
import sepl.document.Notation;
import sepl.document.Symbol;

/** Breaks notation into lines, in linear time (Oppen 1980). */
final class LineBreaker {
    /** A line: how many steps it is indented, and its words, symbols, spaces and marks. */
    record Line(int indent, List<Glyph> glyphs) {
        boolean marked() {
            return glyphs.contains(Layout.MARK);
        }
    }

    static final int STEP = 2;

    /** Deeper than this, lines are filled and no longer indented, or a deep formula would be mostly spaces. */
    private static final int DEEPEST = 12;

    private final List<Glyph> glyphs;
    private final int width;

    /** The width of all the glyphs before each one. */
    private final long[] before;

    /** For a group's start or a wrap: the next place at which a line could end after it. */
    private final int[] reach;

    private LineBreaker(Notation notation, int width, boolean unicode) {
        this.glyphs = notation.glyphs();
        this.width = width;
        this.before = new long[glyphs.size() + 1];
        this.reach = new int[glyphs.size()];
        for (int i = 0; i < glyphs.size(); i++) {
            before[i + 1] = before[i] + Characters.width(spelling(glyphs.get(i), unicode));
        }
        Deque<Integer> afterGroups = new ArrayDeque<>();
        int nextGap = glyphs.size();
        for (int i = glyphs.size() - 1; i >= 0; i--) {
            Glyph glyph = glyphs.get(i);
            reach[i] = glyph == Layout.OPEN && !afterGroups.isEmpty() ? afterGroups.pop() : nextGap;
            if (glyph == Layout.CLOSE) {
                afterGroups.push(nextGap);
            }
            nextGap = glyph == Layout.BREAK || glyph == Layout.WRAP || glyph == Layout.LINE ? i : nextGap;
        }
    }

    static List<Line> lines(Notation notation, int width, boolean unicode) {
        return new LineBreaker(notation, width, unicode).lines();
    }

    /** The places of the gaps at which a line ends however it is filled: all but those that merely wrap. */
    static BitSet firmBreaks(Notation notation, int width) {
        LineBreaker breaker = new LineBreaker(notation, width, true);
        BitSet firm = new BitSet();
        Deque<Boolean> tooWide = new ArrayDeque<>(List.of(false));
        for (int i = 0; i < breaker.glyphs.size(); i++) {
            Glyph glyph = breaker.glyphs.get(i);
            if (glyph == Layout.OPEN) {
                tooWide.push(breaker.before[breaker.reach[i]] - breaker.before[i] > width);
            } else if (glyph == Layout.CLOSE) {
                tooWide.pop();
            } else if (glyph == Layout.LINE || (glyph == Layout.BREAK && tooWide.element())) {
                firm.set(i);
            }
        }
        return firm;
    }

    static String spelling(Glyph glyph, boolean unicode) {
        if (glyph instanceof Symbol symbol) {
            return unicode ? symbol.unicode() : symbol.ascii();
        }
        return glyph instanceof Word word ? word.text() : ((Layout) glyph).isGap() ? " " : "";
    }

    private List<Line> lines() {
        List<Line> lines = new ArrayList<>(List.of(new Line(0, new ArrayList<>())));
        Deque<Boolean> broken = new ArrayDeque<>(List.of(false));
        int indent = 0;
        long origin = 0;
        for (int i = 0; i < glyphs.size(); i++) {
            Glyph glyph = glyphs.get(i);
            boolean overflows = before[reach[i]] - origin > width;
            boolean fills = glyph == Layout.WRAP || (glyph == Layout.BREAK && indent > DEEPEST);
            if (glyph == Layout.LINE || (fills ? overflows : glyph == Layout.BREAK && broken.element())) {
                lines.add(new Line(Math.min(indent, DEEPEST), new ArrayList<>()));
                origin = before[i + 1] - (long) STEP * Math.min(indent, DEEPEST);
            } else if (glyph == Layout.OPEN) {
                broken.push(overflows);
            } else if (glyph == Layout.CLOSE) {
                broken.pop();
            } else if (glyph == Layout.INDENT || glyph == Layout.OUTDENT) {
                indent += glyph == Layout.INDENT ? 1 : -1;
            } else {
                lines.get(lines.size() - 1)
                        .glyphs
                        .add(glyph == Layout.BREAK || glyph == Layout.WRAP ? Layout.SPACE : glyph);
            }
        }
        return lines;
    }
}
