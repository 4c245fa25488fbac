package sepl.workspace.statements;

import java.text.Normalizer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import sepl.sl.model.Model;
import sepl.text.Cursor;
import sepl.text.Span;
import sepl.text.Spelling;
import sepl.text.TokenKind;
import sepl.text.Tokens;

/** Warns of names that are read as new variables or locations, and were surely meant as something else. */
final class LookAlikes {
    /** What other languages call {@code nil}, in any letter case. */
    private static final List<String> NULLS = List.of("null", "nullptr");

    private static final int FIRST_STYLED = 0x1D400;
    private static final int LAST_STYLED = 0x1D7FF;
    private static final int ITALIC_H = 0x210E;
    private static final int MOST_NAMED = 5;

    private LookAlikes() {}

    static void warnOfNullVariables(Map<String, Span> variables, Progress progress) {
        for (String name : variables.keySet()) {
            for (String word : NULLS) {
                if (name.equalsIgnoreCase(word)) {
                    progress.warn(
                            "`" + name + "` is a variable here",
                            variables.get(name),
                            "the pointer to nowhere is written `nil`");
                }
            }
        }
    }

    /** The model's literal starts at this token, and has just been read. */
    static void warnOfNullLocations(Cursor in, Model model, int start, Progress progress) {
        Tokens tokens = in.tokens();
        for (int at = start; at < in.position(); at++) {
            if (isNull(tokens, at) && !tokens.is(at + 1, ":")) {
                int location = model.locationNamed(tokens.text(at));
                if (location >= 0 && model.cell(location) == null) {
                    progress.warn(
                            "`" + tokens.text(at) + "` is a dangling location here",
                            tokens.span(at),
                            "the pointer to nowhere is written `nil`");
                }
                return;
            }
        }
    }

    private static boolean isNull(Tokens tokens, int at) {
        for (String word : NULLS) {
            if (tokens.isWord(at, word)) {
                return true;
            }
        }
        return false;
    }

    /** Mathematics that is copied from a PDF has letters of its own for bold and italic. */
    static void warnOfStyledLetters(Cursor in, Progress progress) {
        Tokens tokens = in.tokens();
        if (!isStyled(in.rest().text())) {
            return;
        }
        Map<String, Span> places = new LinkedHashMap<>();
        for (int at = 0; at < tokens.size() && places.size() < MOST_NAMED; at++) {
            if (tokens.kind(at) == TokenKind.NAME && isStyled(tokens.text(at))) {
                places.putIfAbsent(
                        "`" + Normalizer.normalize(tokens.text(at), Normalizer.Form.NFKC) + "`", tokens.span(at));
            }
        }
        if (!places.isEmpty()) {
            progress.warn(
                    "bold and italic letters, as from a PDF, differ from plain ones, so they make new names here",
                    places.values().iterator().next(),
                    "write " + Spelling.list(List.copyOf(places.keySet()), "and") + " in plain letters");
        }
    }

    private static boolean isStyled(String text) {
        for (int i = 0; i < text.length(); i++) {
            int letter = text.codePointAt(i);
            if (letter == ITALIC_H || (letter >= FIRST_STYLED && letter <= LAST_STYLED)) {
                return true;
            }
        }
        return false;
    }
}
