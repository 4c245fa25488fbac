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

    /** The marks around a comment. One that closes with a line's end may also end with the text. */
    record Comment(String open, String close, boolean nests) {
        static Comment of(String entry) {
            String[] marks = entry.split(" ", -1);
            return new Comment(marks[0], marks.length == 1 ? "\n" : marks[1], marks.length > 2);
        }
    }

    private final List<String> symbols = new ArrayList<>();
    private final Map<Character, List<Form>> forms = new HashMap<>();
    private final List<Form> words = new ArrayList<>();
    private final Comment[] comments;

    /**
     * Each entry lists the spellings of a symbol with spaces between, the canonical one first. A spelling in ASCII
     * letters is a reserved word, and matches in any letter case. A comment is one mark, which reaches to the end of
     * the line, or an opening and a closing mark with a space between, and then the word {@code nested} if such
     * comments nest.
     */
    public Lexicon(List<String> entries, List<String> comments) {
        this.comments = comments.stream().map(Comment::of).toArray(Comment[]::new);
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

    boolean has(String symbol) {
        return symbols.contains(symbol);
    }

    /** The kind of comment that starts here, if one does. */
    @Nullable
    Comment commentAt(String text, int at) {
        for (Comment comment : comments) {
            if (text.startsWith(comment.open, at)) {
                return comment;
            }
        }
        return null;
    }

    /** The offset after the comment that starts here: this one if none does, and -1 if it is never closed. */
    int afterComment(String text, int at) {
        Comment comment = commentAt(text, at);
        if (comment == null) {
            return at;
        }
        if (comment.nests) {
            return afterNested(text, at, comment.open, comment.close);
        }
        int close = text.indexOf(comment.close, at + comment.open.length());
        if (comment.close.equals("\n")) {
            return close < 0 ? text.length() : close;
        }
        return close < 0 ? -1 : close + comment.close.length();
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
