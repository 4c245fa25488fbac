package sepl.repl;

import java.io.IOException;
import java.util.List;
import org.jline.reader.Candidate;
import org.jline.reader.Completer;
import org.jline.reader.CompletingParsedLine;
import org.jline.reader.EOFError;
import org.jline.reader.LineReader;
import org.jline.reader.ParsedLine;
import org.jline.reader.Parser;
import org.jline.terminal.Terminal;
import sepl.workspace.Editor;

/** Tells JLine when a statement is complete, and how a word could go on. */
final class Typing implements Parser, Completer {
    private static final int PEEK_MILLIS = 2;

    private final Editor editor;
    private final Terminal terminal;

    Typing(Editor editor, Terminal terminal) {
        this.editor = editor;
        this.terminal = terminal;
    }

    /** The next character, if one has already arrived; otherwise a negative number. */
    private int waiting() {
        try {
            return terminal.reader().peek(PEEK_MILLIS);
        } catch (IOException e) {
            return -1;
        }
    }

    /** In a terminal that does not mark a paste, more text is already waiting behind a pasted tab. */
    boolean isPastedTab() {
        return waiting() >= ' ';
    }

    @Override
    public ParsedLine parse(String line, int cursor, ParseContext context) {
        if (context == ParseContext.ACCEPT_LINE) {
            int next = waiting();
            boolean emptyLine = line.substring(line.lastIndexOf('\n') + 1).isBlank();
            if (next == ' ' || next == '\t' || (!emptyLine && editor.isUnfinished(line))) {
                throw new EOFError(-1, cursor, "the statement goes on");
            }
        }
        int start =
                context == ParseContext.COMPLETE ? editor.complete(line, cursor).start() : cursor;
        return new Typed(line, cursor, line.substring(start, cursor));
    }

    @Override
    public boolean isEscapeChar(char c) {
        return false;
    }

    /** A symbol does not start with its name, so JLine would not offer it: it is put in directly. */
    @Override
    public void complete(LineReader reader, ParsedLine line, List<Candidate> candidates) {
        for (String text : editor.complete(line.line(), line.cursor()).candidates()) {
            if (text.startsWith(line.word())) {
                candidates.add(new Candidate(text, text, null, null, null, null, false));
            } else {
                reader.getBuffer().backspace(line.word().length());
                reader.getBuffer().write(text);
            }
        }
    }

    /** A line, and the part of a word that stands before its cursor. */
    private record Typed(
            @Override String line,
            @Override int cursor,
            @Override String word) implements CompletingParsedLine {
        @Override
        public int wordCursor() {
            return word.length();
        }

        @Override
        public int wordIndex() {
            return 0;
        }

        @Override
        public List<String> words() {
            return List.of(word);
        }

        @Override
        public CharSequence escape(CharSequence candidate, boolean complete) {
            return candidate;
        }

        @Override
        public int rawWordCursor() {
            return word.length();
        }

        @Override
        public int rawWordLength() {
            return word.length();
        }
    }
}
