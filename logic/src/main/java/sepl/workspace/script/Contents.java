package sepl.workspace.script;

import java.util.Locale;
import java.util.regex.Pattern;
import sepl.text.Source;

/** What a text is for, as told by how its lines start. Nothing is parsed, so it works on a text with errors too. */
public record Contents(String text) {
    /** How the file that {@code :save} writes starts. */
    public static final String SAVED_HEADING = "// A sepl workspace, format ";

    private static final String LINE = "(?imU)^\\h*+(?:sepl>\\h*+)?";
    private static final Pattern EXERCISE =
            Pattern.compile(LINE + "exercise\\h+[\\w']+\\h*:\\h*\\p{L}+\\h*(?:$|//|#|ask\\b)");
    private static final Pattern ANSWER = Pattern.compile(LINE + "answer\\h+[\\w']+\\h*:");
    private static final Pattern FIRST_WORD = Pattern.compile("(?m)^\\h*+(?!//|#)(\\S+)");

    private static final Pattern DEFINITION = Pattern.compile(
            "(?imU)^(?:(?:model|formula|pred|copred|program|proc)\\h+[\\w']+\\h*[(=]|(?:fields|use)\\h[\\w', ]+$|:\\p{L})");
    private static final Pattern QUESTION = Pattern.compile("(?m)^sepl>|^[^\\s\\[].*( \\|= | \\|- |⊨|⊢)");

    public static Contents of(Source source) {
        return new Contents(source.text());
    }

    boolean isSavedWorkspace() {
        return text.startsWith(SAVED_HEADING);
    }

    /** Whether each line is a definition, a colon command, a comment, or goes on from the line above. */
    boolean onlyDefines() {
        return DEFINITION.matcher(text).find()
                && text.lines()
                        .allMatch(line -> line.matches("(\\s.*|//.*|#.*)?")
                                || DEFINITION.matcher(line).lookingAt());
    }

    boolean hasStatements() {
        return DEFINITION.matcher(text).find() || QUESTION.matcher(text).find();
    }

    public boolean setsExercises() {
        return EXERCISE.matcher(text).find();
    }

    public boolean hasAnswers() {
        return ANSWER.matcher(text).find();
    }

    /** Whether the first line that is not a comment starts with a statement word, a colon command or the prompt. */
    boolean startsWithStatement() {
        return FIRST_WORD.matcher(text).results().limit(1).anyMatch(first -> {
            String word = first.group(1).toLowerCase(Locale.ROOT);
            return StatementWord.spellings().contains(word) || word.matches(":\\p{L}+|sepl>");
        });
    }
}
