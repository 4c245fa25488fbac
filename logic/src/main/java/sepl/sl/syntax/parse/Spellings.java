package sepl.sl.syntax.parse;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import sepl.text.Lexicon;

/** Every way to write the symbols of the language. */
public final class Spellings {
    /** A backslash and a name, as in LaTeX, for each symbol that a keyboard lacks. */
    public static final SortedMap<String, String> ESCAPES =
            escapes("mapsto ↦ hookrightarrow ↪ ast ∗ sep ∗ wand −∗ multimap ⊸ land ∧ wedge ∧ lor ∨ vee ∨ lnot ¬ neg ¬"
                    + " Rightarrow ⇒ implies ⇒ to → Leftrightarrow ⇔ iff ⇔ exists ∃ forall ∀ mu μ nu ν top ⊤ bot ⊥"
                    + " neq ≠ ne ≠ leq ≤ le ≤ geq ≥ ge ≥ models ⊨ vDash ⊨ vdash ⊢");

    public static final Lexicon LEXICON = new Lexicon(
            withEscapes(
                    "|-> ↦ ⟼",
                    "~> ↪",
                    "* ∗ ⁎ ✱ ⋆ ★ ＊",
                    "-* --* −∗ −−∗ −⋆ −−⋆ ⊸",
                    "&& and /\\ ∧",
                    "|| or \\/ ∨",
                    "! not ¬ ~",
                    "=> ==> ⇒ → ⟹",
                    "<=> <==> ⇔ ↔ ⟺",
                    "exists ∃",
                    "forall ∀",
                    "mu μ µ",
                    "nu ν",
                    "true ⊤",
                    "false ⊥",
                    "nil",
                    "emp",
                    "_",
                    "|= ⊨ ⊧",
                    "|- ⊢",
                    "-||- ⊣⊢",
                    "= ==",
                    "!= ≠ =\u0338",
                    "<",
                    "<= ≤ ⩽",
                    ">",
                    ">= ≥ ⩾",
                    "+",
                    "-",
                    "/",
                    "%",
                    ":= ≔",
                    ":",
                    ";",
                    ",",
                    ".",
                    "(",
                    ")",
                    "[",
                    "]",
                    "{",
                    "}"),
            List.of("//", "#"));

    private Spellings() {}

    private static SortedMap<String, String> escapes(String pairs) {
        String[] words = pairs.split(" ", -1);
        SortedMap<String, String> escapes = new TreeMap<>();
        for (int i = 0; i < words.length; i += 2) {
            escapes.put("\\" + words[i], words[i + 1]);
        }
        return Collections.unmodifiableSortedMap(escapes);
    }

    private static List<String> withEscapes(String... entries) {
        List<String> all = new ArrayList<>();
        for (String entry : entries) {
            List<String> spellings = List.of(entry.split(" ", -1));
            StringBuilder more = new StringBuilder(entry);
            for (Map.Entry<String, String> escape : ESCAPES.entrySet()) {
                if (spellings.contains(escape.getValue())) {
                    more.append(' ').append(escape.getKey());
                }
            }
            all.add(more.toString());
        }
        return all;
    }
}
