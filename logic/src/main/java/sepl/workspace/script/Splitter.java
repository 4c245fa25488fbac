package sepl.workspace.script;

import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import sepl.block.Logic;
import sepl.budget.Budget;
import sepl.sl.syntax.parse.LatexInput;
import sepl.sl.syntax.parse.Spellings;
import sepl.text.Lexer;
import sepl.text.Source;
import sepl.text.Span;
import sepl.text.TokenKind;
import sepl.text.Tokens;

/** Cuts a source into statements by its layout, without parsing them, so that one error costs one statement. */
public final class Splitter {
    private static final int LOOKAHEAD = 12;
    private static final Set<String> ENDS_AN_OPERAND = Set.of("", ")", "]", "}", "_", "true", "false", "nil", "emp");
    private static final Set<String> STARTS_A_LINE =
            Set.of("", "(", "!", "-", ":", "%", "true", "false", "nil", "emp", "exists", "forall", "mu", "nu");
    private static final List<String> COMMAND_WORDS = List.of("skip", "dispose", "if", "while");

    private final Source source;
    private final String text;
    private final Predicate<String> isProcedure;
    private Lexer lexer;

    public Splitter(Source source) {
        this(source, name -> false);
    }

    /** A call of a procedure can go on with a program, where one of a predicate would start a statement. */
    public Splitter(Source source, Predicate<String> isProcedure) {
        this.source = source;
        this.isProcedure = isProcedure;
        this.text = source.text();
        this.lexer = lexerAt(0);
    }

    private Lexer lexerAt(int offset) {
        Lexer next = new Lexer(Spellings.LEXICON, source, offset);
        next.advance();
        return next;
    }

    public boolean hasNext() {
        return lexer.kind() != TokenKind.END;
    }

    /** Where the next statement starts. */
    public Span place() {
        return source.span(lexer.start(), lexer.end());
    }

    private int beforeNextStatement(int offset) {
        int at = source.endOfLine(offset);
        while (at + 1 < text.length() && !startsWithStatementWord(at + 1)) {
            at = source.endOfLine(at + 1);
        }
        return at;
    }

    private boolean startsWithStatementWord(int lineStart) {
        return !Lexer.isBlank(text.charAt(lineStart)) && surelyStartsStatement(lineStart, firstTokens(lineStart));
    }

    /** The next statement. If there is no time or memory to find its end, this still moves on. */
    public StatementText nextOrSkip(Budget budget) {
        int start = lexer.start();
        StatementText statement = null;
        try {
            statement = next(budget);
        } finally {
            if (statement == null) {
                lexer = lexerAt(beforeNextStatement(start));
            }
        }
        budget.check();
        return statement;
    }

    public StatementText next(Budget budget) {
        int start = lexer.start();
        if (BlockSyntax.isCell(source)) {
            // A cell has no closing mark, so at the prompt only an empty line ends it.
            lexer = lexerAt(text.length());
            return new StatementText(source.span(start, text.length()), null, true);
        }
        if (startsColonCommand(text, start)) {
            int end = source.endOfLine(start);
            lexer = lexerAt(end);
            return new StatementText(source.span(start, end), null, false);
        }
        Tokens tokens = new Tokens(source, Spellings.LEXICON);
        OpenCommands commands = new OpenCommands(tokens);
        int margin = indentation(start);
        int lineEnd = source.endOfLine(start);
        int end;
        boolean goesOn = true;
        do {
            budget.poll();
            takeBlock(tokens, budget);
            tokens.add(lexer);
            end = lexer.end();
            if (lexer.advance() != TokenKind.END && lexer.start() > lineEnd) {
                lineEnd = source.endOfLine(lexer.start());
                goesOn = indentation(lexer.start()) > margin || continues(tokens, commands, end);
            }
        } while (hasNext() && goesOn);
        Span span = source.span(start, end);
        Tokens plain = withoutLatex(span, tokens, budget);
        return new StatementText(span, plain, isOpen(tokens, commands) || endsInOperator(plain));
    }

    /** The block of another logic has a syntax of its own, so a statement with one is left alone. */
    private static Tokens withoutLatex(Span statement, Tokens tokens, Budget budget) {
        for (int at = 0; at < tokens.size(); at++) {
            if (tokens.kind(at) == TokenKind.BLOCK || tokens.kind(at) == TokenKind.OPEN_BLOCK) {
                return tokens;
            }
            // After `expect` a colon command may follow, whose file name is no formula.
            if (tokens.isWord(0, "expect")
                    && tokens.is(at, ":")
                    && at + 1 < tokens.size()
                    && startsColonCommand(
                            tokens.source().text(), tokens.span(at + 1).start())) {
                return tokens;
            }
        }
        String plain = LatexInput.plain(statement.text());
        if (plain == null || plain.isBlank()) {
            return tokens;
        }
        Source decoded = statement.source().withText(plain, statement.line());
        return Tokens.of(decoded.span(0, decoded.text().length()), Spellings.LEXICON, budget);
    }

    /** The tokens of a stretch that is known to be one statement. */
    public static Tokens tokens(Span statement, Budget budget) {
        Splitter splitter = new Splitter(statement.source());
        splitter.lexer = splitter.lexerAt(statement.start());
        Tokens tokens = new Tokens(statement.source(), Spellings.LEXICON);
        for (; splitter.hasNext() && splitter.lexer.start() < statement.end(); splitter.lexer.advance()) {
            budget.poll();
            splitter.takeBlock(tokens, budget);
            tokens.add(splitter.lexer);
        }
        return tokens;
    }

