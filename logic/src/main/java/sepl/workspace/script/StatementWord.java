package sepl.workspace.script;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import sepl.text.Tokens;

/** The words that start a statement. None is reserved. */
public enum StatementWord {
    MODEL(Role.DEFINITION),
    FORMULA(Role.DEFINITION),
    PRED(Role.DEFINITION),
    COPRED(Role.DEFINITION),
    PROGRAM(Role.DEFINITION),
    PROC(Role.DEFINITION),
    FIELDS(Role.SETTING),
    USE(Role.SETTING),
    WHY(Role.ABOUT_A_FORMULA),
    SHOW(Role.ABOUT_A_FORMULA),
    RUN(Role.OTHER),
    TRACE(Role.OTHER),
    STEPS(Role.OTHER),
    STEP(Role.OTHER),
    NEXT(Role.OTHER),
    BACK(Role.OTHER),
    SAT(Role.ABOUT_A_FORMULA),
    MODELS(Role.ABOUT_A_FORMULA),
    VERIFY(Role.OTHER),
    SHAPE(Role.ABOUT_A_FORMULA),
    ANALYZE(Role.OTHER),
    DRAW(Role.ABOUT_A_FORMULA),
    DOT(Role.ABOUT_A_FORMULA),
    LATEX(Role.ABOUT_A_FORMULA),
    TRANSLATE(Role.ABOUT_A_FORMULA),
    GIVEN(Role.OTHER),
    EXERCISE(Role.OTHER),
    HINT(Role.OTHER),
    ANSWER(Role.OTHER),
    EXPECT(Role.OTHER);

    /** What a word does, as far as readers of statements must know. */
    public enum Role {
        /** It gives a name a meaning. */
        DEFINITION,
        /** It changes how later statements are read. */
        SETTING,
        /** A formula may follow it directly, even one that starts with a minus sign. */
        ABOUT_A_FORMULA,
        OTHER
    }

    private static final Set<String> STARTS_AN_OPERAND =
            Set.of("", "(", "!", "true", "false", "nil", "emp", "exists", "forall", "mu", "nu");

    public final String spelling = name().toLowerCase(Locale.ROOT);
    public final Role role;

    StatementWord(Role role) {
        this.role = role;
    }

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
            case "-" -> role == Role.ABOUT_A_FORMULA;
            case "{" -> this != MODEL;
            case "[" -> this == RUN || (this == VERIFY && !isSubstitution(tokens, next));
            default -> startsOperand(tokens.symbol(next));
        };
    }

    private static boolean isSubstitution(Tokens tokens, int opener) {
        return tokens.is(tokens.partner(opener) - 2, "/");
    }
}
