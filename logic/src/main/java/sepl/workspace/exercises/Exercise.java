package sepl.workspace.exercises;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import sepl.block.Logic;
import sepl.document.Block;
import sepl.text.Span;
import sepl.text.Spelling;
import sepl.workspace.definitions.Definitions;
import sepl.workspace.definitions.Settings;
import sepl.workspace.exercises.Exercise.Kind;

/**
 * A question, and the checks that an answer must pass.
 *
 * @param logic for an answer that is a piece of a block, the logic of that block
 * @param forbidden the words and symbols that an answer may not use
 * @param definitions the sheet's, as they are where the exercise stands
 * @param settings the sheet's
 */
public record Exercise(
        String name,
        Kind kind,
        @Nullable Logic logic,
        String question,
        int marks,
        List<String> hints,
        List<String> forbidden,
        List<Check> checks,
        Definitions definitions,
        Settings settings) {
    /** The name by which a check speaks of the answer. */
    public static final String ANSWER = "answer";

    /** Where a piece of code goes in a check. */
    public static final Pattern HOLE = Pattern.compile("\\b" + ANSWER + "\\b");

    /** What an answer is. */
    public enum Kind {
        FORMULA,
        MODEL,
        PROGRAM,
        INVARIANT,
        OUTLINE,
        /** A piece of a program of another logic. */
        CODE;

        final String spelling = name().toLowerCase(Locale.ROOT);
    }

    /** The word that starts a check. */
    public enum Test {
        MEANS,
        PROVES,
        EXPECT
    }

    /**
     * One check. It is read anew for each answer.
     *
     * @param text all that follows its word
     * @param otherwise what the teacher says to an answer that fails it, or nothing
     */
    public record Check(Test test, Span text, String otherwise) {}

    /** "a formula", "an invariant", "a piece of the `restrict` program". */
    public String wanted() {
        return switch (kind) {
            case FORMULA, MODEL, PROGRAM -> "a " + kind.spelling;
            case INVARIANT -> "an invariant";
            case OUTLINE -> "a proof outline";
            case CODE -> "a piece of the `" + requireNonNull(logic).name() + "` program";
        };
    }

    /** The statement that answers it, still to be filled in. */
    public String stub() {
        return "answer " + name + ": " + (logic == null ? "..." : logic.name() + " { ... }");
    }

    public List<Block> blocks() {
        List<Block> blocks = new ArrayList<>(List.of(Block.say(question)));
        if (!forbidden.isEmpty()) {
            blocks.add(Block.say(
                    "Do not use ",
                    Spelling.list(
                            forbidden.stream().map(word -> "`" + word + "`").toList(), "or"),
                    "."));
        }
        blocks.add(Block.say(
                "Write ",
                wanted(),
                " for the dots in `",
                stub(),
                "`.",
                hints.isEmpty() ? "" : " `hint " + name + "` gives a hint."));
        return blocks;
    }
}
