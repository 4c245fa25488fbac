package sepl.workspace;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** The words that follow the colon of a colon command. */
enum ColonWord {
    HELP,
    DEFS,
    LOAD,
    SAVE,
    SHEET,
    SET,
    RESET,
    QUIT;

    final String spelling = name().toLowerCase(Locale.ROOT);

    static List<String> spellings() {
        List<String> spellings = new ArrayList<>();
        for (ColonWord word : values()) {
            spellings.add(word.spelling);
        }
        return spellings;
    }
}
