package sepl.workspace.script;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import sepl.text.Tokens;

/** The words that start a statement. None is reserved. */
public enum StatementWord {
    MODEL,
    FORMULA,
    PRED,
    COPRED,
    PROGRAM,
    PROC,
    FIELDS,
    USE,
    WHY,
    SHOW,
    RUN,
    TRACE,
    STEPS,
    STEP,
    NEXT,
    BACK,
    SAT,
    MODELS,
    VERIFY,
    SHAPE,
    ANALYZE,
    DRAW,
    DOT,
    LATEX,
    TRANSLATE,
    GIVEN,
    EXERCISE,
    HINT,
    ANSWER,
    EXPECT;

    private static final Set<String> STARTS_AN_OPERAND =
            Set.of("", "(", "!", "true", "false", "nil", "emp", "exists", "forall", "mu", "nu");

    public final String spelling = name().toLowerCase(Locale.ROOT);

    public static List<String> spellings() {
        return Arrays.stream(values()).map(word -> word.spelling).toList();
    }

    /** Whether a token, by its symbol, can start a formula and cannot go on with one. */
    public static boolean startsOperand(String symbol) {
        return STARTS_AN_OPERAND.contains(symbol);
    }

    /** The statement word at this token, unless what follows shows that it is a variable or a name. */
    public static @Nullable StatementWord at(Tokens tokens, int index) {
        for (StatementWord word : values()) {
            if (tokens.isWord(index, word.spelling)) {
                return word.mayPrecede(tokens, index + 1) ? word : null;
            }
        }
        return null;
    }

    private boolean mayPrecede(Tokens tokens, int next) {
        return switch (tokens.symbol(next)) {
            case "-" ->
                Set.of(WHY, SAT, MODELS, SHOW, SHAPE, DRAW, DOT, TRANSLATE, LATEX)
                        .contains(this);
            case "{" -> this != MODEL;
            case "[" -> this == RUN || (this == VERIFY && !isSubstitution(tokens, next));
            default -> startsOperand(tokens.symbol(next));
        };
    }

    private static boolean isSubstitution(Tokens tokens, int opener) {
        return tokens.is(tokens.partner(opener) - 2, "/");
    }
}
