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
    private final List<String> lineComments;

    /**
     * Each entry lists the spellings of a symbol with spaces between, the canonical one first. A spelling in ASCII
     * letters is a reserved word, and matches in any letter case.
     */
    public Lexicon(List<String> entries, List<String> lineComments) {
        this.lineComments = List.copyOf(lineComments);
        for (String entry : entries) {
            String[] spellings = entry.split(" ", -1);
            short symbol = (short) symbols.size();
            symbols.add(spellings[0].intern());
            for (String written : spellings) {
                char first = written.charAt(0);
                boolean word = (first >= 'a' && first <= 'z') || first == '_';
                (word ? words : forms.computeIfAbsent(first, c -> new ArrayList<>())).add(new Form(written, symbol));
            }
        }
    }

    String symbol(int number) {
        return symbols.get(number);
    }

    boolean startsComment(String text, int at) {
        for (String mark : lineComments) {
            if (text.startsWith(mark, at)) {
                return true;
            }
        }
        return false;
    }

    /** The longest symbol that stands at an offset. */
    @Nullable
    Form symbolAt(String text, int at) {
        Form longest = null;
        for (Form form : forms.getOrDefault(text.charAt(at), List.of())) {
            if (text.startsWith(form.written, at)
                    && (longest == null || form.written.length() > longest.written.length())) {
                longest = form;
            }
        }
        return longest;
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
