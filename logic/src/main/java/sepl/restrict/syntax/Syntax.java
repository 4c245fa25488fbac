package sepl.restrict.syntax;

import java.util.List;
import sepl.block.Excerpts;
import sepl.text.Lexicon;

/** The symbols of the language. {@code (*} opens no comment here, since {@code (*f) 0} is a call. */
public final class Syntax {
    /** The paper's marks for points in a program. They mean nothing. */
    public static final String PROGRAM_POINTS = "① ② ③ ④ ⑤ ⑥ ⑦ ⑧ ⑨";

    /** The name of a value that the reading of C has to use twice. No program can write it. */
    public static final String TEMPORARY = "this value";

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
                    "[",
                    "]",
                    "... …",
                    PROGRAM_POINTS,
                    "{",
                    "}"),
            List.of("//", "#", "/* */"));

    public static final Excerpts EXCERPTS = new Excerpts(LEXICON);

    private Syntax() {}

    public static String quoted(Expr expr) {
        return EXCERPTS.quoted(expr.span());
    }
}
