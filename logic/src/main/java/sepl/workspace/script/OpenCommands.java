package sepl.workspace.script;

import java.util.List;
import java.util.Set;
import sepl.sl.syntax.parse.Parser;
import sepl.text.TokenKind;
import sepl.text.Tokens;

/**
 * Counts the {@code while}s and {@code if}s of a statement that are not closed yet. Those words may be variables too.
 * An environment or a display of pasted LaTeX also keeps a statement open.
 */
final class OpenCommands {
    private static final Set<String> BEFORE_A_COMMAND = Set.of("=", ";", ",", "(", "}", ":");
    private static final Set<String> AFTER_A_COMMAND = Set.of("", ";", ")", "}", "true", "false", "nil");
    private static final List<String> LEADS_A_COMMAND = List.of("do", "then", "else", "run", "trace");
    private static final List<String> LEADS_A_TERM = List.of("while", "if", "dispose");

    private final Tokens tokens;
    private int scanned;
    private int depth;
    private int environments;
    private boolean inDisplay;

    OpenCommands(Tokens tokens) {
        this.tokens = tokens;
    }

    boolean any() {
        for (; scanned < tokens.size(); scanned++) {
            if (tokens.isWord(scanned, "while") || tokens.isWord(scanned, "if")) {
                depth += opens(scanned) ? 1 : 0;
            } else if (depth > 0 && (tokens.isWord(scanned, "done") || tokens.isWord(scanned, "fi"))) {
                depth -= closes(scanned) ? 1 : 0;
            } else if (tokens.kind(scanned) == TokenKind.BAD) {
                noteLatex(tokens.span(scanned).start());
            }
        }
        return depth > 0 || environments > 0 || inDisplay;
    }

    private void noteLatex(int offset) {
        String text = tokens.source().text();
        environments += text.startsWith("\\begin{", offset) ? 1 : 0;
        environments -= text.startsWith("\\end{", offset) ? 1 : 0;
        inDisplay ^= text.startsWith("$$", offset);
    }

    private boolean opens(int at) {
        return Parser.startsTerm(tokens, at + 1)
                && (BEFORE_A_COMMAND.contains(tokens.symbol(at - 1)) || isOneOf(at - 1, LEADS_A_COMMAND));
    }

    private boolean closes(int at) {
        return AFTER_A_COMMAND.contains(tokens.symbol(at - 1))
                && !isOneOf(at - 1, LEADS_A_TERM)
                && !tokens.is(at + 1, ":=")
                && !tokens.is(at + 1, ".");
    }

    private boolean isOneOf(int at, List<String> words) {
        return words.stream().anyMatch(word -> tokens.isWord(at, word));
    }
}
