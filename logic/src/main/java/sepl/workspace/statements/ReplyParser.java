package sepl.workspace.statements;

import java.util.Map;
import sepl.block.Logic;
import sepl.budget.Budget;
import sepl.sl.syntax.ast.Command.Program;
import sepl.sl.syntax.ast.Formula;
import sepl.sl.syntax.ast.Formula.Named;
import sepl.sl.syntax.parse.Spellings;
import sepl.text.Cursor;
import sepl.text.Refusal;
import sepl.text.Source;
import sepl.text.Span;
import sepl.text.Spelling;
import sepl.text.TokenKind;
import sepl.text.Tokens;
import sepl.workspace.definitions.Definitions;
import sepl.workspace.definitions.Entry;
import sepl.workspace.definitions.NamedModel;
import sepl.workspace.exercises.AnswerScope;
import sepl.workspace.exercises.Exercise;
import sepl.workspace.exercises.Exercise.Kind;
import sepl.workspace.exercises.Reply;
import sepl.workspace.script.BlockSyntax;

/** Reads {@code NAME: ANSWER}, which follows the word {@code answer}. */
public final class ReplyParser {
    private ReplyParser() {}

    public static Reply read(Cursor in, StatementScope student, Progress progress) {
        Exercise exercise = student.sheet().find(in);
        in.expect(":", "write `" + exercise.stub() + "`");
        Span text = in.rest();
        if (in.atEnd() || hasGap(exercise, in)) {
            return new Reply(exercise, text, true, null, "");
        }
        Logic logic = exercise.logic();
        if (logic != null) {
            return code(exercise, logic, in);
        }
        Definitions.Shelf shelf = exercise.definitions().shelf();
        if (student.definitions().fields().count() != shelf.fields.count()) {
            throw new Refusal(
                    "this exercise is about cells with " + Spelling.count(shelf.fields.count(), "field"),
                    "write `" + shelf.declaration() + "` first");
        }
        AnswerScope scope = new AnswerScope(student.definitions(), student.sheet(), exercise, in.budget());
        OperandParser operands = new OperandParser(in, student.definitions(), scope, progress);
        Entry value = value(exercise.kind(), operands, in.budget());
        operands.end();
        String shortcut = shortcut(exercise, Tokens.of(text, Spellings.LEXICON, in.budget()), "");
        for (Map.Entry<String, String> own : scope.ownTexts().entrySet()) {
            Tokens tokens = Tokens.of(new Source(own.getKey(), own.getValue()), Spellings.LEXICON);
            shortcut = shortcut.isEmpty() ? shortcut(exercise, tokens, ", through `" + own.getKey() + "`") : shortcut;
        }
        return new Reply(exercise, text, false, value, shortcut);
    }

    /** Whether {@code ...} stands in the rest of the statement, other than in a comment. */
    private static boolean hasGap(Exercise exercise, Cursor in) {
        Logic logic = exercise.logic();
        for (int at = in.position(); at < in.tokens().size(); at++) {
            Span token = in.tokens().span(at);
            boolean block = BlockSyntax.isBlock(in.tokens().kind(at));
            if (startsGap(token) || (logic != null && block && hasGap(token, logic, in.budget()))) {
                return true;
            }
        }
        return false;
    }

    /** A block has the comments of its own logic. One with only a comment in it is still a stub if that has dots. */
    private static boolean hasGap(Span block, Logic logic, Budget budget) {
        Tokens tokens = Tokens.of(block, logic.lexicon(), budget);
        for (int at = 0; at < tokens.size(); at++) {
            if (startsGap(tokens.span(at))) {
                return true;
            }
        }
        return tokens.size() <= 2
                && (block.text().contains("...") || block.text().contains("…"));
    }

    private static boolean startsGap(Span token) {
        String text = token.source().text();
        return text.startsWith("...", token.start()) || text.startsWith("…", token.start());
    }

    private static Entry value(Kind kind, OperandParser operands, Budget budget) {
        if (kind == Kind.MODEL) {
            return Entry.of(new NamedModel(Exercise.ANSWER, operands.model()), null, budget);
        }
        if (kind == Kind.PROGRAM || kind == Kind.OUTLINE) {
            return Entry.of(new Program(Exercise.ANSWER, operands.command()), null, budget);
        }
        Formula formula = operands.formula();
        return Entry.of(new Named(Exercise.ANSWER, formula), formula, budget);
    }

    /** Its brackets must match, so that it cannot reach out of the place that the sheet has for it. */
    private static Reply code(Exercise exercise, Logic logic, Cursor in) {
        if (!in.acceptWord(logic.name()) || in.kind() != TokenKind.BLOCK || in.remaining() > 1) {
            throw in.expected("one block", "write `" + exercise.stub() + "`");
        }
        Span block = in.span();
        Span text = block.source().span(block.start() + 1, block.end() - 1);
        Tokens tokens = Tokens.of(text, logic.lexicon(), in.budget());
        for (int at = 0; at < tokens.size(); at++) {
            if (tokens.symbol(at).matches("[(){}\\[\\]]") && tokens.partner(at) < 0) {
                throw new Refusal("this bracket has no partner", tokens.span(at), null);
            }
        }
        return new Reply(exercise, text, false, null, shortcut(exercise, tokens, ""));
    }

    private static String shortcut(Exercise exercise, Tokens tokens, String where) {
        for (String word : exercise.forbidden()) {
            for (int at = 0; at < tokens.size(); at++) {
                if (tokens.text(at).equals(word) || (word.length() > 1 && tokens.isWord(at, word))) {
                    return "`" + word + "`" + where;
                }
            }
        }
        return "";
    }
}
