package sepl.workspace.editor;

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
import sepl.document.Verdict;
import sepl.sl.syntax.parse.Spellings;
import sepl.text.Refusal;
import sepl.text.TextFiles;
import sepl.workspace.definitions.Definitions;
import sepl.workspace.definitions.NamedModel;
import sepl.workspace.definitions.Settings;
import sepl.workspace.exercises.Exercise;
import sepl.workspace.exercises.Sheet;
import sepl.workspace.script.ColonWord;
import sepl.workspace.script.Logics;
import sepl.workspace.script.StatementWord;

/** What completion can offer: symbols, files and words. */
public final class Candidates {
    private static final Pattern BEFORE_AN_EXERCISE =
            Pattern.compile("(expect\\s+\\w+\\s*:\\s*)?(answer|hint|exercise)", Pattern.CASE_INSENSITIVE);

    private Candidates() {}

    /** A name that is typed in full gives its symbol. One that is only begun gives the names that it could be. */
    public static List<String> symbols(String typed) {
        SortedMap<String, String> matches = Spellings.ESCAPES.subMap(typed, typed + Character.MAX_VALUE);
        String exact = matches.get(typed);
        Set<String> symbols = new HashSet<>(matches.values());
        if (exact != null) {
            return List.of(exact);
        }
        return List.copyOf(symbols.size() == 1 ? symbols : matches.keySet());
    }

    public static List<String> paths(String typed) {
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

    /** The words that may follow this start of a line. */
    public static List<String> words(String before, Definitions definitions, Sheet sheet) {
        String lead = before.strip().replace('%', ':');
        if (lead.equals(":")) {
            return ColonWord.spellings();
        }
        if (lead.equals(":help")) {
            return Help.topics().stream()
                    .filter(topic -> Character.isLetter(topic.charAt(0)))
                    .toList();
        }
        if (lead.startsWith(":set")) {
            Settings.Choice choice =
                    Settings.choice(lead.substring(":set".length()).strip());
            if (choice != null) {
                return choice.words();
            }
            return lead.equals(":set") ? Settings.names() : List.of();
        }
        if (BEFORE_AN_EXERCISE.matcher(lead).matches()) {
            return sheet.exercises().stream().map(Exercise::name).toList();
        }
        if (lead.equals("expect")) {
            return Arrays.stream(Verdict.values()).map(Verdict::word).toList();
        }
        if (before.endsWith(".")) {
            return definitions.fields().names();
        }
        List<String> words = new ArrayList<>(definitions.names());
        if (lead.isEmpty() || lead.endsWith(":")) {
            words.addAll(StatementWord.spellings());
        }
        words.addAll(Logics.names());
        Stream.of(Keywords.KEYWORDS, Keywords.CONSTANTS, Keywords.BINDERS).forEach(words::addAll);
        NamedModel current = definitions.currentModel();
        if (current != null) {
            words.addAll(current.model().stack().keySet());
        }
        return words;
    }
}
