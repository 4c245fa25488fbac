package sepl.workspace.script;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import sepl.block.Logic;
import sepl.ownership.Ownership;
import sepl.regions.Regions;
import sepl.restrict.Restrict;
import sepl.ufrl.Ufrl;

/** The logics that have a language of their own. */
public final class Logics {
    public static final List<Logic> ALL = List.of(new Ownership(), new Regions(), new Restrict(), new Ufrl());

    private Logics() {}

    public static List<String> names() {
        return ALL.stream().map(Logic::name).toList();
    }

    public static @Nullable Logic named(String word) {
        for (Logic logic : ALL) {
            if (logic.name().equalsIgnoreCase(word)) {
                return logic;
            }
        }
        return null;
    }

    public static @Nullable Logic ofFile(Path file) {
        String name = file.toString().toLowerCase(Locale.ROOT);
        return ALL.stream()
                .filter(logic -> name.endsWith(logic.extension()))
                .findFirst()
                .orElse(null);
    }
}
