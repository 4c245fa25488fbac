package sepl.workspace.script;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** The words that follow the colon of a colon command. */
public enum ColonWord {
    HELP,
    DEFS,
    LOAD,
    SAVE,
    SHEET,
    SET,
    RESET,
    QUIT;

    public final String spelling = name().toLowerCase(Locale.ROOT);

    public static List<String> spellings() {
        List<String> spellings = new ArrayList<>();
        for (ColonWord word : values()) {
            spellings.add(word.spelling);
        }
        return spellings;
    }
}
