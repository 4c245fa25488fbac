package sepl.render;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import sepl.document.Glyph;
import sepl.document.Glyph.Layout;
import sepl.document.Glyph.Role;
import sepl.document.Glyph.Word;
import sepl.document.Notation;
import sepl.document.Symbol;

/**
 * Sets notation in HTML so that the browser breaks it to fit, whatever the width.
 *
 * <p>The notation is cut at its loosest gaps into parts, those at theirs, and so on, and each part is an inline block. A
 * browser moves an inline block to the next line whole before it breaks inside it, so lines end at the loosest gaps that
 * will do, as they would after Oppen (1980). Only inline styles are used, which an untrusted notebook keeps.
 */
final class HtmlNotation {
    /** Deeper parts are filled like words, and deeper lines no longer indented, or little room would be left. */
    private static final int DEEPEST_PART = 24;

    private static final int DEEPEST_INDENT = 8;

    /** Longer notation is set as lines of plain text, which is far lighter on the browser. */
    private static final int MOST_GLYPHS = 6000;

    /** The parts of a formula fill their lines, which saves height. Those of a longer one get a line each. */
    private static final int LONGEST_FILLED = 240;

    /** What has no gap is broken at its spaces if it must be, unless it is as short as this. */
    private static final int LONGEST_UNBROKEN = 16;

    /** Jupyter pads code. As an inline block it takes that from the width of its parts, and does not add it. */
    private static final String CODE = "<code style=\"display:inline-block;baseline-source:first;text-indent:0\">";

    private static final String MATH_FONT = "font-family:Cambria,STIXGeneral,'DejaVu Serif',serif";

    /** Sets the assertions of a proof outline apart from its commands, on a light page or a dark one. */
    private static final String ASSERTION = "#2b7bd0";

    /**
     * What stands between two gaps.
     *
     * @param depth how many groups are open at the gap before it
     * @param indent how far it is indented if it starts a line
     * @param firm whether it always starts one
     */
    private record Piece(List<Glyph> glyphs, int depth, int indent, boolean firm) {}

    private final TextStyle style;
    private final Notation notation;
    private final boolean source;
    private final Stretches stretches = new Stretches();
    private final StringBuilder html = new StringBuilder();
    private int openBraces;
    private boolean endsHighlighted;

    HtmlNotation(Notation notation, TextStyle style) {
        this.notation = notation;
        this.style = style;
        this.source = notation.glyphs().stream().anyMatch(HtmlNotation::isOfSource);
    }

    /** Programs, models and definitions are set as they are typed, and all else as mathematics. */
    private static boolean isOfSource(Glyph glyph) {
        if (glyph instanceof Word word) {
            return word.role() == Role.KEYWORD
                    && !word.text().equals("let")
                    && !word.text().equals("in");
        }
        return glyph == Symbol.BECOMES || glyph == Layout.MARK;
    }

    /** Within a line of words. It stays in one piece if a line has room for it. */
    String inline() {
        if (notation.glyphs().size() > MOST_GLYPHS) {
            return "<code>" + Markup.outsideMath(new Ink(style).glyphs(notation.glyphs())) + "</code>";
        }
        html.append(source ? CODE : "<span class=\"sepl-math\" style=\"" + MATH_FONT + "\">");
        part(pieces(new BitSet()), 0, 0, false);
        return html.append(source ? "</code>" : "</span>").toString();
    }

    /** On lines of its own. */
    String display() {
        if (notation.glyphs().size() > MOST_GLYPHS) {
            return Markup.lines(String.join("\n", new Ink(style).lines(notation, style.width())));
        }
        html.append(source ? Markup.PRE : "<div class=\"sepl-math\" style=\"margin:0.2em 0;" + MATH_FONT + "\">");
        boolean hasMark = notation.hasMark();
        List<Piece> pieces = pieces(LineBreaker.firmBreaks(notation, source ? style.width() : LONGEST_FILLED));
        int start = 0;
        for (int end = 1; end <= pieces.size(); end++) {
            if (end == pieces.size() || pieces.get(end).firm()) {
                line(pieces.subList(start, end), hasMark);
                start = end;
            }
        }
        return html.append(source ? "</pre>" : "</div>").toString();
    }

    private List<Piece> pieces(BitSet firm) {
        List<Piece> pieces = new ArrayList<>(List.of(new Piece(new ArrayList<>(), 0, 0, false)));
        int depth = 0;
        int indent = 0;
        for (int i = 0; i < notation.glyphs().size(); i++) {
            Glyph glyph = notation.glyphs().get(i);
            if (glyph == Layout.OPEN || glyph == Layout.CLOSE) {
                depth += glyph == Layout.OPEN ? 1 : -1;
            } else if (glyph == Layout.INDENT || glyph == Layout.OUTDENT) {
                indent += glyph == Layout.INDENT ? 1 : -1;
            } else if (glyph == Layout.BREAK || glyph == Layout.WRAP || glyph == Layout.LINE) {
                pieces.add(new Piece(new ArrayList<>(), depth, Math.min(indent, DEEPEST_INDENT), firm.get(i)));
            } else {
                pieces.get(pieces.size() - 1).glyphs().add(glyph);
            }
        }
        return pieces;
    }

