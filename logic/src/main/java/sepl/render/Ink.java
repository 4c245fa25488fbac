package sepl.render;

import java.util.ArrayList;
import java.util.List;
import sepl.document.Glyph;
import sepl.document.Glyph.Role;
import sepl.document.Glyph.Word;
import sepl.document.Graph;
import sepl.document.Notation;
import sepl.document.Prose;

/** Writes notation and prose for a terminal. */
final class Ink {
    /** The ANSI styles in use. None is the only sign of what it marks. */
    enum Colour {
        GOOD("1;32"),
        BAD("1;31"),
        UNSURE("1;33"),
        STRONG("1"),
        FAINT("2"),
        MADE("1;4"),
        KEYWORD("35"),
        CONSTANT("36"),
        LOCATION("33"),
        MARGIN("34");

        private final String code;

        Colour(String code) {
            this.code = code;
        }
    }

    private final TextStyle style;

    Ink(TextStyle style) {
        this.style = style;
    }

    String paint(Colour colour, String text) {
        return style.colour() && !text.isEmpty() ? "\u001B[" + colour.code + "m" + text + "\u001B[0m" : text;
    }

    /** In the colour of a part of a formula that owns cells. */
    String owned(int owner, String text) {
        List<Colour> colours = List.of(Colour.MARGIN, Colour.LOCATION, Colour.CONSTANT, Colour.KEYWORD);
        return owner == Graph.NO_OWNER ? text : paint(colours.get(owner % colours.size()), text);
    }

    /** The columns that painted text takes. */
    static int width(String painted) {
        return Characters.width(painted.indexOf('\u001B') < 0 ? painted : painted.replaceAll("\u001B\\[[0-9;]*m", ""));
    }

    List<String> lines(Notation notation, int width) {
        List<String> lines = new ArrayList<>();
        boolean hasMark = notation.hasMark();
        Stretches stretches = new Stretches();
        for (LineBreaker.Line line : LineBreaker.lines(notation, width, style.unicode())) {
            String pointer = hasMark ? "  " : "";
            if (line.marked()) {
                pointer = style.unicode() ? "▶ " : "> ";
            }
            String margin = pointer + " ".repeat(LineBreaker.STEP * line.indent());
            StringBuilder text = new StringBuilder(margin);
            StringBuilder underline = new StringBuilder(" ".repeat(margin.length()));
            for (Stretches.Stretch stretch : stretches.of(line.glyphs())) {
                String written = glyphs(stretch.glyphs());
                String sign = style.unicode() ? "‾" : "^";
                text.append(stretch.made() ? underlined(stretch.glyphs()) : written);
                underline.append((stretch.made() ? sign : " ").repeat(width(written)));
            }
            lines.add(text.toString());
            if (!style.colour() && !underline.toString().isBlank()) {
                lines.add(underline.toString().stripTrailing());
            }
        }
        return lines;
    }

    private String underlined(List<Glyph> glyphs) {
        return paint(Colour.MADE, new Ink(new TextStyle(style.unicode(), false, style.width())).glyphs(glyphs));
    }

    String glyphs(List<Glyph> glyphs) {
        StringBuilder text = new StringBuilder();
        for (Glyph glyph : glyphs) {
            String spelling = LineBreaker.spelling(glyph, style.unicode());
            text.append(glyph instanceof Word word ? word(word.role(), Characters.inert(spelling)) : spelling);
        }
        return text.toString();
    }

    private String word(Role role, String text) {
        return switch (role) {
            case KEYWORD -> paint(Colour.KEYWORD, text);
            case CONSTANT -> paint(Colour.CONSTANT, text);
            case LOCATION -> paint(Colour.LOCATION, text);
            case VARIABLE, NAME -> text;
        };
    }

    String prose(Prose prose) {
        return String.join(" ", pieces(prose));
    }

    /** Lines that break between words, but not inside notation. All but the first start with {@code hanging}. */
    List<String> wrapped(Prose prose, int width, String hanging) {
        List<String> lines = new ArrayList<>();
        StringBuilder line = new StringBuilder();
        int used = 0;
        for (String piece : pieces(prose)) {
            if (used > 0 && used + 1 + width(piece) > width) {
                lines.add(line.toString());
                line = new StringBuilder(hanging);
                used = hanging.length();
            } else if (used > 0) {
                line.append(' ');
                used++;
            }
            line.append(piece);
            used += width(piece);
        }
        lines.add(line.toString());
        return lines;
    }

    private List<String> pieces(Prose prose) {
        List<String> pieces = new ArrayList<>();
        StringBuilder piece = new StringBuilder();
        boolean quoted = false;
        for (Prose.Run run : prose.runs()) {
            if (run instanceof Prose.Inline inline) {
                piece.append(glyphs(inline.notation().glyphs()));
                continue;
            }
            String words = Characters.inert(((Prose.Words) run).text());
            for (int i = 0; i < words.length(); i++) {
                char c = words.charAt(i);
                quoted ^= c == '`';
                if (c == ' ' && !quoted) {
                    pieces.add(piece.toString());
                    piece.setLength(0);
                } else {
                    piece.append(c);
                }
            }
        }
        pieces.add(piece.toString());
        return pieces;
    }
}
