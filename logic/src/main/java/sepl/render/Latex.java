package sepl.render;

import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import sepl.document.Glyph;
import sepl.document.Glyph.Layout;
import sepl.document.Glyph.Role;
import sepl.document.Glyph.Word;
import sepl.document.Notation;
import sepl.document.Symbol;

/** Writes notation and words in the LaTeX that both pdflatex with amsmath and MathJax read. */
final class Latex {
    private static final Set<Symbol> WANTS_SPACE_AFTER =
            Set.of(Symbol.DOT, Symbol.COMMA, Symbol.SEMICOLON, Symbol.COLON);
    /** LaTeX would set these more tightly than the comparisons between them. */
    private static final Set<Symbol> CONNECTIVES =
            Set.of(Symbol.STAR, Symbol.AND, Symbol.OR, Symbol.WAND, Symbol.IMPLIES, Symbol.IFF);

    private static final Set<Symbol> OPENS = Set.of(Symbol.OPEN_PAREN, Symbol.OPEN_BRACE, Symbol.OPEN_BRACKET);
    private static final Set<Symbol> CLOSES = Set.of(Symbol.CLOSE_PAREN, Symbol.CLOSE_BRACE, Symbol.CLOSE_BRACKET);

    private Latex() {}

    /** Each line as mathematics, indented. */
    static List<String> lines(Notation notation, int width) {
        return LineBreaker.lines(notation, width, true).stream()
                .map(line -> "\\quad ".repeat(line.indent()) + math(line.glyphs()))
                .toList();
    }

    /** With nothing on its left, LaTeX would set it as a sign. */
    private static boolean startsWithOperator(List<Glyph> glyphs) {
        return glyphs.size() > 1 && glyphs.get(0) instanceof Symbol && glyphs.get(1) == Layout.SPACE;
    }

    /** LaTeX spaces operators itself, so a space is written only between other things. */
    static String math(List<Glyph> all) {
        List<Glyph> glyphs = all.stream()
                .filter(glyph -> !LineBreaker.spelling(glyph, true).isEmpty())
                .toList();
        StringBuilder latex = new StringBuilder(startsWithOperator(glyphs) ? "{}" : "");
        for (int i = 0; i < glyphs.size(); i++) {
            Glyph glyph = glyphs.get(i);
            if (glyph instanceof Word word) {
                latex.append(word(word));
            } else if (glyph instanceof Symbol symbol) {
                latex.append(symbol.latex())
                        .append(
                                Character.isLetter(symbol.latex()
                                                .charAt(symbol.latex().length() - 1))
                                        ? " "
                                        : "");
            } else if (i > 0
                    && i + 1 < glyphs.size()
                    && (CONNECTIVES.contains(glyphs.get(i - 1)) || CONNECTIVES.contains(glyphs.get(i + 1)))) {
                latex.append("\\,");
            } else if (i > 0 && i + 1 < glyphs.size() && needsSpace(glyphs.get(i - 1), glyphs.get(i + 1))) {
                latex.append(glyphs.get(i - 1) == Symbol.COMMA ? " " : "\\; ");
            } else if (latex.length() > 0 && latex.charAt(latex.length() - 1) != ' ') {
                latex.append(' ');
            }
        }
        return latex.toString().strip();
    }

    private static boolean needsSpace(Glyph before, Glyph after) {
        boolean keyword = before instanceof Word word && word.role() == Role.KEYWORD;
        return keyword
                || WANTS_SPACE_AFTER.contains(before)
                || ((before instanceof Word || before == Symbol.WILDCARD || CLOSES.contains(before))
                        && (after instanceof Word || OPENS.contains(after)));
    }

    private static String word(Word word) {
        String text = word.text();
        if (text.matches("-?[0-9]+") || (word.role() == Role.VARIABLE && text.matches("[A-Za-z]'*"))) {
            return text;
        }
        String font = switch (word.role()) {
            case VARIABLE, LOCATION -> "\\mathit";
            case KEYWORD -> "\\mathbf";
            case NAME, CONSTANT -> "\\mathsf";
        };
        StringBuilder latex = new StringBuilder();
        for (Matcher piece = Pattern.compile("([A-Za-z0-9_]+)|('+)|([^\\x00-\\x7F]+)|(?s:.)")
                        .matcher(Characters.inert(text));
                piece.find(); ) {
            if (piece.group(1) != null) {
                latex.append(font)
                        .append('{')
                        .append(piece.group().replace("_", "\\_"))
                        .append('}');
            } else if (piece.group(3) != null || (piece.group(2) != null && piece.start() == 0)) {
                latex.append("\\text{").append(piece.group()).append('}');
            } else {
                latex.append(piece.group(2) != null ? piece.group() : sign(piece.group()));
            }
        }
        return latex.toString();
    }

    private static String sign(String character) {
        return switch (character) {
            case "\\" -> "\\backslash ";
            case "^" -> "\\hat{}";
            case "~" -> "\\sim ";
            case " ", "#", "$", "%", "&", "{", "}" -> "\\" + character;
            default -> "{" + character + "}";
        };
    }

    /** Words for LaTeX's text mode. */
    static String text(String words) {
        StringBuilder latex = new StringBuilder();
        for (char c : Characters.inert(words).toCharArray()) {
            latex.append(
                    switch (c) {
                        case '\\' -> "\\textbackslash{}";
                        case '^' -> "\\textasciicircum{}";
                        case '~' -> "\\textasciitilde{}";
                        case '<' -> "\\textless{}";
                        case '>' -> "\\textgreater{}";
                        case '|' -> "\\textbar{}";
                        case '#', '$', '%', '&', '_', '{', '}' -> "\\" + c;
                        case '[', ']', '-', '!', '`' -> "{" + c + "}";
                        default -> String.valueOf(c);
                    });
        }
        return latex.toString();
    }
}
