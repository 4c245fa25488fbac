package sepl.restrict.syntax;

import java.util.List;
import sepl.block.Excerpts;
import sepl.text.Lexicon;

/** The symbols of the language. {@code (*} opens no comment here, since {@code (*f) 0} is a call. */
public final class Syntax {
    public static final Lexicon LEXICON = new Lexicon(
            List.of(
                    "let",
                    "in",
                    "if",
                    "then",
                    "else",
                    "fun λ \\",
                    "ref",
                    "restrict",
                    "true",
                    "false",
                    "_",
                    "-> →",
                    ":= ≔",
                    "= ==",
                    "!= <> ≠",
                    "<",
                    "<= ≤",
                    ">",
                    ">= ≥",
                    "+",
                    "-",
                    "* ∗",
                    "!",
                    ";",
                    ",",
                    ".",
                    "(",
                    ")",
                    "{",
                    "}"),
            List.of("//", "#", "/* */"));

    public static final Excerpts EXCERPTS = new Excerpts(LEXICON);

    private Syntax() {}

    public static String quoted(Expr expr) {
        return EXCERPTS.quoted(expr.span());
    }
}
