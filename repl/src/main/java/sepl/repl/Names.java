package sepl.repl;

import java.text.Normalizer;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** Makes the names that students chose safe to print and to name a page by. */
final class Names {
    private static final Pattern ACTIVE =
            Pattern.compile("[\\p{Cc}\\p{Zl}\\p{Zp}\\u061C\\u200E\\u200F\\u202A-\\u202E\\u2066-\\u2069]");

    private Names() {}

    /** With a space for each character that could act on a terminal or turn the text around. */
    static String inert(String text) {
        return ACTIVE.matcher(text).replaceAll(" ");
    }

    /** The name of a submission's feedback page, which is none of those taken so far. */
    static String page(String name, Set<String> taken) {
        String plain = name.replaceAll("(?i)\\.(ipynb|sepl)$", "")
                .replaceAll("[^\\p{L}\\p{M}\\p{N}_]+", "-")
                .replaceAll("^-|-$", "");
        String stem = plain.isEmpty()
                ? "submission"
                : plain.substring(
                        0, plain.offsetByCodePoints(0, Math.min(60, plain.codePointCount(0, plain.length()))));
        String page = stem;
        for (int number = 2; !taken.add(folded(page)); number++) {
            page = stem + "-" + number;
        }
        return page + ".html";
    }

    /** One spelling for names that some file systems take to be the same. */
    static String folded(String name) {
        return Normalizer.normalize(name, Normalizer.Form.NFC).toLowerCase(Locale.ROOT);
    }
}
