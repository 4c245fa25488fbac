package sepl.workspace;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import sepl.budget.Budget;
import sepl.document.Block;
import sepl.document.Glyph.Role;
import sepl.document.Verdict;
import sepl.sl.syntax.parse.Spellings;
import sepl.text.Lexer;
import sepl.text.Refusal;
import sepl.text.Source;
import sepl.text.TextFiles;
import sepl.text.Tokens;

/** What an editor needs to know of a text that is being typed. Offsets count Java's {@code char}s. */
public final class Editor {
    /** The texts that could stand in the place of what lies between {@code start} and the cursor. */
    public record Completions(int start, List<String> candidates) {}

    /** A stretch of the text to set apart. */
    public record Highlight(int start, int end, Role role) {}

    private static final List<String> KEYWORDS = List.of(
            "stack",
            "heap",
            "empty",
            "with",
            "let",
            "in",
            "raw",
            "on",
            "as",
            "allocating",
            "from",
            "shape",
            "requires",
            "ensures",
            "returns",
            "approximants",
            "wlp",
            "sp",
            "isint",
            "isbool",
            "isloc",
            "skip",
            "cons",
            "dispose",
            "if",
            "then",
            "else",
            "fi",
            "while",
            "invariant",
            "do",
            "done");
    private static final List<String> CONSTANTS = List.of("true", "false", "nil", "emp");
    private static final List<String> BINDERS = List.of("exists", "forall", "mu", "nu");
    private static final Pattern BEFORE_AN_EXERCISE =
            Pattern.compile("(expect\\s+\\w+\\s*:\\s*)?(answer|hint|exercise)", Pattern.CASE_INSENSITIVE);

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
            return new Completions(start - 1, symbols("\\" + word));
        }
        if (line.matches("\\s*[:%](load|save|sheet) .*")) {
            String path = line.strip().replaceFirst("^\\S+\\s*", "");
            return new Completions(cursor - path.length(), paths(path));
        }
        return new Completions(
                start,
                words(before).stream()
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

    /** A name that is typed in full gives its symbol. One that is only begun gives the names that it could be. */
    private static List<String> symbols(String typed) {
        SortedMap<String, String> matches = Spellings.ESCAPES.subMap(typed, typed + Character.MAX_VALUE);
        String exact = matches.get(typed);
        Set<String> symbols = new HashSet<>(matches.values());
        return exact != null ? List.of(exact) : List.copyOf(symbols.size() == 1 ? symbols : matches.keySet());
    }

    private static List<String> paths(String typed) {
        String folder = typed.substring(0, typed.lastIndexOf('/') + 1);
        String start = typed.substring(folder.length());
        try (Stream<Path> entries = Files.list(TextFiles.resolve(Path.of("."), folder))) {
            return entries.filter(entry -> entry.getFileName().toString().startsWith(start))
                    .filter(entry ->
                            !start.isEmpty() || !entry.getFileName().toString().startsWith("."))
                    .map(entry -> folder + entry.getFileName() + (Files.isDirectory(entry) ? "/" : ""))
                    .sorted()
                    .toList();
        } catch (IOException | UncheckedIOException | Refusal e) {
            return List.of();
        }
    }

    private List<String> words(String before) {
        String lead = before.strip().replace('%', ':');
        if (lead.equals(":")) {
            return ColonCommands.NAMES;
        }
        if (lead.equals(":help")) {
            return Help.topics().stream()
                    .filter(topic -> Character.isLetter(topic.charAt(0)))
                    .toList();
        }
        if (lead.startsWith(":set")) {
            Settings.Choice choice =
                    Settings.choice(lead.substring(":set".length()).strip());
            return choice != null ? choice.words() : lead.equals(":set") ? Settings.names() : List.of();
        }
        if (BEFORE_AN_EXERCISE.matcher(lead).matches()) {
            return session.sheet.exercises().stream().map(Exercise::name).toList();
        }
        if (lead.equals("expect")) {
            return Arrays.stream(Verdict.values()).map(Verdict::word).toList();
        }
        List<String> words = new ArrayList<>(
                before.endsWith(".") ? session.definitions.fields().names() : session.definitions.names());
        if (!before.endsWith(".")) {
            words.addAll(lead.isEmpty() || lead.endsWith(":") ? Statements.words() : List.of());
            words.addAll(Logics.names());
            Stream.of(KEYWORDS, CONSTANTS, BINDERS).forEach(words::addAll);
            NamedModel current = session.definitions.currentModel();
            words.addAll(current == null ? List.of() : current.model().stack().keySet());
        }
        return words;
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
            Role role = role(tokens, i);
            if (role != Role.VARIABLE) {
                highlights.add(
                        new Highlight(tokens.span(i).start(), tokens.span(i).end(), role));
            }
        }
        return highlights;
    }

    private Role role(Tokens tokens, int at) {
        return switch (tokens.kind(at)) {
            case NUMBER, ATOM, STRING -> tokens.is(at - 1, ".") ? Role.VARIABLE : Role.CONSTANT;
            case SYMBOL ->
                CONSTANTS.contains(tokens.symbol(at))
                        ? Role.CONSTANT
                        : BINDERS.contains(tokens.symbol(at)) ? Role.KEYWORD : Role.VARIABLE;
            case NAME ->
                isKeyword(tokens, at)
                        ? Role.KEYWORD
                        : session.definitions.names().contains(tokens.text(at)) ? Role.NAME : Role.VARIABLE;
            case BLOCK, OPEN_BLOCK, BAD, END -> Role.VARIABLE;
        };
    }

    static boolean isKeyword(Tokens tokens, int at) {
        if (at == 1 && tokens.is(0, ":")) {
            return ColonCommands.NAMES.contains(tokens.text(at));
        }
        boolean variable =
                Set.of(":=", ":", "=", "!=", "|->", ".").contains(tokens.symbol(at + 1)) || tokens.is(at - 1, ".");
        boolean first = at == 0 || tokens.span(at).column() == 1 || tokens.is(at - 1, ":");
        return (first && Statements.at(tokens, at) != null)
                || (!variable && KEYWORDS.stream().anyMatch(word -> tokens.isWord(at, word)));
    }
}
