package sepl.text;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The symbols, reserved words and comment marks of one language. Each symbol has one canonical spelling. */
public final class Lexicon {
    /** One way to write a symbol. */
    record Form(String written, short symbol) {}

    private final List<String> symbols = new ArrayList<>();
    private final Map<Character, List<Form>> forms = new HashMap<>();
    private final List<Form> words = new ArrayList<>();
    private final String[][] comments;

    /**
     * Each entry lists the spellings of a symbol with spaces between, the canonical one first. A spelling in ASCII
     * letters is a reserved word, and matches in any letter case. A comment is one mark, which reaches to the end of
     * the line, or an opening and a closing mark with a space between, and then the word {@code nested} if such
     * comments nest.
     */
    public Lexicon(List<String> entries, List<String> comments) {
        this.comments = comments.stream().map(marks -> marks.split(" ", -1)).toArray(String[][]::new);
        for (String entry : entries) {
            String[] spellings = entry.split(" ", -1);
            short symbol = (short) symbols.size();
            symbols.add(spellings[0].intern());
            for (String written : spellings) {
                char first = plain(written.charAt(0));
                boolean word = (first >= 'a' && first <= 'z') || first == '_';
                (word ? words : forms.computeIfAbsent(first, c -> new ArrayList<>())).add(new Form(written, symbol));
            }
        }
    }

    String symbol(int number) {
        return symbols.get(number);
    }

    /** The offset after the comment that starts here: this one if none does, and -1 if it is never closed. */
    int afterComment(String text, int at) {
        for (String[] marks : comments) {
            if (text.startsWith(marks[0], at)) {
                if (marks.length > 2) {
                    return afterNested(text, at, marks[0], marks[1]);
                }
                int close = text.indexOf(marks.length == 1 ? "\n" : marks[1], at + marks[0].length());
                return marks.length == 1
                        ? (close < 0 ? text.length() : close)
                        : close < 0 ? -1 : close + marks[1].length();
            }
        }
        return at;
    }

    private static int afterNested(String text, int from, String open, String close) {
        int depth = 0;
        for (int at = from; at < text.length(); ) {
            int change = text.startsWith(open, at) ? 1 : text.startsWith(close, at) ? -1 : 0;
            at += change == 0 ? 1 : (change > 0 ? open : close).length();
            depth += change;
            if (depth == 0) {
                return at;
            }
        }
        return -1;
    }

    /** The longest symbol that stands at an offset. */
    @Nullable
    Form symbolAt(String text, int at) {
        Form longest = null;
        for (Form form : forms.getOrDefault(plain(text.charAt(at)), List.of())) {
            if (standsAt(form.written, text, at)
                    && (longest == null || form.written.length() > longest.written.length())) {
                longest = form;
            }
        }
        return longest;
    }

    private static boolean standsAt(String symbol, String text, int at) {
        for (int i = 0; i < symbol.length(); i++) {
            if (at + i >= text.length() || plain(text.charAt(at + i)) != plain(symbol.charAt(i))) {
                return false;
            }
        }
        return true;
    }

    /** The minus signs and dashes of a PDF or a word processor are all {@code -}, in every language. */
    public static char plain(char c) {
        return c == '−' || (c >= '‐' && c <= '—') ? '-' : c;
    }

    @Nullable
    Form reservedWord(String text, int start, int end) {
        for (Form word : words) {
            if (isWord(text, start, end, word.written)) {
                return word;
            }
        }
        return null;
    }

    /** Whether a stretch of text is this lower-case word, in any ASCII letter case. */
    static boolean isWord(String text, int start, int end, String word) {
        if (end - start != word.length()) {
            return false;
        }
        for (int i = 0; i < word.length(); i++) {
            char c = text.charAt(start + i);
            if ((c >= 'A' && c <= 'Z' ? c + ('a' - 'A') : c) != word.charAt(i)) {
                return false;
            }
        }
        return true;
    }
}