    private void line(List<Piece> pieces, boolean roomForPointer) {
        List<Glyph> glyphs = new ArrayList<>();
        pieces.forEach(piece -> glyphs.addAll(piece.glyphs()));
        boolean marked = glyphs.contains(Layout.MARK);
        int indent = pieces.get(0).indent();
        String colour = source && isAssertion(glyphs) ? ";color:" + ASSERTION : "";
        html.append(
                "<div style=\"padding-left:" + (roomForPointer ? indent + 1 : indent) * 1.25 + "em" + colour + "\">");
        if (marked) {
            String margin = (indent + 1) * 1.25 + "em";
            html.append("<span style=\"float:left;margin-left:-" + margin + "\">▶</span><b>");
        }
        part(pieces, indent, 0, marked);
        html.append(marked ? "</b></div>" : "</div>");
    }

    /** Whether the line starts an assertion, or goes on with one. */
    private boolean isAssertion(List<Glyph> line) {
        if (openBraces == 0 && line.indexOf(Symbol.OPEN_BRACE) != 0) {
            return false;
        }
        for (Glyph glyph : line) {
            if (glyph == Symbol.OPEN_BRACE) {
                openBraces++;
            } else if (glyph == Symbol.CLOSE_BRACE) {
                openBraces--;
            }
        }
        return true;
    }

    /** Writes pieces as one inline block. {@code edge} is the indent of the line that it would start. */
    private void part(List<Piece> pieces, int edge, int nesting, boolean marked) {
        if (pieces.size() == 1 || nesting == DEEPEST_PART) {
            List<Glyph> glyphs = new ArrayList<>(pieces.get(0).glyphs());
            for (Piece piece : pieces.subList(1, pieces.size())) {
                glyphs.add(Layout.SPACE);
                glyphs.addAll(piece.glyphs());
            }
            if (new Notation(glyphs).toString().length() <= LONGEST_UNBROKEN) {
                html.append("<span style=\"white-space:pre\">");
            } else {
                open(1);
            }
            text(glyphs, marked);
            html.append("</span>");
            return;
        }
        Piece loosest = pieces.get(1);
        for (Piece piece : pieces.subList(2, pieces.size())) {
            if (piece.depth() < loosest.depth()
                    || (piece.depth() == loosest.depth() && piece.indent() < loosest.indent())) {
                loosest = piece;
            }
        }
        boolean hangs = loosest.indent() > edge || (!source && startsWithConnective(pieces.get(0)));
        open(hangs ? 1 : 0);
        int start = 0;
        for (int end = 1; end <= pieces.size(); end++) {
            if (end == pieces.size()
                    || (pieces.get(end).depth() == loosest.depth()
                            && pieces.get(end).indent() == loosest.indent())) {
                if (start > 0) {
                    boolean goesOn =
                            endsHighlighted && pieces.get(start).glyphs().indexOf(Layout.KEPT) != 0;
                    html.append(goesOn ? Markup.MARK + " </mark>" : " ");
                }
                part(pieces.subList(start, end), start == 0 ? edge : loosest.indent(), nesting + 1, marked);
                start = end;
            }
        }
        html.append("</span>");
    }

    /** Lines that go on with such a part must stand further in than the connective, which binds more loosely. */
    private static boolean startsWithConnective(Piece piece) {
        return piece.glyphs().indexOf(Layout.SPACE) == 1 && piece.glyphs().get(0) instanceof Symbol;
    }

    private void open(int hanging) {
        html.append("<span style=\"display:inline-block;baseline-source:first;text-indent:");
        html.append(hanging == 0 ? "0" : "-" + hanging + "em;padding-left:" + hanging + "em")
                .append("\">");
    }

    private void text(List<Glyph> glyphs, boolean marked) {
        for (Stretches.Stretch stretch : stretches.of(glyphs)) {
            boolean highlighted = marked || stretch.made();
            html.append(highlighted ? Markup.MARK : "");
            for (Glyph glyph : stretch.glyphs()) {
                html.append(glyph(glyph));
            }
            html.append(highlighted ? "</mark>" : "");
            endsHighlighted = highlighted;
        }
    }

    private String glyph(Glyph glyph) {
        String text = Markup.outsideMath(LineBreaker.spelling(glyph, !source || style.unicode()));
        if (source || !(glyph instanceof Word word)) {
            return text;
        }
        return switch (word.role()) {
            case VARIABLE, LOCATION -> "<i>" + text + "</i>";
            case KEYWORD -> "<b>" + text + "</b>";
            case NAME, CONSTANT -> text;
        };
    }
}
