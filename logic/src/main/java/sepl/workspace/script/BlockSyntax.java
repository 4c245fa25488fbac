package sepl.workspace.script;

import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import sepl.block.Logic;
import sepl.budget.Budget;
import sepl.text.Cursor;
import sepl.text.Lexer;
import sepl.text.Source;
import sepl.text.TokenKind;
import sepl.text.Tokens;

/** Tells where a block or a {@code %%} cell of another logic starts and ends. */
public final class BlockSyntax {
    private static final Pattern CELL_HEADING = Pattern.compile("\\s*%%(\\p{L}*)");

    private BlockSyntax() {}

    /** The logic whose block a brace would open after these tokens, if only statement words stand before its name. */
    static @Nullable Logic openedAfter(Tokens tokens) {
        int last = tokens.size() - 1;
        int name = tokens.is(last, ")") ? tokens.partner(last) - 1 : last;
        Logic logic = tokens.kind(name) == TokenKind.NAME ? Logics.named(tokens.text(name)) : null;
        for (int at = 0; logic != null && at < name; at++) {
            if (tokens.kind(at) != TokenKind.NAME && !tokens.is(at, ":") && !tokens.is(at, "-")) {
                return null;
            }
        }
        return logic;
    }

    /** The offset after the brace that closes the one at {@code opener}, or -1. */
    static int end(Logic logic, Source source, int opener, Budget budget) {
        Lexer lexer = new Lexer(logic.lexicon(), source, opener);
        int depth = 0;
        while (lexer.advance() != TokenKind.END) {
            budget.poll();
            char first = source.text().charAt(lexer.start());
            if (first == '{') {
                depth++;
            } else if (first == '}') {
                depth--;
            }
            if (depth == 0) {
                return lexer.start() + 1;
            }
        }
        return -1;
    }

    /** Whether a line starts with a logic's name, and goes on as a block does. */
    static boolean startsLine(Tokens line) {
        int brace = line.is(1, "(") ? line.partner(1) + 1 : 1;
        return line.kind(0) == TokenKind.NAME && Logics.named(line.text(0)) != null && line.is(brace, "{");
    }

    public static boolean isBlock(TokenKind kind) {
        return kind == TokenKind.BLOCK || kind == TokenKind.OPEN_BLOCK;
    }

    /** Whether the rest of the statement has a block, and no word before it that another statement takes. */
    public static boolean isAt(Cursor in) {
        int ahead = 0;
        while (ahead < in.remaining() && !isBlock(in.kind(ahead))) {
            ahead++;
        }
        StatementWord word = StatementWord.at(in.tokens(), in.position());
        return ahead < in.remaining()
                && word != StatementWord.EXPECT
                && word != StatementWord.LATEX
                && word != StatementWord.DOT
                && word != StatementWord.DRAW;
    }

    public static boolean isCell(Source source) {
        return CELL_HEADING.matcher(source.text()).lookingAt();
    }
}
