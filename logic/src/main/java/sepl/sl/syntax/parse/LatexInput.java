package sepl.sl.syntax.parse;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads LaTeX as it is pasted from slides or from {@code latex}: it drops delimiters, fonts and spacing, and leaves
 * text that the lexer knows. Comments and strings stay as they are, and so do line ends.
 */
public final class LatexInput {
    /** Commands that only change how their argument looks. */
    private static final Set<String> FONTS = words(
            "mathsf mathit mathbf mathrm mathtt mathcal mathbb mathnormal boldsymbol text textsf textit textbf textrm"
                    + " texttt textsc textnormal emph mbox operatorname ensuremath mathrel mathbin mathop mathord");

    private static final Set<String> IGNORED =
            words("left right big Big bigg Bigg bigl bigr Bigl Bigr biggl biggr sf it bf rm tt displaystyle textstyle"
                    + " nonumber notag ! ( ) [ ]");

    private static final Set<String> SPACES = words("quad qquad enspace thinspace , ; : > \\");

    /** Beside these, the lexer itself knows {@link Spellings#ESCAPES}. */
    private static final Map<String, String> SYMBOLS = pairs(
            "star ∗ times * cdot * bmod % mod % % % _ _ { { } } lbrace { rbrace } coloneqq := colon : ldotp . ldots ..."
                    + " dots ... longmapsto ↦ rightarrow → Longrightarrow ⇒ Longleftrightarrow ⇔ leftrightarrow ⇔"
                    + " leqslant ≤ geqslant ≥ lt < gt > dashv ⊣ magicwand −∗ sepimp −∗ sepcon ∗ emp emp nil nil"
                    + " prime ' alpha α beta β gamma γ delta δ epsilon ε varepsilon ε ell ℓ lambda λ pi π rho ρ"
                    + " sigma σ tau τ phi φ varphi φ psi ψ omega ω");

    private static final Pattern COMMAND = Pattern.compile("\\\\([A-Za-z]+|[^A-Za-z/\\n])");
    private static final Pattern LAYOUT = Pattern.compile("\\\\(?:(?:begin|end)\\{[a-z*]+}(?:(?<=array})\\{[lcr|@ ]*})?"
            + "|hspace\\*?\\{[^{}\\n]*}|m?kern *-?[0-9.]+ *[a-z]{2}|(?:left|right)\\.|\\\\\\[[0-9.]+[a-z]{2}])");
    private static final Pattern KEPT = Pattern.compile("(?://|#)[^\\n]*|[\"“”„][^\"“”„\\n]*[\"“”„]|&&|~>|\\\\/");

    /** Outside delimiters a brace is sepl's own, unless it is one of these, which hold no formula or model. */
    private static final Pattern GROUP =
            Pattern.compile("\\{(?:[-:*,]|\\\\ast|\\\\star)}|\\{\\\\(?:sf|it|bf|rm|tt)\\b|\\{}(?=\\s*[-+\\\\])");

    private final String text;
    private final StringBuilder plain = new StringBuilder();

    /** For each brace that is open, whether it only groups. */
    private final Deque<Boolean> braces = new ArrayDeque<>();

    private int at;
    private boolean delimited;
    private boolean argumentNext;
    private boolean marked;

    private LatexInput(String text) {
        this.text = text;
    }

    /** Null if the text has no LaTeX beyond the names of symbols that the lexer reads by itself. */
    public static @Nullable String plain(String text) {
        if (text.indexOf('\\') < 0 && text.indexOf('$') < 0) {
            return null;
        }
        LatexInput input = new LatexInput(text);
        while (input.at < text.length()) {
            input.step();
        }
        return input.marked ? input.plain.toString().replaceAll("⊣\\s*⊢", "⊣⊢") : null;
    }

    private void step() {
        String kept = lookingAt(KEPT);
        if (kept != null) {
            put(kept, kept.length());
        } else if (text.startsWith("/\\", at) && !isFontAt(at + 1)) {
            put("/\\", 2);
        } else if (text.charAt(at) == '\\') {
            command();
        } else {
            character(text.charAt(at));
        }
    }

    private boolean isFontAt(int offset) {
        Matcher command = COMMAND.matcher(text).region(offset, text.length());
        return command.lookingAt() && FONTS.contains(command.group(1)) && text.startsWith("{", command.end());
    }

    private void command() {
        String layout = lookingAt(LAYOUT);
        String written = layout == null ? lookingAt(COMMAND) : layout;
        if (written == null) {
            put("\\", 1);
            return;
        }
        String name = written.substring(1);
        String escaped = Spellings.ESCAPES.get(written);
        String replacement = layout == null ? replacement(name) : spaceFor(layout);
        marked |= replacement != null;
        argumentNext = FONTS.contains(name);
        if (name.equals("(") || name.equals("[") || name.equals(")") || name.equals("]")) {
            delimited = name.equals("(") || name.equals("[");
        }
        if (replacement == null) {
            put(escaped == null ? written : escaped, written.length());
        } else {
            put(replacement, written.length());
        }
    }

    /** A kern joins the two halves of a wand, so it leaves no space. */
    private static String spaceFor(String layout) {
        return layout.contains("kern") || layout.startsWith("\\hspace{-") ? "" : " ";
    }

    private @Nullable String replacement(String name) {
        if (FONTS.contains(name) || IGNORED.contains(name) || (name.equals("not") && text.startsWith("=", at + 4))) {
            return name.equals("not") ? "!" : "";
        }
        return SPACES.contains(name) || name.equals(" ") ? " " : SYMBOLS.get(name);
    }

    private void character(char c) {
        switch (c) {
            case '$' -> {
                marked = true;
                delimited = !delimited;
                put("", text.startsWith("$$", at) ? 2 : 1);
            }
            case '{' -> {
                boolean subscript = at > 0 && "_^".indexOf(text.charAt(at - 1)) >= 0;
                braces.push(delimited || argumentNext || subscript || isInGroup() || lookingAt(GROUP) != null);
                argumentNext = false;
                put(isInGroup() ? "" : "{", 1);
            }
            case '}' -> put(!braces.isEmpty() && braces.pop() ? "" : "}", 1);
            case '&' -> put(" ", 1);
            case '^' -> put(text.startsWith("\\prime", at + 1) || text.startsWith("{\\prime", at + 1) ? "" : "^", 1);
            case '~' -> put(isTie() ? " " : "~", 1);
            default -> put(String.valueOf(c), 1);
        }
    }

    private boolean isInGroup() {
        return !braces.isEmpty() && braces.element();
    }

    /** In LaTeX a tilde is a space, and in sepl it negates what follows. */
    private boolean isTie() {
        return delimited || isInGroup() || (at > 0 && " \t\n({".indexOf(text.charAt(at - 1)) < 0);
    }

    private @Nullable String lookingAt(Pattern pattern) {
        Matcher matcher = pattern.matcher(text).region(at, text.length());
        return matcher.lookingAt() ? matcher.group() : null;
    }

    private void put(String replacement, int length) {
        plain.append(replacement);
        at += length;
    }

    private static Set<String> words(String list) {
        return Set.of(list.split(" ", -1));
    }

    private static Map<String, String> pairs(String list) {
        String[] words = list.split(" ", -1);
        Map<String, String> pairs = new HashMap<>();
        for (int i = 0; i < words.length; i += 2) {
            pairs.put(words[i], words[i + 1]);
        }
        return pairs;
    }
}
