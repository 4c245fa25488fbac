package sepl.ufrl.syntax;

import java.util.List;
import sepl.text.Cursor;
import sepl.text.Lexicon;
import sepl.text.Span;

/** The classes and routines of a block, and its client's statements. */
public record Program(List<ClassType> classes, List<Routine> routines, List<Statement> client, Span span) {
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

    public static Program read(Cursor in, Span span) {
        return new Linker(in).program(span);
    }

    public List<Field> fields() {
        return classes.stream().flatMap(type -> type.fields().stream()).toList();
    }
}
