package sepl.workspace.editor;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import sepl.budget.Budget;
import sepl.document.Block;
import sepl.sl.syntax.print.Printer;
import sepl.text.TokenKind;
import sepl.text.Tokens;
import sepl.workspace.definitions.Definitions;
import sepl.workspace.definitions.Entry;
import sepl.workspace.script.StatementWord;

/** Finds the definition or the help for a place in a text: for the token there, or else for the call around it. */
public final class Inspection {
    /** The calls whose arguments are formulas and commands, and so have help of their own. */
    private static final Set<String> TRANSFORMERS = Set.of("wlp", "sp");

    private static final Set<String> PRIMITIVES = Set.of("cons", "dispose", "isint", "isbool", "isloc");

    private final Definitions definitions;
    private final Tokens tokens;

    public Inspection(Definitions definitions, Tokens tokens) {
        this.definitions = definitions;
        this.tokens = tokens;
    }

    /** Empty if nothing is known of the place. */
    public List<Block> at(int cursor) {
        int next = 0;
        while (next < tokens.size() && tokens.span(next).end() <= cursor) {
            next++;
        }
        int call = callAround(next);
        if (call >= 0 && !isTransformer(call)) {
            return ofName(tokens.text(call));
        }
        for (int token : touching(next, cursor)) {
            List<Block> blocks = ofToken(token, call >= 0);
            if (!blocks.isEmpty()) {
                return blocks;
            }
        }
        return call < 0 ? List.of() : ofName(tokens.text(call));
    }

    /** The tokens on either side of the cursor. A name that has just been typed comes first. */
    private List<Integer> touching(int next, int cursor) {
        List<Integer> touching = new ArrayList<>();
        if (next < tokens.size() && tokens.span(next).start() <= cursor) {
            touching.add(next);
        }
        if (next > 0 && tokens.span(next - 1).end() == cursor) {
            touching.add(tokens.kind(next - 1) == TokenKind.NAME ? 0 : touching.size(), next - 1);
        }
        return touching;
    }

    private List<Block> ofToken(int token, boolean inCall) {
        if (tokens.is(token, ")") && isCall(tokens.partner(token))) {
            return ofName(tokens.text(tokens.partner(token) - 1));
        }
        if (tokens.kind(token) == TokenKind.SYMBOL) {
            return Help.topic(tokens.symbol(token));
        }
        if (tokens.kind(token) != TokenKind.NAME) {
            return List.of();
        }
        boolean known = definitions.entry(tokens.text(token)) != null || Keywords.isKeyword(tokens, token);
        return known || !inCall ? ofName(tokens.text(token)) : List.of();
    }

    /** The name of the innermost call that is open before a token of the same statement, or -1. */
    private int callAround(int token) {
        int depth = 0;
        for (int at = token - 1; at >= 0 && !startsStatement(at + 1); at--) {
            if (tokens.is(at, ")")) {
                depth++;
            } else if (tokens.is(at, "(") && depth > 0) {
                depth--;
            } else if (isCall(at)) {
                return at - 1;
            }
        }
        return -1;
    }

    private boolean startsStatement(int token) {
        return token < tokens.size() && tokens.span(token).column() == 1 && StatementWord.at(tokens, token) != null;
    }

    private boolean isCall(int bracket) {
        if (!tokens.is(bracket, "(") || tokens.kind(bracket - 1) != TokenKind.NAME) {
            return false;
        }
        String name = tokens.text(bracket - 1);
        return TRANSFORMERS.contains(name) || PRIMITIVES.contains(name) || definitions.entry(name) != null;
    }

    private boolean isTransformer(int name) {
        return TRANSFORMERS.contains(tokens.text(name));
    }

    /** The definition of a name, or else its help. */
    public List<Block> ofName(String name) {
        Entry entry = definitions.entry(name);
        return entry == null ? Help.topic(name) : entry.blocks(new Printer(definitions.fields(), Budget.unlimited()));
    }
}
