package sepl.regions.syntax;

import java.util.List;
import java.util.stream.Collectors;
import sepl.block.Excerpts;
import sepl.text.Lexicon;
import sepl.text.Spelling;

/** The symbols of the language. */
public final class Syntax {
    public static final Lexicon LEXICON = new Lexicon(
            List.of(
                    "let",
                    "in",
                    "if",
                    "then",
                    "else",
                    "while",
                    "do",
                    "done",
                    "fun λ",
                    "true",
                    "false",
                    "_",
                    "<- ←",
                    "-> →",
                    ":=",
                    "=> ==> ⇒",
                    "|| or \\/ ∨",
                    "&& and /\\ ∧",
                    "! not ¬",
                    "= ==",
                    "!= <> ≠",
                    "<",
                    "<= ≤",
                    ">",
                    ">= ≥",
                    "+",
                    "-",
                    "* ×",
                    "/",
                    "%",
                    ";",
                    ",",
                    ".",
                    ":",
                    "(",
                    ")",
                    "{",
                    "}",
                    "[",
                    "]",
                    "|-> ↦",
                    "…",
                    "∀",
                    "∃"),
            List.of("//", "#", "/* */", "(* *)"));

    public static final Excerpts EXCERPTS = new Excerpts(LEXICON);

    private Syntax() {}

    public static String quoted(Expr expr) {
        return EXCERPTS.quoted(expr.span());
    }

    /** An expression followed by fields, between backquotes. */
    public static String quoted(Expr start, List<String> path) {
        return quoted(EXCERPTS.text(start.span()), path);
    }

    public static String quoted(String start, List<String> path) {
        List<String> shown = path.size() <= 8
                ? path
                : List.of(
                        path.get(0),
                        path.get(1),
                        "(" + Spelling.count(path.size() - 3, "field") + ")",
                        path.get(path.size() - 1));
        return "`" + start + shown.stream().map(field -> "." + field).collect(Collectors.joining()) + "`";
    }
}
