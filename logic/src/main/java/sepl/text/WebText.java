package sepl.text;

import java.util.Locale;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The words of a web page, which is how a platform hands over what a student typed into its text box. */
final class WebText {
    private static final Pattern TAG = Pattern.compile("<(/?)(!--|[a-zA-Z][a-zA-Z0-9]*+|[!?])");
    private static final Pattern ENTITY = Pattern.compile("&(?:#(\\d{1,7})|#[xX](\\p{XDigit}{1,6})|([a-zA-Z]{2,8}));");
    private static final Set<String> ASIDES = Set.of("script", "style", "title", "svg");
    private static final Set<String> BLOCKS =
            Set.of("p", "div", "pre", "li", "tr", "td", "h1", "h2", "h3", "h4", "h5", "h6", "blockquote", "body");

    /** The named characters that can stand in a statement: each name, then its character. */
    private static final String NAMED = " lt< gt> amp& quot\" apos' nbsp\u00A0 and∧ or∨ not¬ exist∃ forall∀ ne≠ le≤ ge≥"
            + " rarr→ rArr⇒ hArr⇔ lowast∗ minus− ndash– perp⊥ muμ nuν prime′ hellip… lsquo‘ rsquo’ ldquo“ rdquo”"
            + " map↦ mapsto↦ aumlä oumlö uumlü szligß eacuteé egraveè agraveà ccedilç ntildeñ ";

    private WebText() {}

    static String of(String html) {
        StringBuilder text = new StringBuilder();
        Matcher tag = TAG.matcher(html);
        boolean preformatted = false;
        int at = 0;
        while (tag.find(at)) {
            append(text, html.substring(at, tag.start()), preformatted);
            String name = tag.group(2).toLowerCase(Locale.ROOT);
            boolean opens = tag.group(1).isEmpty();
            String end = name.equals("!--") ? "-->" : ">";
            if (opens && ASIDES.contains(name)) {
                end = "</" + tag.group(2) + ">";
            }
            int found = html.indexOf(end, tag.end());
            at = found < 0 ? html.length() : found + end.length();
            if (name.equals("pre")) {
                preformatted = opens;
            }
            if (name.equals("br") || (BLOCKS.contains(name) && !atLineStart(text))) {
                text.append('\n');
            }
        }
        append(text, html.substring(at), preformatted);
        return text.toString();
    }

    private static boolean atLineStart(StringBuilder text) {
        return text.isEmpty() || text.charAt(text.length() - 1) == '\n';
    }

    private static void append(StringBuilder text, String written, boolean preformatted) {
        String spaced = preformatted ? written : written.replaceAll("\\s+", " ");
        if (!preformatted && atLineStart(text) && spaced.startsWith(" ")) {
            spaced = spaced.substring(1);
        }
        text.append(ENTITY.matcher(spaced).replaceAll(entity -> Matcher.quoteReplacement(character(entity))));
    }

    private static String character(MatchResult entity) {
        if (entity.group(3) != null) {
            Matcher named =
                    Pattern.compile(" " + entity.group(3) + "([^a-zA-Z ])").matcher(NAMED);
            return named.find() ? named.group(1) : "\uFFFD";
        }
        int code = entity.group(1) == null ? Integer.parseInt(entity.group(2), 16) : Integer.parseInt(entity.group(1));
        return Character.isValidCodePoint(code) ? Character.toString(code) : "\uFFFD";
    }
}
