package sepl.workspace.editor;

import java.util.List;
import java.util.Set;
import sepl.document.Glyph.Role;
import sepl.text.Tokens;
import sepl.workspace.definitions.Definitions;
import sepl.workspace.script.ColonWord;
import sepl.workspace.script.StatementWord;

/** The words of the language that an editor sets apart and offers. */
public final class Keywords {
    static final List<String> KEYWORDS = List.of("""
            stack heap empty with let in raw on as allocating from shape requires ensures returns approximants
            wlp sp isint isbool isloc skip cons dispose if then else fi while invariant do done""".split("\\s"));
    static final List<String> CONSTANTS = List.of("true", "false", "nil", "emp");
    static final List<String> BINDERS = List.of("exists", "forall", "mu", "nu");

    private Keywords() {}

    /** How a token is highlighted. A variable is not. */
    public static Role role(Tokens tokens, int at, Definitions definitions) {
        return switch (tokens.kind(at)) {
            case NUMBER, ATOM, STRING -> tokens.is(at - 1, ".") ? Role.VARIABLE : Role.CONSTANT;
            case SYMBOL -> {
                if (CONSTANTS.contains(tokens.symbol(at))) {
                    yield Role.CONSTANT;
                }
                yield BINDERS.contains(tokens.symbol(at)) ? Role.KEYWORD : Role.VARIABLE;
            }
            case NAME -> {
                if (isKeyword(tokens, at)) {
                    yield Role.KEYWORD;
                }
                yield definitions.names().contains(tokens.text(at)) ? Role.NAME : Role.VARIABLE;
            }
            case BLOCK, OPEN_BLOCK, BAD, END -> Role.VARIABLE;
        };
    }

    static boolean isKeyword(Tokens tokens, int at) {
        if (at == 1 && tokens.is(0, ":")) {
            return ColonWord.spellings().contains(tokens.text(at));
        }
        boolean variable =
                Set.of(":=", ":", "=", "!=", "|->", ".").contains(tokens.symbol(at + 1)) || tokens.is(at - 1, ".");
        boolean first = at == 0 || tokens.span(at).column() == 1 || tokens.is(at - 1, ":");
        return (first && StatementWord.at(tokens, at) != null)
                || (!variable && KEYWORDS.stream().anyMatch(word -> tokens.isWord(at, word)));
    }
}
