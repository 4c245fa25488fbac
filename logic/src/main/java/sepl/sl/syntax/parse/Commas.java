package sepl.sl.syntax.parse;

import java.util.ArrayList;
import java.util.List;
import sepl.text.Tokens;

/** Looks ahead for the commas of one bracket. */
final class Commas {
    private Commas() {}

    /** The commas directly inside the bracket at {@code opener}, and not in a bracket within it. */
    static List<Integer> within(Tokens tokens, int opener) {
        List<Integer> commas = new ArrayList<>();
        int closer = tokens.partner(opener);
        int end = closer < 0 ? tokens.size() : closer;
        for (int at = opener + 1; at < end; at = Math.max(at, tokens.partner(at)) + 1) {
            if (tokens.is(at, ",")) {
                commas.add(at);
            }
        }
        return commas;
    }
}
