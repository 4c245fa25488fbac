package sepl.render;

import java.util.function.Function;
import java.util.function.UnaryOperator;
import sepl.document.Notation;
import sepl.document.Prose;

/** Writes prose in a format that sets words, things to type, and notation each in its own way. */
final class Spans {
    private Spans() {}

    static String of(
            Prose prose, UnaryOperator<String> words, UnaryOperator<String> code, Function<Notation, String> notation) {
        StringBuilder result = new StringBuilder();
        StringBuilder pending = new StringBuilder();
        for (Prose.Run run : prose.runs()) {
            if (run instanceof Prose.Inline inline) {
                flush(pending, result, words, code);
                result.append(notation.apply(inline.notation()));
            } else {
                pending.append(((Prose.Words) run).text());
            }
        }
        flush(pending, result, words, code);
        return result.toString();
    }

    private static void flush(
            StringBuilder pending, StringBuilder result, UnaryOperator<String> words, UnaryOperator<String> code) {
        String[] pieces = pending.toString().split("`", -1);
        for (int i = 0; i < pieces.length; i++) {
            boolean unmatched = i % 2 == 1 && i == pieces.length - 1;
            result.append(unmatched ? words.apply("`" + pieces[i]) : (i % 2 == 1 ? code : words).apply(pieces[i]));
        }
        pending.setLength(0);
    }
}
