package sepl.workspace;

import java.util.ArrayList;
import java.util.List;
import sepl.budget.Budget;
import sepl.document.Block;
import sepl.document.Glyph.Role;
import sepl.sl.syntax.parse.Spellings;
import sepl.text.Lexer;
import sepl.text.Source;
import sepl.text.Tokens;
import sepl.workspace.editor.Candidates;
import sepl.workspace.editor.Inspection;
import sepl.workspace.editor.Keywords;
import sepl.workspace.script.Splitter;
import sepl.workspace.script.Transcript;
import sepl.workspace.session.Session;

/** What an editor needs to know of a text that is being typed. Offsets count Java's {@code char}s. */
public final class Editor {
    /** The texts that could stand in the place of what lies between {@code start} and the cursor. */
    public record Completions(int start, List<String> candidates) {}

    /** A stretch of the text to set apart. */
    public record Highlight(int start, int end, Role role) {}

    private final Session session;

    Editor(Session session) {
        this.session = session;
    }

    /** Whether the last statement ends inside a construct or in an operator, so that more lines should follow. */
    public boolean isUnfinished(String text) {
        Splitter splitter =
                new Splitter(Transcript.statements(new Source("input", text)), session.definitions::isProcedure);
        boolean unfinished = false;
        while (splitter.hasNext()) {
            unfinished = splitter.next(Budget.unlimited()).unfinished();
        }
        return unfinished;
    }

    public Completions complete(String text, int cursor) {
        int lineStart = text.lastIndexOf('\n', cursor - 1) + 1;
        String line = text.substring(lineStart, cursor);
        int start = startOfWord(text, cursor);
        String word = text.substring(start, cursor);
        String before = text.substring(lineStart, Math.max(lineStart, start));
        if (before.endsWith("\\")) {
            return new Completions(start - 1, Candidates.symbols("\\" + word));
        }
        if (line.matches("\\s*[:%](load|save|sheet) .*")) {
            String path = line.strip().replaceFirst("^\\S+\\s*", "");
            return new Completions(cursor - path.length(), Candidates.paths(path));
        }
        return new Completions(
                start,
                Candidates.words(before, session.definitions, session.sheet).stream()
                        .filter(each -> each.startsWith(word))
                        .distinct()
                        .sorted()
                        .toList());
    }

    private static int startOfWord(String text, int cursor) {
        int start = cursor;
        while (start > 0 && Lexer.continuesName(text.codePointBefore(start))) {
            start -= Character.charCount(text.codePointBefore(start));
        }
        return start;
    }

    /**
     * The definition or the help for the word or the symbol at the cursor, or else for the call in which the cursor is.
     * Empty if nothing is known of these.
     */
    public List<Block> describe(String text, int cursor) {
        Inspection inspection = new Inspection(session.definitions, tokens(text));
        // In a cell of another logic, such as `%%restrict`, the same symbols mean other things.
        List<Block> found = text.stripLeading().startsWith("%%") ? List.of() : inspection.at(cursor);
        if (!found.isEmpty()) {
            return found;
        }
        // A word in a comment, or in the block of another logic, is no token.
        int end = cursor;
        while (end < text.length() && Lexer.continuesName(text.codePointAt(end))) {
            end += Character.charCount(text.codePointAt(end));
        }
        return inspection.ofName(text.substring(startOfWord(text, cursor), end));
    }

    private static Tokens tokens(String text) {
        // A source would drop or spell out these characters, and so move the offsets.
        String aligned = text.replaceAll("[\\r\\uFEFF]", " ").replaceAll("[\\uFB00-\\uFB04]", "f");
        return Tokens.of(new Source("input", aligned), Spellings.LEXICON);
    }

    /** The keywords, constants and defined names of a text, in order. */
    public List<Highlight> highlight(String text) {
        Tokens tokens = tokens(text);
        List<Highlight> highlights = new ArrayList<>();
        for (int i = 0; i < tokens.size(); i++) {
            Role role = Keywords.role(tokens, i, session.definitions);
            if (role != Role.VARIABLE) {
                highlights.add(
                        new Highlight(tokens.span(i).start(), tokens.span(i).end(), role));
            }
        }
        return highlights;
    }
}
