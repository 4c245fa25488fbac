package sepl.ufrl.syntax;

import java.util.List;
import sepl.text.Lexicon;

/** The symbols of the language. */
public final class Syntax {
    public static final Lexicon LEXICON = new Lexicon(
            List.of(
                    "(",
                    ")",
                    "[",
                    "]",
                    "{",
                    "}",
                    ",",
                    ";",
                    ":",
                    "::",
                    ":=",
                    ".",
                    "..",
                    "?",
                    "_",
                    "|",
                    "↓",
                    "∅",
                    "∈",
                    "+ ∪",
                    "-",
                    "* ∗ ∩",
                    "/",
                    "%",
                    "= ==",
                    "!= ≠",
                    "<",
                    "<= ≤ ⊆",
                    ">",
                    ">= ≥",
                    "!!",
                    "! ¬",
                    "&& ∧",
                    "|| ∨",
                    "=> ==> ⇒",
                    "<=> <==> ⇔",
                    "|-> ↦",
                    "-* −∗",
                    "true",
                    "false",
                    "null nil",
                    "forall ∀",
                    "exists ∃"),
            List.of("//", "#", "/* */"));

    private Syntax() {}
}
