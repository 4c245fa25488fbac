package sepl.workspace.statements;

import java.nio.file.Path;
import sepl.text.TextFiles;
import sepl.workspace.definitions.Definitions;
import sepl.workspace.definitions.Settings;
import sepl.workspace.exercises.Sheet;

/**
 * What the names in a statement refer to.
 *
 * @param settings those that an exercise keeps for marking
 * @param folder where the names of files start from
 */
public record StatementScope(Definitions definitions, Sheet sheet, Settings settings, Path folder) {
    Path resolve(String written) {
        return TextFiles.resolve(folder, written);
    }
}