    /** Makes one token of a block. One that is never closed reaches to the next statement. */
    private void takeBlock(Tokens before, Budget budget) {
        Logic logic = text.charAt(lexer.start()) == '{' ? BlockSyntax.openedAfter(before) : null;
        if (logic != null) {
            int end = BlockSyntax.end(logic, source, lexer.start(), budget);
            lexer.stretch(
                    end < 0 ? TokenKind.OPEN_BLOCK : TokenKind.BLOCK,
                    end < 0 ? beforeNextStatement(lexer.start()) : end);
        }
    }

    public static boolean startsColonCommand(String text, int at) {
        return at + 1 < text.length()
                && (text.charAt(at) == ':' || text.charAt(at) == '%')
                && Character.isLetter(text.charAt(at + 1));
    }

    private int indentation(int offset) {
        int columns = 0;
        for (int at = offset - 1; at >= 0 && text.charAt(at) != '\n'; at--) {
            columns += Lexer.isInvisible(text.charAt(at)) ? 0 : 1;
        }
        return columns;
    }

    /** Whether the line that the lexer has come to, which is not indented, belongs to the statement so far. */
    private boolean continues(Tokens tokens, OpenCommands commands, int endSoFar) {
        Tokens line = firstTokens(lexer.start());
        if (surelyStartsStatement(lexer.start(), line)) {
            return false;
        }
        boolean clause = (line.isWord(0, "with") && line.kind(1) == TokenKind.NAME)
                || ((line.isWord(0, "requires") || line.isWord(0, "ensures")) && line.is(1, "{"));
        if (isOpen(tokens, commands) || clause) {
            return true;
        }
        if (line.is(0, "[")) {
            return line.partner(0) < 0 || line.is(line.partner(0) - 2, "/");
        }
        if (!STARTS_A_LINE.contains(line.symbol(0))) {
            return true;
        }
        boolean adjacent = text.indexOf('\n', endSoFar) == source.startOfLine(lexer.start()) - 1;
        if (tokens.is(tokens.size() - 1, ";") || (tokens.is(tokens.size() - 1, "}") && isPastedOutline(tokens))) {
            return adjacent && startsCommand(line, tokens);
        }
        return adjacent && endsInOperator(tokens);
    }

    /** An outline is printed from column one, so after `verify` its first line is the precondition alone. */
    private boolean isPastedOutline(Tokens tokens) {
        for (int at = 0; at < Math.min(tokens.size(), LOOKAHEAD); at++) {
            if (tokens.is(at, "{")) {
                int closer = tokens.partner(at);
                return tokens.isWord(at - 1, "verify")
                        && (closer + 1 == tokens.size()
                                || tokens.span(closer + 1).start()
                                        > source.endOfLine(tokens.span(closer).start()));
            }
        }
        return false;
    }

    private Tokens firstTokens(int offset) {
        Tokens line = new Tokens(source, Spellings.LEXICON);
        int end = source.endOfLine(offset);
        for (Lexer ahead = lexerAt(offset); ahead.start() < end && line.size() < LOOKAHEAD; ahead.advance()) {
            line.add(ahead);
        }
        return line;
    }

    private boolean surelyStartsStatement(int offset, Tokens line) {
        boolean call = line.is(1, "(") && line.span(1).start() == line.span(0).end();
        return startsColonCommand(text, offset)
                || (StatementWord.at(line, 0) != null && !call)
                || (line.kind(0) == TokenKind.NAME && line.is(1, "|="))
                || (line.isWord(0, "stack") && line.is(1, "{"))
                || BlockSyntax.startsLine(line);
    }

    private boolean startsCommand(Tokens line, Tokens before) {
        int afterHead = line.is(1, "(") ? line.partner(1) + 1 : 1;
        boolean call = line.is(1, "(")
                && (isProcedure.test(line.text(0))
                        || (before.isWord(0, "proc") && before.text(1).equals(line.text(0))));
        return call
                || IntStream.range(1, line.size()).anyMatch(at -> line.is(at, ":=") && !hasTransformer(line, at))
                || line.is(afterHead, ";")
                || (line.is(afterHead, "{") && !line.isWord(0, "heap"))
                || (line.size() == 1 && line.kind(0) == TokenKind.NAME)
                || COMMAND_WORDS.stream().anyMatch(word -> line.isWord(0, word));
    }

    /** Whether the token stands in the parentheses of a {@code wlp} or an {@code sp}, and so in a formula. */
    private static boolean hasTransformer(Tokens line, int end) {
        return IntStream.range(0, end)
                .anyMatch(at -> (line.isWord(at, "wlp") || line.isWord(at, "sp")) && line.is(at + 1, "("));
    }

    private static boolean isOpen(Tokens tokens, OpenCommands commands) {
        return tokens.hasOpenBracket() || tokens.kind(tokens.size() - 1) == TokenKind.OPEN_BLOCK || commands.any();
    }

    private static boolean endsInOperator(Tokens tokens) {
        int last = tokens.size() - 1;
        boolean afterOperand = last > 0 && ENDS_AN_OPERAND.contains(tokens.symbol(last - 1));
        return !ENDS_AN_OPERAND.contains(tokens.symbol(last))
                || (afterOperand && (tokens.isWord(last, "with") || tokens.isWord(last, "in")));
    }
}
