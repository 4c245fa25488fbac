package sepl.ownership.syntax;

import java.util.List;
import sepl.block.Excerpts;
import sepl.text.Lexicon;

/** The symbols of the language. */
public final class Syntax {
    public static final Lexicon LEXICON = new Lexicon(
            List.of(
                    "(", ")", "[", "]", "{", "}", ",", ";", ":", ".", ":=", "<- ←", "= ==", "!= ≠", "<", "<= ≤", ">",
                    ">= ≥", "+", "-", "* ∗", "%", "&&", "||", "/\\ ∧", "\\/ ∨", "=> ⇒ ⟹", "~", "$", "! ¬", "/", "⋆ ★",
                    "⊤", "⊥", "^", "|-> ↦"),
            List.of("//", "/* */ nested"));

    public static final Excerpts EXCERPTS = new Excerpts(LEXICON);

    private Syntax() {}

    /** As in "`x := 1` at line 3". */
    public static String place(Instruction instruction) {
        return EXCERPTS.quoted(instruction.span()) + " at line "
                + instruction.span().line();
    }
}
