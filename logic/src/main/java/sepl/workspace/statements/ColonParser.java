package sepl.workspace.statements;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import sepl.text.Refusal;
import sepl.text.Span;
import sepl.text.Spelling;
import sepl.workspace.script.ColonWord;

/** Reads a colon command, which takes the rest of its line. */
final class ColonParser {
    private static final Pattern WORD = Pattern.compile("[^\\s\\u00A0]+");
    private static final Pattern QUOTED = Pattern.compile("[\"“](.*?)[\"”]|['‘](.*?)['’](?=\\h*$|\\h+(//|#))");
    private static final Pattern COMMENT = Pattern.compile("[\\s\\u00A0](//|#)");

    private final StatementScope scope;
    private final Span line;
    private final List<Span> words = new ArrayList<>();

    ColonParser(Span line, StatementScope scope) {
        this.scope = scope;
        this.line = line;
        Matcher comment = COMMENT.matcher(line.text());
        Matcher word = WORD.matcher(line.text())
                .region(0, comment.find() ? comment.start() : line.text().length());
        while (word.find()) {
            words.add(line.source().span(line.start() + word.start(), line.start() + word.end()));
        }
    }

    Statement command(Progress progress) {
        ColonWord word = word();
        progress.begin(word.spelling);
        return switch (word) {
            case HELP -> withAtMost(word, words.size());
            case DEFS, RESET, QUIT -> withAtMost(word, 0);
            case SET -> withAtMost(word, 2);
            case LOAD, SAVE -> withFile(word);
            case SHEET ->
                words.size() > 1 || scope.sheet().exercises().isEmpty() ? withFile(word) : withAtMost(word, 0);
        };
    }

    private ColonWord word() {
        String written = words.get(0).text().substring(1).toLowerCase(Locale.ROOT);
        String name = written.equals("exit") || written.equals("q") ? "quit" : written;
        for (ColonWord word : ColonWord.values()) {
            if (word.spelling.equals(name)) {
                return word;
            }
        }
        List<String> known =
                ColonWord.spellings().stream().map(each -> ":" + each).toList();
        String close = Spelling.didYouMean(":" + name, known);
        throw new Refusal(
                "there is no command `:" + name + "`",
                words.get(0),
                close == null ? "the commands are " + Spelling.list(known, "and") : close);
    }

    private Statement withAtMost(ColonWord word, int arguments) {
        if (words.size() > arguments + 1) {
            throw new Refusal("`" + words.get(0).text() + "` does not take this", words.get(arguments + 1), null);
        }
        return new Statement.Colon(word, words.subList(1, words.size()), null);
    }

    /** The name of the file, with or without quotes, is the one argument. */
    private Statement withFile(ColonWord word) {
        if (words.size() == 1) {
            throw new Refusal(
                    "`" + words.get(0).text() + "` needs a file",
                    "write `" + words.get(0).text() + " lists.sepl`");
        }
        Span place = words.get(1).through(words.get(words.size() - 1));
        Matcher quoted = QUOTED.matcher(words.get(1).through(line).text());
        try {
            Path file = scope.resolve(quoted.lookingAt() ? unquoted(quoted, word) : place.text());
            return new Statement.Colon(word, List.of(place), file);
        } catch (Refusal refusal) {
            throw refusal.at(place);
        }
    }

    /** Release 0.1.0 kept single quotes in the name of a file that it saved, so such a file is still found. */
    private String unquoted(Matcher quoted, ColonWord word) {
        if (quoted.group(1) != null) {
            return quoted.group(1);
        }
        boolean savedWithQuotes =
                !Files.exists(scope.resolve(quoted.group(2))) && Files.exists(scope.resolve(quoted.group()));
        return savedWithQuotes && word != ColonWord.SAVE ? quoted.group() : quoted.group(2);
    }
}
